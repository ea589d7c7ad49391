import { isDeepStrictEqual } from 'node:util';
import { MAX_INFO_ARRAY } from 'blas-ec';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../support/random';
import { conjugate, definiteMatrix, matrix, PRECISIONS, productError, randomMatrix } from './dense';
import { observed } from '../support/observed';

const ZERO = [0, 0];
const order = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.constantFrom(63, 64, 65, 130));
const holds = (...args) => fc.assert(fc.property(...args), { seed: 7, numRuns: 12 });

/** Runs a routine by its fast path, by panels and by the whole tree, and expects the same bits. */
function sameEveryWay(run) {
  const fast = run([1, 1]);
  const withEntries = () => {
    const infoArray = new Int32Array(MAX_INFO_ARRAY);
    return { result: run([2, 1], infoArray), infoArray };
  };
  const byPanels = withEntries();
  expect(isDeepStrictEqual(byPanels.result, fast)).toBe(true);
  expect(isDeepStrictEqual(observed(withEntries), byPanels)).toBe(true);
  return fast;
}

describe.each(PRECISIONS)('in precision $letter', (precision) => {
  const { routine, epsilon } = precision;
  const view = (data, { m, n, ld }) => {
    const result = matrix(precision, m, n, () => ZERO, ld);
    result.data.set(data);
    return result;
  };

  it.each(['getrf', 'getrf2'])('%s gives P A = L U', (family) =>
    holds(order, order, fc.nat(), (m, n, seed) => {
      const a = randomMatrix(precision, m, n, createRandom(seed));
      const steps = Math.min(m, n);
      const { info, data, ipiv } = sameEveryWay((flags, infoArray) => {
        const [data, ipiv] = [a.data.slice(), new Int32Array(steps)];
        return {
          info: routine(`${family}_ec`)(m, n, data, a.ld, ipiv, flags, infoArray),
          data,
          ipiv,
        };
      });
      expect(info).toBe(0);

      const rows = Array.from({ length: m }, (_, i) => i);
      ipiv.forEach((row, i) => ([rows[i], rows[row - 1]] = [rows[row - 1], rows[i]]));
      const lu = view(data, a);
      const l = (i, j) => (i > j ? lu.get(i, j) : [Number(i === j), 0]);
      const u = (i, j) => (i <= j ? lu.get(i, j) : ZERO);
      expect(productError(m, n, steps, l, u, (i, j) => a.get(rows[i], j))).toBeLessThan(
        20 * epsilon,
      );
    }),
  );

  it.each(['getrf', 'getrf2'])('%s names the first of two zero pivots', (family) => {
    for (const n of [3, 40, 130]) {
      const random = createRandom(n);
      const isZero = (j) => j === 1 || j === n - 1;
      const a = matrix(precision, n, n, (_, j) => (isZero(j) ? ZERO : [random.signed(), 0]));
      const factor = (flags, infoArray) =>
        routine(`${family}_ec`)(n, n, a.data.slice(), a.ld, new Int32Array(n), flags, infoArray);
      expect(sameEveryWay(factor)).toBe(2);
    }
  });

  it('getrs solves with A, its transpose and its adjoint', () =>
    holds(order, fc.constantFrom('N', 't', 'Conjugate'), fc.nat(), (n, trans, seed) => {
      const random = createRandom(seed);
      const [a, b] = [randomMatrix(precision, n, n, random), randomMatrix(precision, n, 3, random)];
      const [lu, x, ipiv] = [a.copy(), b.copy(), new Int32Array(n)];
      routine('getrf')(n, n, lu.data, lu.ld, ipiv);
      expect(routine('getrs_ec')(trans, n, 3, lu.data, lu.ld, ipiv, x.data, x.ld, [1, 0])).toBe(0);
      const op = {
        N: a.get,
        t: (i, j) => a.get(j, i),
        Conjugate: (i, j) => conjugate(a.get(j, i)),
      };
      expect(productError(n, 3, n, op[trans], x.get, b.get)).toBeLessThan(100 * epsilon);
    }));

  it('gesv lets a bad right-hand side spoil only its own column', () =>
    holds(order, fc.nat(), (n, seed) => {
      const random = createRandom(seed);
      const [a, b] = [randomMatrix(precision, n, n, random), randomMatrix(precision, n, 3, random)];
      b.set(random.below(n), 2, [NaN, 0]);
      const { info, data } = sameEveryWay((flags, infoArray) => {
        const data = b.data.slice();
        return {
          info: routine('gesv_ec')(
            n,
            3,
            a.data.slice(),
            a.ld,
            new Int32Array(n),
            data,
            b.ld,
            flags,
            infoArray,
          ),
          data,
        };
      });
      const x = view(data, b);
      expect(info).toBe(-6);
      expect(productError(n, 2, n, a.get, x.get, b.get)).toBeLessThan(100 * epsilon);
      expect(x.get(0, 2)[0]).toBeNaN();
    }));

  it('gesv finds the same zero pivot and spreads a NaN the same way on every path', () =>
    holds(order, fc.constantFrom(0, NaN, Infinity), fc.nat(), (n, value, seed) => {
      const random = createRandom(seed);
      const a = randomMatrix(precision, n, n, random);
      const column = random.below(n);
      for (let i = 0; i < n; i++) if (value === 0 || i === column) a.set(i, column, [value, 0]);
      const { info } = sameEveryWay((flags, infoArray) => {
        const [data, b] = [a.data.slice(), new precision.Type(n * precision.parts).fill(1)];
        const info = routine('gesv_ec')(
          n,
          1,
          data,
          a.ld,
          new Int32Array(n),
          b,
          n,
          flags,
          infoArray,
        );
        return { info, data: [...data], b: [...b] };
      });
      expect(info).toBe(value === 0 ? column + 1 : -3);
    }));

  describe.each(['U', 'L'])('with the %s triangle', (uplo) => {
    const stored = (i, j) => (uplo === 'U' ? i <= j : i >= j);
    const poisoned = (a) =>
      matrix(precision, a.n, a.n, (i, j) => {
        if (i === j) return [a.get(i, j)[0], NaN];
        return stored(i, j) ? a.get(i, j) : [NaN, NaN];
      });

    it.each(['potrf', 'potrf2'])('%s gives the Cholesky factor', (family) =>
      holds(order, fc.nat(), (n, seed) => {
        const a = definiteMatrix(precision, n, createRandom(seed));
        const { info, data } = sameEveryWay((flags, infoArray) => {
          const { data } = poisoned(a);
          return {
            info: routine(`${family}_ec`)(uplo, n, data, a.ld, flags, infoArray),
            data: [...data],
          };
        });
        expect(info).toBe(0);
        const factor = view(data, a);
        const l = (i, j) => {
          if (i < j) return ZERO;
          return uplo === 'L' ? factor.get(i, j) : conjugate(factor.get(j, i));
        };
        expect(productError(n, n, n, l, (i, j) => conjugate(l(j, i)), a.get)).toBeLessThan(
          20 * epsilon,
        );
      }),
    );

    it('posv solves, or names the first minor that is not positive', () =>
      holds(order, fc.boolean(), fc.nat(), (n, definite, seed) => {
        const random = createRandom(seed);
        const [a, b] = [
          definiteMatrix(precision, n, random),
          randomMatrix(precision, n, 2, random),
        ];
        const minor = definite ? 0 : 1 + random.below(n);
        if (minor) a.set(minor - 1, minor - 1, [-1, 0]);
        const { info, data } = sameEveryWay((flags, infoArray) => {
          const data = b.data.slice();
          return {
            info: routine('posv_ec')(
              uplo,
              n,
              2,
              poisoned(a).data,
              a.ld,
              data,
              b.ld,
              flags,
              infoArray,
            ),
            data,
          };
        });
        expect(info).toBe(minor);
        if (minor) expect(data).toEqual(b.data);
        else
          expect(productError(n, 2, n, a.get, view(data, b).get, b.get)).toBeLessThan(20 * epsilon);
      }));
  });
});
