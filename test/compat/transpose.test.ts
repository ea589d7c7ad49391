import { transpose } from '#lib/blas/transpose';
import { arrayTypeOf, partsOf, PRECISIONS } from '#lib/catalog/precision';
import { describe, expect, it } from 'vitest';

const SIZES = [1, 2, 15, 16, 31, 32, 33, 70];

describe.each(PRECISIONS)('transpose in precision %s', (precision) => {
  const parts = partsOf(precision);
  const numbered = (rows, columns, ld, sign) =>
    arrayTypeOf(precision).from(
      { length: parts * (rows + (columns - 1) * ld) },
      (_, k) => sign * k,
    );

  function check(m, n, a, lda, b, ldb) {
    const expected = b.slice();
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < n; j++) {
        const start = parts * (i + j * lda);
        expected.set(a.subarray(start, start + parts), parts * (j + i * ldb));
      }
    }
    transpose(precision, m, n, a, lda, b, ldb);
    expect(b.join()).toBe(expected.join());
  }

  it('moves every entry and leaves the padding alone', () => {
    for (const m of SIZES) {
      for (const n of SIZES) {
        check(m, n, numbered(m, n, m + 1, 1), m + 1, numbered(n, m, n + 2, -1), n + 2);
      }
    }
  });

  it('works in place on a square matrix', () => {
    for (const n of SIZES) {
      const a = numbered(n, n, n + 3, 1);
      check(n, n, a, n + 3, a, n + 3);
    }
  });

  it('refuses an array that is too short', () => {
    const a = numbered(3, 2, 3, 1);
    expect(() => transpose(precision, 3, 2, a, 3, a.slice(1), 2)).toThrow(/b must have a length/);
  });
});
