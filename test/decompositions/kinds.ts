// Matrices whose structure is hard on a decomposition. Each kind makes an m × n matrix with entries
// of at most about 1, for a call `c` as the LAPACK harness has it.
import { Matrix, randomMatrix, unitary } from '../lapack/harness/recipe';

const digits = (c) => -Math.log2(c.eps);

/** With these singular values; and if it is square, with these eigenvalues and Hermitian. */
function withSpectrum(c, m, n, value) {
  const u = unitary(c, m);
  const middle = Matrix.of(m, n, (i, j) => (i === j ? value(i, Math.min(m, n)) : 0));
  return u.times(middle).times((m === n ? u : unitary(c, n)).adjoint());
}

/** Random entries, each times 2 to the minus some share of `span` digits. */
const graded = (span, share) => (c, m, n) =>
  randomMatrix(c, m, n).map((x, i, j) =>
    x.map((part) => part * 2 ** -Math.round(span * digits(c) * share(i / m, j / n))),
  );

const pattern = (entry) => (c, m, n) => Matrix.of(m, n, (i, j) => entry(i, j, Math.min(m, n), c));

const wilkinson = (order, glue) =>
  pattern((i, j, _, c) => {
    if (i === j) return Math.abs((i % order) - (order - 1) / 2) / order;
    if (Math.abs(i - j) !== 1) return 0;
    return Math.max(i, j) % order === 0 ? glue(c) : 1 / order;
  });

export const KINDS = {
  random: randomMatrix,
  zero: pattern(() => 0),
  identity: pattern((i, j) => Number(i === j)),
  ones: pattern(() => 1),
  'one entry': pattern((i, j, k) => Number(i === k - 2 && j === k - 1)),
  'rank one': (c, m, n) => randomMatrix(c, m, 1).times(randomMatrix(c, 1, n)),
  'rank three': (c, m, n) =>
    randomMatrix(c, m, 3)
      .times(randomMatrix(c, 3, n))
      .scaled(1 / 4),
  'one cluster': (c, m, n) => withSpectrum(c, m, n, (i) => 1 - i * c.eps),
  'loose clusters': (c, m, n) =>
    withSpectrum(c, m, n, (i) => 1 / (1 + (i % 3)) + i * Math.sqrt(c.eps)),
  'geometric spectrum': (c, m, n) => withSpectrum(c, m, n, (i, k) => (-1) ** i * c.eps ** (i / k)),
  ties: (c, m, n) => withSpectrum(c, m, n, (i) => [1, -1, 0, 0.5][i % 4]),
  'repeated blocks': pattern((i, j) => {
    if (i >> 1 !== j >> 1) return 0;
    return i === j && i % 2 === 0 ? -1 : 1;
  }),
  'glued tightly': wilkinson(7, (c) => Math.sqrt(c.eps)),
  'glued barely': wilkinson(21, (c) => 8 * c.eps),
  'weakly coupled': pattern((i, j, _, c) => [1, 32 * c.eps][Math.abs(i - j)] ?? 0),
  'second differences': pattern((i, j) => [1, -0.5][Math.abs(i - j)] ?? 0),
  'zero diagonal': pattern((i, j) => Number(Math.abs(i - j) === 1)),
  'graded rows': graded(2, (i) => i),
  'graded upwards': graded(2, (i, j) => 1 - (i + j) / 2),
  'graded to underflow': graded(24, (i, j) => (i + j) / 2),
  'graded to the middle': graded(6, (i, j) => 1 - Math.abs(i + j - 1)),
  'a column whose squares underflow': (c, m, n) => {
    const tiny = c.eps > 1e-10 ? 2 ** -72 : 2 ** -530;
    return randomMatrix(c, m, n).map((x, _, j) => x.map((part) => part * (j === 0 ? tiny : 1)));
  },
  'badly scaled': graded(2, (i, j) => (1 + i - j) / 2),
  'scattered scales': (c, m, n) => graded(8, () => Math.abs(c.random.signed()))(c, m, n),
  'scattered tridiagonal': (c, m, n) =>
    KINDS['scattered scales'](c, m, n).where((i, j) => Math.abs(i - j) <= 1),
  'integers and dust': pattern((_i, _j, _k, c) =>
    c.random.pick([0, 0, 0, 1, -1, 0.5, c.eps / 2, c.eps ** 2]),
  ),
  'sparse signs': pattern((_i, _j, k, c) =>
    c.random.below(k + 1) < 2 ? c.random.pick([1, -1]) : 0,
  ),
  'Jordan block': pattern((i, j) => Number(i === j || i === j + 1)),
  'hidden Jordan blocks': (c, m, n) => {
    const u = unitary(c, m);
    const blocks = Matrix.of(m, n, (i, j) => (i === j ? 0.5 : Number(j === i + 1 && j % 4 !== 0)));
    return u.times(blocks).times((m === n ? u : unitary(c, n)).adjoint());
  },
  nilpotent: (c, m, n) => randomMatrix(c, m, n).where((i, j) => i < j),
  cyclic: pattern((i, j, k) => Number(i === (j + 1) % k)),
  'nearly cyclic': pattern((i, j, k, c) => (i === 0 && j === k - 1 ? c.eps : Number(i === j + 1))),
  'coupled swaps': pattern((i, j, k) => (i === (j ^ 1) ? 1 : 1e-3 * Number(i === (j + 1) % k))),
  skew: (c, m, n) => {
    const a = randomMatrix(c, Math.max(m, n));
    return a.minus(a.adjoint()).block(0, 0, m, n).scaled(0.5);
  },
};
