import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setBackend } from 'blas-ec';
import { dgemm, dsyrk, dtrmm, dtrsm, zhemm } from 'blas-ec/blas';
import { beforeAll, expect, it } from 'vitest';
import { BACKENDS } from '../support/backends';
import { describeIf, INSTALL } from '../support/requirements';
import { scratchFolder } from '../support/scratch';

const MARK = 42;
const ONES = [1, 1, 1, 1];
const array = (entries) => Float64Array.from(entries);

/** The first entry of the output, after a call on 2×2 matrices. */
const firstAfter = (call) => (given) => {
  const { alpha = 1, beta = 1, diag = 'N', a = ONES, b = ONES, c = ONES } = given;
  const output = array(c);
  call({ alpha, beta, diag, a: array(a), b: array(b), c: output });
  return output[0];
};

const routines = {
  gemm: firstAfter((x) => dgemm('T', 'N', 2, 2, 2, x.alpha, x.a, 2, x.b, 2, x.beta, x.c, 2)),
  hemm: firstAfter((x) => zhemm('L', 'U', 1, 1, [1, 0], x.a, 1, x.b, 1, [1, 0], x.c, 1)),
  syrk: firstAfter((x) => dsyrk('U', 'N', 2, 2, x.alpha, x.a, 2, x.beta, x.c, 2)),
  trmm: firstAfter((x) => dtrmm('L', 'U', 'N', x.diag, 2, 2, x.alpha, x.a, 2, x.c, 2)),
  trsm: firstAfter((x) => dtrsm('L', 'U', 'N', x.diag, 2, 2, x.alpha, x.a, 2, x.c, 2)),
};

describeIf(BACKENDS.netlib, 'a named vendor', INSTALL, () => {
  const library = scratchFolder().file('libmarking.so');
  beforeAll(() => {
    const source = join(import.meta.dirname, 'marking-vendor.cc');
    execFileSync('c++', [
      '-shared',
      '-fPIC',
      source,
      '-Wl,--no-as-needed',
      BACKENDS.netlib,
      '-o',
      library,
    ]);
    setBackend(library);
  });

  it.each([
    ['gemm', 'clean data', {}],
    ['gemm', 'large but harmless data', { a: [1e150, 1, 1, 1], b: [1e150, 1, 1, 1] }],
    ['hemm', 'a real diagonal', { a: [1, 0] }],
    ['syrk', 'NaN in the other triangle', { c: [1, NaN, 1, 1] }],
    ['trmm', 'NaN in a unit diagonal', { diag: 'U', a: [NaN, NaN, 1, NaN] }],
    ['trsm', 'clean data', {}],
    ['trsm', 'zeros in a unit diagonal', { diag: 'U', a: [0, 0, 1, 0] }],
  ])('gets %s with %s', (name, _, operands) => {
    expect(routines[name](operands)).toBe(MARK);
  });

  it.each([
    ['gemm', 'NaN in A', { a: [1, 1, 1, NaN] }, 3],
    ['gemm', 'Inf in B', { b: [1, 1, 1, Infinity] }, 3],
    ['gemm', 'NaN in C', { c: [1, 1, 1, NaN] }, 3],
    ['gemm', 'a product that overflows', { a: [1, 1, 1, 1e200], b: [1, 1, 1, 1e200] }, 3],
    ['gemm', 'a sum that may overflow', { c: [1, 1, 1, 1.7e308] }, 3],
    ['gemm', 'alpha = 0', { alpha: 0 }, 1],
    ['gemm', 'alpha = NaN', { alpha: NaN }, NaN],
    ['gemm', 'beta = 0, once it has read a NaN in C', { beta: 0, c: [NaN, 1, 1, 1] }, 2],
    ['hemm', 'an imaginary part on the diagonal', { a: [1, 5] }, 2],
    ['syrk', 'a square that overflows', { a: [1, 1e200, 1, 1] }, 3],
    ['trmm', 'NaN in B', { c: [1, 1, 1, NaN] }, 2],
    ['trsm', 'a zero on the diagonal', { a: [1, 0, 1, 0], c: [0, 0, 0, 0] }, NaN],
    ['trsm', 'a subnormal diagonal', { a: [1e-310, 0, 0, 1], c: [1e-310, 1, 0, 1] }, 1],
    ['trsm', 'an infinite diagonal', { a: [Infinity, 0, 0, 1] }, 0],
    ['trsm', 'a solution that overflows', { a: [1, 0, 1e200, 1], c: [1, 1, 1, 1e200] }, -1e200],
  ])('is passed over for %s with %s', (name, _, operands, expected) => {
    expect(routines[name](operands)).toBe(expected);
  });

  it.each(['U', 'L'])('is judged by just the %s triangle of a large matrix', (uplo) => {
    const n = 600;
    const getsIt = (i, j) => {
      const [a, b] = [new Float64Array(n * n), new Float64Array(n)];
      a[i + j * n] = NaN;
      dtrmm('L', uplo, 'N', 'U', n, 1, 1, a, n, b, n);
      return b[0] === MARK;
    };
    for (const j of [1, 217, 218, 219, 436, n - 2]) {
      const expected = [uplo === 'L', true, uplo === 'U'];
      expect([j - 1, j, j + 1].map((i) => getsIt(i, j))).toEqual(expected);
    }
  });
});
