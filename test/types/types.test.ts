import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { root } from '../support/child';

// Each line must compile, and one after @ts-expect-error must not.
const STACKS = `
import { cholesky, det, eigh, inv, lstsq, matmul, norm, solve, svd } from 'blas-ec';
import type { ComplexNumber, Matrix, Packed } from 'blas-ec';
import * as later from 'blas-ec/promises';
declare const matrix: number[][], stack: number[][][], deeper: number[][][][];
declare const complex: ComplexNumber[][][], data: Float64Array, shape: number[];
declare const anything: any, anyRows: any[][], some: Matrix;

det(stack) satisfies number[];
det(deeper) satisfies number[][];
det(complex) satisfies ComplexNumber[];
det({ data, shape: [9, 2, 2] }) satisfies Packed;
det(inv({ data, shape: [9, 2, 2] }, { info: new Int32Array(9) })) satisfies Packed;
solve(stack, [1, 2]) satisfies number[][];
solve(matrix, stack) satisfies number[][][];
solve(stack, data) satisfies Packed;
matmul([1, 2], stack) satisfies number[][];
lstsq(stack, matrix).rank satisfies number[];
eigh(complex).values satisfies number[][];
cholesky(stack).l satisfies number[][][];
later.norm(stack, 1) satisfies Promise<number[]>;
// @ts-expect-error
svd(stack, { vectors: false }).u;

det(matrix) satisfies number;
det(anything) satisfies number;
det({ data, shape }) satisfies number;
det({ data, shape: [2, 2] }) satisfies number;
det({ data, shape: anything }) satisfies number;
norm(anyRows) satisfies number;
norm(some) satisfies number;
solve(matrix, [1, 2]) satisfies number[];
export const generic = <A extends Matrix>(a: A): number => norm(a);
det satisfies (a: number[][]) => number;
`;

const OPERANDS = `
import * as ec from 'blas-ec';
import { det, eig, eigh, inv, lu, readMatrix, solve, svd } from 'blas-ec';
import type { ComplexNumber, FloatArray, LuFactors, Options, Packed, Strided, Svd } from 'blas-ec';
import { dgemm, sgemm } from 'blas-ec/blas';
import * as later from 'blas-ec/promises';
declare const rows: number[][], complex: ComplexNumber[][], options: Options;
declare const strided: Strided, packed: Packed, vector: Float32Array, flag: boolean;
const double = { data: new Float64Array(4), shape: [2, 2] };
const single = { data: new Float32Array(4), shape: [2, 2] };

det(readMatrix('f', { complex: false })) satisfies number;
solve(readMatrix('f', { complex: false }), [1, 2])[0] satisfies number;
det(await later.readMatrix('f', { complex: true })) satisfies ComplexNumber;
inv(ec.parseMatrix('1', { precision: 'double' })).data satisfies Float64Array;
readMatrix('f').columnNames satisfies string[] | undefined;
det(inv(double)) satisfies number;
det(ec.expm(ec.transpose(svd(single).u))) satisfies number;
det(eig(double).vectors) satisfies ComplexNumber;
det(inv({ ...double, complex: true })) satisfies ComplexNumber;
eigh(rows, { b: complex }).vectors satisfies ComplexNumber[][];
eigh(rows, { b: rows, indices: [0, 1] }).vectors satisfies number[][];
ec.add(rows, rows, { scale: { re: 0, im: 1 } }) satisfies ComplexNumber[][];
ec.add(rows, ec.eye(2), { scale: 2 }) satisfies number[][];
ec.qr(rows, { pivoting: true }).permutation satisfies number[];
ec.diag(ec.diag([1, 2])) satisfies number[];
ec.toRows(ec.schur(double).t) satisfies number[][];
ec.toRows(vector) satisfies number[];
ec.sqrtm(rows) satisfies number[][];
ec.logm(rows, { complex: true }) satisfies ComplexNumber[][];
ec.solveRiccati(rows, complex, rows, rows) satisfies ComplexNumber[][];
ec.solveSylvester(single, rows, single).data satisfies Float64Array;
ec.qz(rows, rows, { sort: 'left' }).count satisfies number;
ec.block([[rows, double]]).data satisfies Float64Array;
ec.ldl(rows).inertia.negative satisfies number;
eig(rows, { left: true }).leftVectors satisfies ComplexNumber[][];

dgemm('N', 'N', 2, 2, 2, 1, inv(double).data, 2, solve(single, double).data, 2, 0, lu(double).u.data, 2);
sgemm('N', 'N', 2, 2, 2, 1, inv(single).data, 2, solve(single, vector), 2, 0, svd(single).s.data, 2);
solve(rows, vector) satisfies Float64Array;
lu(single).solve(double).data satisfies Float32Array;
inv(double, { precision: 'single' }).data satisfies Float32Array;
inv(single, { check: false, precision: 'double' }).data satisfies Float64Array;
(await later.lstsq(double, vector)).x satisfies Float64Array;
inv({ data: double.data, shape: [1, 2, 2] }).data satisfies Float64Array;

// @ts-expect-error
det(readMatrix('f')) satisfies number;
// @ts-expect-error
det(inv(strided)) satisfies number;
// @ts-expect-error
inv(double, options).data satisfies Float64Array;
// @ts-expect-error
inv(packed).data satisfies Float64Array;
// @ts-expect-error
inv(double, { precison: 'single' });
// @ts-expect-error
inv(double, { precision: 'half' });
// @ts-expect-error
ec.qr(rows).rank;
// @ts-expect-error
ec.schur(rows).count;

// What compiled when results were less exactly typed.
let result: Packed = inv(double);
result = inv(single, options);
result.data satisfies FloatArray;
export const parts: Svd<typeof double> = svd(double, { precision: flag ? 'single' : 'double' });
export const factors: LuFactors<typeof single> = lu(single);
export const explicit = solve<number[][], number[]>(rows, [1], { precision: 'single' });
export const reader: (path: string, options?: ec.ReadOptions) => Packed = readMatrix;
`;

const EXAMPLES = ['regression', 'kalman', 'pca', 'vibration', 'lqr', 'frechet', 'string'].map(
  (name) => join(root, `examples/${name}.ts`),
);

it('the examples have no cast', () => {
  for (const file of EXAMPLES)
    expect(readFileSync(file, 'utf8')).not.toMatch(/^[^/\n]*(\bas |: any|\w!)/m);
});

/** The sources are put inside the package, so that its name resolves. */
function errorsIn(sources, files, settings) {
  const options = { strict: true, noEmit: true, module: ts.ModuleKind.Node16, ...settings };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  const pathOf = (name) => join(root, 'dist', name);
  const texts = new Map(Object.entries(sources).map(([name, text]) => [pathOf(name), text]));
  host.readFile = (path) => texts.get(path) ?? readFile(path);
  const program = ts.createProgram([...texts.keys(), ...files], options, host);
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host);
}

it('types follow the operands, and the examples compile strictly', () => {
  const sources = { 'stacks.ts': STACKS, 'operands.mts': OPERANDS };
  expect(errorsIn(sources, EXAMPLES, { skipLibCheck: true, types: ['node'] })).toBe('');
});

it("blas-ec/portable's types need none of Node's", () => {
  const source = `import { parseMatrix, solve } from 'blas-ec/portable';
    export { dgemm } from 'blas-ec/portable/blas';
    export { dgesv_ec } from 'blas-ec/portable/lapack';
    solve(parseMatrix('2', { complex: false }), [1])[0] satisfies number;`;
  expect(errorsIn({ 'page.mts': source }, [], { skipDefaultLibCheck: true, types: [] })).toBe('');
});
