import { createCollector, createContext, expm, NonFiniteError } from 'blas-ec';
import { describe, expect, it } from 'vitest';
import { at, build, expectClose, heard, identity, product, random, rows, TYPES } from './support';

const EXACT = TYPES[3];
const times = (factor, a) => build(EXACT, ...a.shape, (i, j) => at(a, i, j).map((x) => x * factor));

/** Taylor's series at A / 2¹⁰, squared ten times. */
function naive(a) {
  const [n] = a.shape;
  let [sum, term] = [identity(n), identity(n)];
  for (let k = 1; k < 12; k++) {
    term = times(2 ** -10 / k, product(term, a));
    sum = { ...sum, data: sum.data.map((x, i) => x + term.data[i]) };
  }
  for (let k = 0; k < 10; k++) sum = product(sum, sum);
  return sum;
}

/** In double precision the series is the less accurate: each squaring doubles its error. */
const conditionIn = ({ Data }) => (Data === Float64Array ? 2 ** 7 : 2);

function expectEntries(actual, expected, tolerance = 1e-12) {
  const wanted = expected.flat();
  actual.flat().forEach((value, k) => {
    expect(Math.abs(value - wanted[k]), `entry ${k}`).toBeLessThanOrEqual(
      tolerance * Math.abs(wanted[k]),
    );
  });
}

describe.each(TYPES)('expm in $name', (type) => {
  it.each([
    [1, 1],
    [5, 1e-9],
    [6, 0.3],
    [17, 4],
  ])('agrees with the series at order %i and size %d', (n, size) => {
    const entries = random(type, n, n);
    const a = { ...entries, data: entries.data.map((x) => x * size) };
    const result = expm(a);
    expect(result.data).toBeInstanceOf(type.Data);
    expectClose(result, naive(a), type, conditionIn(type));
  });

  it('follows a similarity that spreads the entries over the range', () => {
    const a = random(type, 6, 6);
    const step = type.Data === Float32Array ? 20 : 190;
    const spread = (m, sign) =>
      build(type, 6, 6, (i, j) => at(m, i, j).map((x) => x * 2 ** (sign * step * (i - j))));
    expectClose(spread(expm(spread(a, 1)), -1), naive(a), type, conditionIn(type));
  });
});

describe('expm on hard matrices', () => {
  const { E, exp, cosh, sinh, cos, sin } = Math;
  const [slow, fast] = [exp(-1), exp(-17)];
  const hump = exp(308 * Math.LN10 - 1000);

  // prettier-ignore
  it.each([
    ["Moler and Van Loan's", '-49 24; -64 31', [[3 * fast - 2 * slow, 1.5 * (slow - fast)], [4 * (fast - slow), 3 * slow - 2 * fast]]],
    ['a rotation', '0 100; -100 0', [[cos(100), sin(100)], [-sin(100), cos(100)]]],
    ['a full nilpotent one', '1e4 -1e4; 1e4 -1e4', [[10001, -1e4], [1e4, -9999]]],
    ['a huge nilpotent one', '0 1e308; 0 0', [[1, 1e308], [0, 1]]],
    ['a lower Jordan block', '1 0; 1e17 1', [[E, 0], [1e17 * E, E]]],
    ['one that invites too many squarings', '1 1e8; 0 -1', [[E, 1e8 * sinh(1)], [0, 1 / E]]],
    ['a badly scaled one', '0 1e200; 1e-200 0', [[cosh(1), 1e200 * sinh(1)], [1e-200 * sinh(1), cosh(1)]]],
    ['both ends of the range', '709 0; 0 -700', [[exp(709), 0], [0, exp(-700)]]],
    ['one whose square overflows', '-1e300 1; 0 1', [[0, E * 1e-300], [0, E]]],
    ['one that decays at once', '-1e200 1e199; 1e199 -1e200', [[0, 0], [0, 0]]],
    ['one that leaves the range on the way', '-1000 1e308 0; 0 -1000 1e308; 0 0 -1000', [[0, hump, hump * 0.5e308], [0, 0, hump], [0, 0, 0]]],
  ])('gets each entry of %s', (_, a, expected) => {
    expectEntries(expm(rows(a), { illConditioned: 'throw' }), expected);
  });

  it.each([
    ['-2.8e14 6.3e-85; -7.2e16 2.3e-41', 1, 0, -7.2e16 / 2.8e14],
    ['-4.6e18 0 0; 0 0 -1e17; 0 5e-17 -4', 1, 2, -1e17 * exp(-2) * sin(1)],
  ])('is not misled by the balancing of %s', (a, i, j, entry) => {
    let result;
    const reports = heard((context) => (result = expm(rows(a), { context })));
    if (reports.length === 0 || i > j) expectEntries([result[i][j]], [entry], 1e-4);
  });

  it('gets the far corner of a long chain', () => {
    const n = 60;
    const grid = (entry) =>
      Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(j - i)));
    const term = (k) => (k <= 0 ? +(k === 0) : (term(k - 1) * 1000) / k);
    expectEntries(expm(grid((k) => (k === 1 ? 1000 : 0))), grid(term));
  });

  it.each(['710', '1e300 1; 1 1', '400 400; 400 400', '0 1e200 0; 0 0 1e200; 0 0 0'])(
    'reports that %s overflows',
    (a) => {
      expect(() => expm(rows(a))).toThrow(NonFiniteError);
      expect(expm(rows(a), { check: false }).flat().every(Number.isFinite)).toBe(false);
    },
  );

  it('warns when rounding leaves no digit', () => {
    const { onReport, reports } = createCollector();
    expm(rows('0 1e20; -1e20 0'), {
      context: createContext({ onReport }),
      check: false,
      illConditioned: 'warn',
    });
    expect(reports[0].message).toMatch(/^expm: .*ill-conditioned/);
  });
});

describe.each(TYPES)('expm in $name, where the squarings cancel,', (type) => {
  const round = type.Data === Float32Array ? Math.fround : Number;
  const decay = (x) => Math.exp(-2 * x) / 2;
  // Each family gives a matrix and its exponential, for an odd integer x.
  // prettier-ignore
  const FAMILIES = {
    'a full nilpotent matrix': (x) => [[[x, x], [-x, -x]], [[1 + x, x], [-x, 1 - x]]],
    'a hidden Jordan block': (x) => [[[1 - x, x], [-x, 1 + x]], [[1 - x, x], [-x, 1 + x]].map((row) => row.map((y) => y * Math.E))],
    'a stiff exchange': (x) => [[[-x, x], [x, -x]], [[0.5 + decay(x), 0.5 - decay(x)], [0.5 - decay(x), 0.5 + decay(x)]]],
    'a rotation': (x) => [[[0, x], [-x, 0]], [[Math.cos(x), Math.sin(x)], [-Math.sin(x), Math.cos(x)]]],
  };

  function attempt([a, wanted], order = 2) {
    const padded = (block, one) =>
      build(type, order, order, (i, j) => [block[i]?.[j] ?? one * (i === j), 0]);
    let result;
    const reports = heard((context) => (result = expm(padded(a, 0), { context })));
    const { data } = padded(wanted, 1);
    const error = Math.max(...data.map((entry, k) => Math.abs(result.data[k] - entry)));
    return { error: error / Math.max(...data.map(Math.abs)), warned: reports.length > 0 };
  }

  it.each(Object.keys(FAMILIES))('is right or warns, for %s', (name) => {
    for (const power of [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30]) {
      const x = round(10 ** power + 1);
      // Beyond this, 1 + x is not a number of the precision.
      if (name.includes('Jordan') && x * type.eps > 1) break;
      for (const order of [2, 20]) {
        const { error, warned } = attempt(FAMILIES[name](x), order);
        if (power <= 4) expect([warned, error < 1e-4], `x = ${x}: ${error}`).toEqual([false, true]);
        else if (!warned) expect(error, `x = ${x}`).toBeLessThan(1e-3);
      }
    }
  });

  it('keeps a slow rate beside a fast one, and says nothing', () => {
    const { error, warned } = attempt([
      rows('-1e20 1; 1 -1'),
      [
        [0, 0],
        [0, 1 / Math.E],
      ],
    ]);
    expect([warned, error < 8 * type.eps]).toEqual([false, true]);
  });
});
