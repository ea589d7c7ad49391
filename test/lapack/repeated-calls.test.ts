// A routine keeps sizes, regions and private arrays from one call to the next. None may show.
import * as lapack from 'blas-ec/lapack';
import { expect, it } from 'vitest';
import { describeBackends, withTodays } from '../support/backends';

const { dgeesx, dgesvj, dlaswp, dsysv, dsysv_ec, dtrsen } = lapack;
const reals = (length) => new Float64Array(length);
const ints = (length) => new Int32Array(length);

/** Upper triangular, with the eigenvalues 1 to n. */
const triangle = (n) =>
  reals(n * n).map((_, k) => {
    const [i, j] = [k % n, Math.floor(k / n)];
    return i === j ? i + 1 : Number(i < j);
  });

describeBackends(
  'after a call with the same sizes',
  () => {
    it('a short array is still refused', () => {
      const solve = (b) => dsysv('U', 2, 1, triangle(2), 2, ints(2), b, 2);
      expect(solve(reals(2))).toBe(0);
      expect(() => solve(reals(1))).toThrow(/^dsysv: b must have a length of at least 2/);
    });

    it('another letter has another triangle scanned', () => {
      const solve = (uplo) =>
        dsysv_ec(uplo, 2, 1, Float64Array.of(4, NaN, 1, 3), 2, ints(2), reals(2), 2, [1, 0]);
      expect(solve('U')).toBe(0);
      expect(solve('L')).not.toBe(0);
      expect(solve('U')).toBe(0);
    });

    it('pivots that reach further need a longer array', () => {
      const swap = (row) => dlaswp(1, reals(2), 4, 1, 1, Int32Array.of(row), 1);
      swap(2);
      expect(() => swap(4)).toThrow(/^dlaswp: a must have a length of at least 4/);
    });

    it('a selection of more eigenvalues gets a larger workspace', () => {
      const n = 12;
      const reorder = (count) => {
        const select = ints(n).fill(1, n - count);
        const [wr, wi, m, s, sep] = [reals(n), reals(n), ints(1), reals(1), reals(1)];
        const info = dtrsen('B', 'N', select, n, triangle(n), n, null, 1, wr, wi, m, s, sep);
        return [info, m[0], Math.round(wr[0])];
      };
      expect(reorder(1)).toEqual([0, 1, 12]);
      expect(reorder(6)).toEqual([0, 6, 7]);
    });

    it('a repair that the data called for is not repeated', () => {
      const largest = (scale) => {
        const [a, sva, stat] = [Float64Array.of(3 * scale, 4 * scale, 0, 0), reals(2), reals(6)];
        dgesvj('U', 'N', 'N', 2, 2, a, 2, sva, 0, null, 1, stat);
        return sva[0] * stat[0];
      };
      const told = largest(1);
      expect(largest(2 ** 600) / 2 ** 600).toBeCloseTo(5, 12);
      expect(largest(1)).toBe(told);
    });

    it('a refused problem counts no eigenvalues', () => {
      const count = (a) => {
        const [sdim, wr, wi] = [ints(1).fill(-1), reals(2), reals(2)];
        dgeesx('N', 'S', () => true, 'N', 2, a, 2, sdim, wr, wi, null, 1, reals(1), reals(1));
        return sdim[0];
      };
      expect(count(triangle(2))).toBe(2);
      expect(count(triangle(2).fill(NaN))).toBe(0);
    });

    it('a predicate may call the routine that called it', () => {
      const eigenvalues = (a, select) => {
        const [sdim, wr, wi] = [ints(1), reals(3), reals(3)];
        dgeesx('N', 'S', select, 'N', 3, a, 3, sdim, wr, wi, null, 1, reals(1), reals(1));
        return [sdim[0], ...wr.map(Math.round)];
      };
      const negated = () =>
        eigenvalues(
          triangle(3).map((x) => -x),
          () => false,
        );
      expect(negated()).toEqual([0, -1, -2, -3]);
      const select = (re) => negated()[1] === -1 && re > 2.5;
      expect(eigenvalues(triangle(3), select)).toEqual([1, 3, 1, 2]);
    });
  },
  withTodays(['netlib', 'openblas', 'openblas64']),
);
