// The changes by which a search goes from one matrix to the next. Each takes the format with a source of
// random numbers, and a matrix. Most keep some of the structure that made the matrix hard.
import { timesPowerOfTwo } from '#lib/blas/scalars';
import { exponentOf, largestPart, mapParts } from './problem';

/** An exponent at which a number, its square or its product with ε reaches an end of the range. */
function edgeOfRange({ eps, least, most, random }) {
  const digits = -Math.log2(eps);
  const end = random.pick([
    least,
    least + 6,
    least + digits,
    least + 2 * digits,
    most,
    most - digits,
  ]);
  return Math.round(end / random.pick([1, 1, 2, 2, 3, 4])) + random.below(7) - 4;
}

function shift(c) {
  const digits = -Math.log2(c.eps);
  const reach = c.random.pick([2, 2, 8, digits, digits, 4 * digits, c.most, 2 * c.most]);
  return Math.round(reach * c.random.signed());
}

/** A function that moves a number by a few roundings, by a little, or by many powers of two. */
function nudge(c) {
  if (c.random.below(2) === 0) {
    const exponent = shift(c);
    return (x) => timesPowerOfTwo(x, exponent);
  }
  const factor = 1 + c.random.signed() * c.eps ** Math.abs(c.random.signed());
  return (x) => x * factor;
}

const anyPart = ({ complex, random }, a) => (complex && random.below(3) === 0 ? a.im : a.re);

/** The size of some entry, which is 0 only if there are hardly any others. */
function anySize(c, a) {
  const sizes = anyPart(c, a).filter((x) => x !== 0);
  return sizes.length > 0 ? Math.abs(c.random.pick(sizes)) : 0;
}

/** Changes one part of one entry, which is often on one of the three middle diagonals. */
const inOneEntry = (change) => (c, a) => {
  const result = mapParts(a, (x) => x);
  const i = c.random.below(a.rows);
  const beside = Math.min(a.cols - 1, Math.max(0, i + c.random.below(3) - 1));
  const at = i + a.rows * c.random.pick([beside, c.random.below(a.cols)]);
  const part = anyPart(c, result);
  part[at] = change(part[at], c, a);
  return result;
};

/** Changes alike all the entries of one size, which keeps a matrix skew, Hamiltonian or periodic. */
const inTiedEntries = (changeFor) => (c, a) => {
  const [size, change] = [anySize(c, a), changeFor(c)];
  return mapParts(a, (x) => (Math.abs(x) === size ? change(x) : x));
};

/** Scales entry (i, j) by a power of two. `share` gets also one index, k, and the larger side. */
const scaled = (share) => (c, a) => {
  const order = Math.max(a.rows, a.cols);
  const [exponent, k] = [shift(c), c.random.below(order)];
  return mapParts(a, (x, i, j) => timesPowerOfTwo(x, Math.round(exponent * share(i, j, k, order))));
};

const nearEdge = (c) => timesPowerOfTwo(1 + Math.abs(c.random.signed()), edgeOfRange(c));

export const MOVES = [
  inOneEntry((x, c) => nudge(c)(x)),
  inOneEntry((x, c, a) => nudge(c)(x || anySize(c, a))),
  inOneEntry(() => 0),
  inOneEntry((x) => -x),
  inOneEntry((_, c, a) => c.random.pick([1, -1]) * anySize(c, a)),
  inOneEntry((_, c) => nearEdge(c)),
  inOneEntry((_, c, a) => nearEdge(c) * largestPart(a)),
  inTiedEntries(nudge),
  inTiedEntries(nudge),
  inTiedEntries(nudge),
  inTiedEntries((c) => {
    const size = nearEdge(c);
    return (x) => Math.sign(x) * size;
  }),
  // Some faults need several entries near an end of the range at once.
  (c, a) => {
    const [size, odds] = [nearEdge(c), 2 + c.random.below(3)];
    return mapParts(a, (x) =>
      x !== 0 && c.random.below(odds) === 0 ? size * c.random.signed() : x,
    );
  },
  (c, a) => mapParts(a, (x) => timesPowerOfTwo(x, -Math.abs(shift(c)))),
  scaled((i, _, k) => Number(i === k)),
  scaled((_, j, k) => Number(j === k)),
  scaled((i, j, k) => Number(i === k) - Number(j === k)),
  scaled((i, j, k) => Number(i >= k && j >= k)),
  scaled((i, j, k) => Number(i >= k !== j >= k)),
  scaled((i, j, _, order) => (i - j) / order),
  scaled((i, j, _, order) => (i + j) / order),
  (c, a) => {
    const exponent = edgeOfRange(c) - exponentOf(largestPart(a) || 1);
    return mapParts(a, (x) => timesPowerOfTwo(x, exponent));
  },
  (c, a) => {
    const offset = nudge(c)(anySize(c, a));
    return a.map(([re, im], i, j) => [i === j ? re + offset : re, im]);
  },
];
