// Each line must compile, and one after @ts-expect-error must not.
export const STACKS = `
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

export const OPERANDS = `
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

/** Fails for a type that is wider or narrower than the one named, and for `any`. */
const EXACTLY = `
type Same<X, Y> = 0 extends 1 & X ? false : [X, Y] extends [Y, X] ? true : false;
declare function exactly<Wanted>(): <Found>(value: Found, ...mismatch: Same<Found, Wanted> extends true ? [] : [never]) => void;
`;

export const RANKS = `
import * as ec from 'blas-ec';
import { add, det, diag, eig, eigh, inv, lu, matmul, qr, solve, svd, toRows, transpose } from 'blas-ec';
import type { ComplexMatrix, ComplexNumber, ComplexVector, Packed, RealMatrix, RealVector } from 'blas-ec';
import * as later from 'blas-ec/promises';
${EXACTLY}
declare const flag: boolean, rows: number[][], either: number[][] | ComplexNumber[][];
const a = { data: new Float64Array(4), shape: [2, 2] };
const { s } = svd(a);

exactly<number>()(matmul(s, s));
exactly<number>()(matmul([1, 2], s));
exactly<number>()(await later.matmul(s, solve(a, s)));
exactly<number[]>()(toRows(eigh(a).values));
exactly<number[]>()(toRows(matmul(a, s)));
exactly<number[]>()(toRows(matmul(s, inv(a))));
exactly<number[]>()(toRows(diag(inv(a))));
exactly<number[]>()(toRows(ec.kron(s, ec.scale(s, 2))));
exactly<number[]>()(toRows(lu(a).solve(s)));
exactly<number[]>()(toRows({ data: a.data, shape: [4] }));
exactly<number[][]>()(toRows(diag(s)));
exactly<number[][]>()(toRows(matmul(a, a)));
exactly<ComplexNumber[]>()(toRows(eig(a).values));
exactly<number | ComplexNumber>()(det(either));
matmul(s, a).data;

exactly<number[][] | undefined>()(eigh(rows, { vectors: flag }).vectors);
exactly<number[][]>()(eigh(rows, { vectors: true }).vectors);
exactly<number[][]>()(eigh(rows, { check: false }).vectors);
exactly<number[][] | undefined>()(svd(rows, { vectors: flag }).u);
exactly<number[]>()(svd(rows, { vectors: flag }).s);
exactly<number[][] | undefined>()(ec.eighTridiagonal([1], [], { vectors: flag }).vectors);
exactly<ComplexNumber[][] | undefined>()(eig(rows, { left: flag }).leftVectors);
exactly<number | undefined>()(qr(rows, { pivoting: flag }).rank);
// @ts-expect-error
eigh(a, { vectors: flag }).vectors.data;
// @ts-expect-error
eig(a, { vectors: false, left: true }).vectors;

let x = a;
x = matmul(x, x);
x = add(inv(x), transpose(x));
let v = new Float32Array(2);
v = solve({ data: new Float32Array(4), shape: [2, 2] }, v);
declare let anyBuffer: { data: Float64Array; shape: number[] };
let y = inv(anyBuffer);
y = null as unknown as Packed<Float64Array, false>;

function gram(m: RealMatrix): RealMatrix {
  return matmul(transpose(m), m);
}
function energy(m: RealMatrix, u: RealVector): number {
  return matmul(u, matmul(m, u)) + det(m) + toRows(eigh(m).values)[0] + toRows(inv(m))[0][0];
}
const apply = (m: ComplexMatrix, u: ComplexVector | RealVector): ComplexVector => solve(m, u);
const phase = (m: ComplexMatrix): ComplexNumber => det(m);
energy(gram(rows), [1, 2]);
energy(gram(a), s);
energy(ec.readMatrix('f', { complex: false }), v);
phase(eig(rows).vectors);
apply(eig(a).vectors, eig(a).values);
// @ts-expect-error
gram(eig(a).vectors);
// @ts-expect-error
gram(s);

// A helper of the user's may be generic.
const spread = <A extends ec.Matrix>(m: A) => [svd(m).s, eigh(m).vectors, qr(m).q];
export const rcond = <A extends ec.Matrix>(m: A): number => ec.cholesky(m).rcond() + lu(m).rcond();
export const rank = <A extends ec.Matrix, B extends ec.MatrixOrVector>(m: A, b: B): number => ec.lstsq(m, b).rank;
const root = <A extends ec.Matrix>(m: A) => ec.sqrtm(ec.expm(inv(m)));
exactly<number[][]>()(root(rows));
exactly<(number[] | number[][])[]>()(spread(rows));
export const shape = inv(a).shape;
export const values = svd<number[][]>(rows, { vectors: false }).s;
export const inverses: number[][][] = [rows].map((m) => inv(m));
`;

export const LETTERS = `
import { dgemm, dtrsv, sgemm } from 'blas-ec/blas';
declare const x: Float64Array, word: string, known: 'N' | 'T', flag: boolean;

dgemm('N', 't', 1, 1, 1, 1, x, 1, x, 1, 0, x, 1);
dgemm('No transpose', word, 1, 1, 1, 1, x, 1, x, 1, 0, x, 1);
dgemm(known, flag ? 'T' : word, 1, 1, 1, 1, x, 1, x, 1, 0, x, 1);
(flag ? dgemm : sgemm)('N', word, 1, 1, 1, 1, x as never, 1, x as never, 1, 0, x as never, 1);
export const again = (...args: Parameters<typeof dgemm>) => dgemm(...args);
export const stored: (u: string, t: string, d: string, n: number, a: Float64Array, lda: number, x: Float64Array, inc: number) => void = dtrsv;
// @ts-expect-error
dgemm('Q', 'N', 1, 1, 1, 1, x, 1, x, 1, 0, x, 1);
// @ts-expect-error
dtrsv('N', 'U', 'N', 1, x, 1, x, 1);
`;

export const FOREIGN = `
/// <reference types="@stdlib/types" />
import type { float32ndarray, float64ndarray, ndarray as Stdlib } from '@stdlib/types/ndarray';
import { det, inv, lu, matmul, norm, solve } from 'blas-ec';
import ndarray, { type NdArray } from 'ndarray';
${EXACTLY}
declare const scijs: NdArray, any: Stdlib, double: float64ndarray, single: float32ndarray;

exactly<number>()(det(scijs) + det(any) + det(double) + norm(scijs));
exactly<number[]>()(solve(scijs, [1, 2]));
inv(double).data satisfies Float64Array;
matmul(single, single).data satisfies Float32Array;
lu(double).solve(scijs).data satisfies Float64Array;
inv(ndarray(new Float32Array(4), [2, 2]).transpose(1, 0)).data satisfies Float32Array;
ndarray(inv(scijs).data, inv(scijs).shape);
// @ts-expect-error
det({ data: 'abcd', shape: [2, 2] });
`;

export const MISSPELT = `
import { eigh, matmul, solve } from 'blas-ec';
const a = { data: new Float64Array(4), shape: [2, 2] };
solve(a, a, { positiveDefnite: true });
eigh([[1]], { vector: false });
matmul([[[1]]], a, { transposea: true });
`;

export const PORTABLE = `
import { parseMatrix, solve } from 'blas-ec/portable';
export { dgemm } from 'blas-ec/portable/blas';
export { dgesv_ec } from 'blas-ec/portable/lapack';
solve(parseMatrix('2', { complex: false }), [1])[0] satisfies number;
`;
