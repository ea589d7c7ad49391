// Seeded LU problems whose reports rounding cannot change. Each column has one entry that dwarfs
// the rest, so no pivot is a close call; zero pivots come from zero columns, which stay exactly
// zero; and what overflows does so by a wide margin.
import { arrayTypeOf, isSingle, partsOf } from '#lib/catalog/precision';

export const EXCEPTIONAL = [NaN, Infinity, -Infinity];

/** The exponent at which a precision overflows. */
export const rangeOf = (precision) => (isSingle(precision) ? 128 : 1024);

/** A column-major matrix of small entries, padded with NaNs that nothing may notice. */
function matrixOf(random, precision, rows, columns, size) {
  const parts = partsOf(precision);
  const ld = Math.max(1, rows) + random.pick([0, 0, 3]);
  const data = new (arrayTypeOf(precision))(parts * ld * columns).fill(NaN);
  const at = (i, j) => parts * (i + j * ld);
  const mapColumn = (j, change) => {
    for (let k = at(0, j); k < at(rows, j); k++) data[k] = change(data[k]);
  };
  const mapAll = (change) => {
    for (let j = 0; j < columns; j++) mapColumn(j, change);
  };
  const plant = () => {
    if (rows * columns === 0) return;
    const entry = at(random.below(rows), random.below(columns));
    data[entry + random.below(parts)] = random.pick(EXCEPTIONAL);
  };
  mapAll(() => size * random.signed());
  return { data, ld, at, mapColumn, mapAll, plant };
}

/** Each changes a clean problem. `first` < `second` are columns, when there are two. */
const TROUBLES = {
  none() {},
  'exception in A': ({ a }) => a.plant(),
  'two exceptions in A'({ a }) {
    a.plant();
    a.plant();
  },
  'zero column': ({ a, first }) => a.mapColumn(first, () => 0),
  'zero column and exception'({ a, first }) {
    a.mapColumn(first, () => 0);
    a.plant();
  },
  'overflow in the factors'({ a, first, second, pivotRows, range }) {
    if (first === second) return;
    const [upper, lower] = [pivotRows[first], pivotRows[second]];
    a.data[a.at(lower, first)] = -0.75 * a.data[a.at(upper, first)];
    a.data[a.at(upper, second)] = a.data[a.at(lower, second)] = 1.5 * 2 ** (range - 1);
  },
  'overflow in the solution'({ a, b, second, range }) {
    a.mapColumn(second, (value) => value * 2 ** (-0.75 * range));
    b.mapAll((value) => value * 2 ** (0.75 * range));
  },
  'pivots whose reciprocals overflow'({ a, b, range }) {
    for (const matrix of [a, b]) matrix.mapAll((value) => value * 2 ** (-range - 4));
  },
};

const ILLEGAL = [{ m: -1 }, { n: -1 }, { nrhs: -1 }, { lda: 0 }, { ldb: 0 }, { trans: 'X' }];

export function problemOf(random, precision, family, size) {
  const solves = family === 'gesv' || family === 'getrs';
  const n = size();
  const m = solves ? n : size();
  const nrhs = solves ? random.pick([0, 1, 1, 1, 2, 3]) : 0;
  const steps = Math.min(m, n);
  const a = matrixOf(random, precision, m, n, 1 / (8 * Math.max(m, n)));
  const b = matrixOf(random, precision, n, nrhs, 1);
  if (random.below(4) === 0) a.mapAll((value) => (random.below(2) ? value : 0));

  // Column `first` keeps its pivot on the diagonal: were it zeroed, it would take no other's row.
  const [first, second] = [random.below(steps), random.below(steps)].sort((x, y) => x - y);
  const rows = Array.from({ length: m }, (_, i) => i);
  const pivotRows = family === 'getrs' ? rows : random.shuffled(rows.filter((i) => i !== first));
  if (family !== 'getrs') pivotRows.splice(first, 0, first);
  for (let j = 0; j < steps; j++) {
    a.data[a.at(pivotRows[j], j)] = random.pick([-1, 1]) * (1.5 + random.signed() / 2);
  }

  const trouble = steps === 0 ? 'none' : random.pick(Object.keys(TROUBLES));
  TROUBLES[trouble]({ a, b, first, second, pivotRows, range: rangeOf(precision) });
  if (random.below(4) === 0) b.plant();
  return {
    ...{ precision, family, trouble, trans: random.pick(['N', 'T', 'C']), m, n, nrhs },
    ...{ a: a.data, lda: a.ld, b: b.data, ldb: b.ld },
    ipiv: Int32Array.from({ length: steps }, (_, i) => i + 1 + random.below(m - i)),
    ...(random.below(20) === 0 && random.pick(ILLEGAL)),
  };
}
