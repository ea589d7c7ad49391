// Dense matrices in any precision, with arithmetic that shares nothing with the product.
import * as lapack from 'blas-ec/lapack';

export const PRECISIONS = ['s', 'd', 'c', 'z'].map((letter) => {
  const single = 'sc'.includes(letter);
  const parts = 'cz'.includes(letter) ? 2 : 1;
  const Type = single ? Float32Array : Float64Array;
  return {
    letter,
    parts,
    Type,
    epsilon: single ? 2 ** -24 : 2 ** -53,
    huge: single ? 3e38 : 1e308,
    subnormal: single ? 2 ** -140 : 1e-310,
    routine: (family) => lapack[letter + family],
    /** Real entries, given by rows, as a column-major array. */
    array: (rows) =>
      Type.from(
        rows[0].flatMap((_, j) => rows.flatMap((row) => (parts === 1 ? [row[j]] : [row[j], 0]))),
      ),
    realParts: (array) => [...array].filter((_, i) => i % parts === 0),
  };
});

/** An m × n matrix whose padding below row m is NaN. */
export function matrix({ Type, parts }, m, n, entry, ld = m + 2) {
  const data = new Type(ld * n * parts).fill(NaN);
  const self = {
    m,
    n,
    ld,
    data,
    get: (i, j) => [data[(i + j * ld) * parts], parts === 2 ? data[(i + j * ld) * 2 + 1] : 0],
    set: (i, j, value) => data.set(value.slice(0, parts), (i + j * ld) * parts),
    copy: () => matrix({ Type, parts }, m, n, self.get, ld),
  };
  for (let j = 0; j < n; j++) for (let i = 0; i < m; i++) self.set(i, j, entry(i, j));
  return self;
}

export const randomMatrix = (precision, m, n, random) =>
  matrix(precision, m, n, () => [random.signed(), random.signed()]);

export const conjugate = ([re, im]) => [re, -im];

/** Diagonally dominant, so positive definite. */
export function definiteMatrix(precision, n, random) {
  const seed = randomMatrix(precision, n, n, random);
  return matrix(precision, n, n, (i, j) => {
    if (i === j) return [2 * n, 0];
    return i < j ? seed.get(i, j) : conjugate(seed.get(j, i));
  });
}

/** The largest error in left · right = target, relative to the sum of the terms' sizes. */
export function productError(m, n, k, left, right, target) {
  let worst = 0;
  for (let j = 0; j < n; j++) {
    // Of a large product, a few entries in every column.
    const step = Math.ceil(m / 12);
    for (let i = j % step; i < m; i += step) {
      let [re, im] = target(i, j);
      let scale = Math.hypot(re, im);
      for (let l = 0; l < k; l++) {
        const [a, b] = left(i, l);
        const [c, d] = right(l, j);
        re -= a * c - b * d;
        im -= a * d + b * c;
        scale += (Math.abs(a) + Math.abs(b)) * (Math.abs(c) + Math.abs(d));
      }
      worst = Math.max(worst, Math.hypot(re, im) / (scale || 1));
    }
  }
  return worst;
}
