import { BackendError, createCollector, createContext, withContext } from 'blas-ec';
import * as nlapack from 'blas-ec/nlapack';
import { describe, expect, it } from 'vitest';
import { describeWithLapack } from '../linalg/support';
import { createRandom } from '../support/random';
import { lapackCase } from './nlapack-cases';
import { toleranceOf } from './peers';

const { dgeev, dgesv, dgetrs, Eigenvector, NoEigenvector, NoTrans, Upper } = nlapack;
const of = (...values) => Float64Array.of(...values);
const indices = (n) => Array.from({ length: n }, (_, i) => i);
const inBothPrecisions = (families) => families.flatMap((family) => [`s${family}`, `d${family}`]);

/** Expects A X = B, for matrices given by their entries. */
function expectProduct({ Type, n, entry }, x, b, columns) {
  for (const i of indices(n)) {
    for (const j of indices(columns)) {
      const sum = indices(n).reduce((total, k) => total + entry(i, k) * x(k, j), 0);
      expect(Math.abs(sum - b(i, j))).toBeLessThan(toleranceOf(Type));
    }
  }
}

describeWithLapack('what nlapack leaves undefined or broken', () => {
  const random = createRandom(2);

  it.each(inBothPrecisions(['potrs', 'sytrs2', 'sytrs_aa', 'sytrs_rook']))('%s solves', (name) => {
    for (let trial = 0; trial < 20; trial++) {
      const problem = lapackCase(random, name, nlapack);
      const { b, ldb, nrhs } = problem;
      const given = b.slice();
      expect(nlapack[name](...problem.args)).toBe(0);
      expectProduct(
        problem,
        (i, j) => b[i * ldb + j],
        (i, j) => given[i * ldb + j],
        nrhs,
      );
    }
  });

  it.each(inBothPrecisions(['sytri2', 'sytri2x', 'sytri_rook']))('%s inverts', (name) => {
    for (let trial = 0; trial < 20; trial++) {
      const problem = lapackCase(random, name, nlapack);
      const { a, lda, n, uplo } = problem;
      expect(nlapack[name](...problem.args)).toBe(0);
      const inverse = (i, j) => ((uplo === Upper) === i <= j ? a[i * lda + j] : a[j * lda + i]);
      expectProduct(problem, inverse, (i, j) => Number(i === j), n);
    }
  });

  it('lamch takes a character code', () => {
    expect(nlapack.dlamch('P'.charCodeAt(0))).toBe(Number.EPSILON);
    expect(nlapack.slamch('p'.charCodeAt(0))).toBe(2 ** -23);
  });

  it('what the back end lacks is an error that names it', () => {
    expect(() => nlapack.dgerfsx()).toThrow(/dgerfsx .*XBLAS.* dgerfs /);
    expect(() => nlapack.slatms()).toThrow(BackendError);
  });
});

describeWithLapack('an ill-posed problem', () => {
  it("returns LAPACKE's INFO, and NaNs where nlapack leaves zeros", () => {
    const [a, wr, vr] = [of(1, NaN, 3, 4), of(0, 0), of(0, 0, 0, 0)];
    expect(dgeev(NoEigenvector, Eigenvector, 2, a, 2, wr, of(0, 0), null, 1, vr, 2)).toBe(-5);
    expect([...wr, ...vr]).toEqual(Array(6).fill(NaN));
  });
});

describe('blas-ec/nlapack', () => {
  const pivots = () => new Int32Array(2);

  it('carries a NaN to the solution, and reports its row and column to an ambient context', () => {
    const { onReport, reports } = createCollector();
    const b = of(1, 1);
    const solve = () => dgesv(2, 1, of(1, NaN, 3, 4), 2, pivots(), b, 1);
    expect(withContext(createContext({ onReport, flags: [1, 2] }), solve)).toBe(0);
    expect([...b]).toEqual([NaN, NaN]);
    expect(reports).toHaveLength(1);
    expect(reports[0].findings[0]).toMatchObject({ argument: 'a', row: 1, column: 2 });
  });

  it('numbers an illegal argument as LAPACKE does, and changes nothing', () => {
    const [a, b] = [of(1, 2, 3, 4), of(1, 2, 3, 4, 5, 6)];
    expect(dgesv(-1, 3, a, 2, pivots(), b, 3)).toBe(-2);
    expect(dgesv(2, 3, a, 1, pivots(), b, 3)).toBe(-5);
    expect(dgesv(2, 3, a, 2, pivots(), b, 2)).toBe(-8);
    expect(dgetrs(NoTrans + 256, 2, 3, a, 2, Int32Array.of(1, 2), b, 3)).toBe(-2);
    expect([...a, ...b]).toEqual([1, 2, 3, 4, 1, 2, 3, 4, 5, 6]);
  });

  it('throws where nlapack would overrun an array, and changes nothing', () => {
    const a = of(1, 2, 3, 4);
    expect(() => dgesv(2, 2, a, 2, pivots(), of(1, 2, 3), 2)).toThrow(
      /dgesv: b must have a length/,
    );
    expect(() => dgesv(2, 1, a, 2, new Int32Array(1), of(1, 2), 1)).toThrow(/dgesv: ipiv must/);
    expect(() => dgesv(1e9, 1, a, 1e9, pivots(), a, 1)).toThrow(/dgesv: a must have a length/);
    expect(() => dgesv(1.5, 1, a, 2, pivots(), a, 1)).toThrow(/dgesv: n must be/);
    expect(() => dgetrs(NoTrans, 2, 1, a, 2, Int32Array.of(9, 2), of(1, 2), 1)).toThrow(/ipiv/);
    expect(() => dgetrs('N', 2, 1, a, 2, pivots(), a, 1)).toThrow(/trans must be a character code/);
    expect(() => nlapack.dpptrf(Upper, 3, a)).toThrow(/dpptrf: ap must have a length/);
    expect([...a]).toEqual([1, 2, 3, 4]);
  });

  it('accepts empty problems', () => {
    expect(dgesv(0, 0, of(), 0, pivots(), of(), 0)).toBe(0);
    expect(nlapack.dgetrf(0, 2, of(), 2, pivots())).toBe(0);
  });
});
