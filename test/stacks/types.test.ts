import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { root } from '../support/child';

// Each line must compile, and one after @ts-expect-error must not.
const SOURCE = `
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

it("a stack's results have its dimensions in their types, and a matrix's have not", () => {
  // Inside the package, so that its name resolves.
  const file = join(root, 'dist/stack-types.ts');
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.Node16,
    types: ['node'],
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => (path === file ? SOURCE : readFile(path));
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([file], options, host));
  expect(ts.formatDiagnostics(errors, host)).toBe('');
});
