// The option `verify` must catch one wrong entry anywhere, and refuse nothing that is right.
import * as ec from 'blas-ec';
import * as later from 'blas-ec/promises';
import { withFault } from 'blas-ec/testing';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Plan } from '#lib/lapack/plan/replay';
import { solveRiccati } from '#lib/linalg/riccati';
import { KINDS } from '../decompositions/kinds';
import { describeBackends } from '../support/backends';
import { createRandom } from '../support/random';
import { byTier } from '../support/tiers';
import { muteLinalgWarnings } from '../support/warnings';
import {
  at,
  build,
  growing,
  random,
  rows,
  scaled,
  thrownBy,
  TYPES,
  wellConditioned,
} from './support';

muteLinalgWarnings();

const COMPLEX_NAMES = {
  syevd: 'heevd',
  sygvd: 'hegvd',
  orgqr: 'ungqr',
  sytrf: 'hetrf',
  sytrs: 'hetrs',
  syevx: 'heevx',
};

/** Each call, and the LAPACK routines and outputs that its answer is made of. */
// prettier-ignore
const CALLS = {
  solve: [({ a, b }, o) => ec.solve(a, b, o), { getrf: 'a', gesv: 'b' }],
  'solve by Cholesky': [({ h, b }, o) => ec.solve(h, b, { ...o, positiveDefinite: true, triangle: 'upper' }), { posv: 'b' }],
  solveTriangular: [({ h, b }, o) => ec.solveTriangular(h, b, { ...o, triangle: 'lower', transpose: true }), { trtrs: 'b' }],
  'solveTriangular with a unit diagonal': [({ small, b }, o) => ec.solveTriangular(small, b, { ...o, unitDiagonal: true, transpose: 'conjugate' }), { trtrs: 'b' }],
  solveBanded: [({ bands, b }, o) => ec.solveBanded(bands, b, { ...o, lower: 1 }), { gbsv: 'b' }],
  inv: [({ a }, o) => ec.inv(a, o), { getrf: 'a', gesv: 'b' }],
  lu: [({ tall }, o) => ec.lu(tall, o).u, { getrf: 'a' }],
  'lu of a wide matrix': [({ wide }, o) => ec.lu(wide, o).u, { getrf: 'a' }],
  "lu's solve": [({ a, b }, o) => ec.lu(a).solve(b, o), { getrs: 'b' }],
  cholesky: [({ h }, o) => ec.cholesky(h, o).l, { potrf: 'a' }],
  "cholesky's solve": [({ h, b }, o) => ec.cholesky(h, o).solve(b), { potrs: 'b' }],
  qr: [({ tall }, o) => ec.qr(tall, o), { geqrf: 'a tau', orgqr: 'a' }],
  'full qr': [({ tall }, o) => ec.qr(tall, { ...o, full: true }), { orgqr: 'a' }],
  'pivoted qr': [({ wide }, o) => ec.qr(wide, { ...o, pivoting: true }), { geqp3: 'a tau' }],
  lstsq: [({ a, b }, o) => ec.lstsq(a, b, o), { gelsd: 'b s' }],
  'tall lstsq': [({ tall, b }, o) => ec.lstsq(tall, b, o), { gelsd: 's' }],
  pinv: [({ tall }, o) => ec.pinv(tall, o), { gesdd: 'u s vt' }],
  nullSpace: [({ wide }, o) => ec.nullSpace(wide, o), {}],
  eig: [({ a }, o) => ec.eig(a, o), { geev: 'vr w' }],
  'eig without vectors': [({ a }, o) => ec.eig(a, { ...o, vectors: false }), { geev: 'w' }],
  eigh: [({ h }, o) => ec.eigh(h, o), { syevd: 'a w' }],
  'eigh without vectors': [({ h }, o) => ec.eigh(h, { ...o, vectors: false }), { syevd: 'w' }],
  'eigh of a pair': [({ h, g }, o) => ec.eigh(h, { ...o, b: g }), { sygvd: 'a w' }],
  'eigh of a subset': [({ h }, o) => ec.eigh(h, { ...o, indices: [0, 0] }), {}],
  schur: [({ a }, o) => ec.schur(a, o), { gees: 'a vs' }],
  svd: [({ wide }, o) => ec.svd(wide, o), { gesdd: 'u s vt' }],
  'full svd': [({ tall }, o) => ec.svd(tall, { ...o, full: true }), { gesdd: 'u' }],
  'svd without vectors': [({ tall }, o) => ec.svd(tall, { ...o, vectors: false }), { gesdd: 's' }],
  matmul: [({ wide, b }, o) => ec.matmul(wide, b, o), {}],
  'matmul of transposes': [({ tall, wide }, o) => ec.matmul(tall, wide, { ...o, transposeA: 'conjugate', transposeB: true }), {}],
  'solveBanded of three diagonals': [({ bands, b }, o) => ec.solveBanded(ec.slice(bands, [1]), b, { ...o, lower: 1 }), { gtsv: 'b' }],
  'solveBanded by Cholesky': [({ bands, b }, o) => ec.solveBanded(ec.slice(bands, [1, 3]), b, { ...o, upper: 1, positiveDefinite: true }), { pbsv: 'b' }],
  ldl: [({ h }, o) => ec.ldl(h, o).d, { sytrf: 'a' }],
  "ldl's solve": [({ h, b }, o) => ec.ldl(h).solve(b, o), { sytrs: 'b' }],
  'eig with left vectors': [({ a }, o) => ec.eig(a, { ...o, left: true }), { geev: 'vl' }],
  'eig of a pair': [({ a, h }, o) => ec.eig(a, { ...o, b: h }), { ggev: 'vr beta' }],
  'sorted schur': [({ a }, o) => ec.schur(a, { ...o, sort: 'left' }), { trsen: 't q' }],
  qz: [({ a, h }, o) => ec.qz(a, h, o), { gges: 'a b vsl vsr' }],
  'svd of a subset': [({ tall }, o) => ec.svd(tall, { ...o, count: 2 }), {}],
  polar: [({ tall }, o) => ec.polar(tall, o), { gesdd: 'u s vt' }],
  sqrtm: [({ shifted }, o) => ec.sqrtm(shifted, o), { gees: 'vs' }],
  'sqrtm of a Hermitian matrix': [({ h }, o) => ec.sqrtm(h, o), { syevd: 'a w' }],
  logm: [({ shifted }, o) => ec.logm(shifted, o), { gees: 'vs' }],
  solveSylvester: [({ shifted, h, a }, o) => ec.solveSylvester(shifted, h, a, o), { trsyl: 'c' }],
  solveLyapunov: [({ shifted, h }, o) => ec.solveLyapunov(shifted, h, o), { trsyl: 'c' }],
  'discrete solveLyapunov': [({ small, h }, o) => ec.solveLyapunov(small, h, { ...o, discrete: true }), { gees: 'vs' }],
  solveRiccati: [({ small, a, h, g }, o) => ec.solveRiccati(small, a, h, g, o), {}],
};

function operandsOf(type, n) {
  const [a, bands] = [wellConditioned(type, n), random(type, 4, n)];
  return {
    a,
    h: wellConditioned(type, n, true),
    g: wellConditioned(type, n, true),
    small: scaled(type, random(type, n, n), 1 / n),
    shifted: ec.add(random(type, n, n), wellConditioned(type, n, true)),
    tall: build(type, n, n - 2, (i, j) => at(a, i, j)),
    wide: random(type, n - 2, n),
    bands: build(type, 4, n, (i, j) => (i === 2 ? [5, 0] : at(bands, i, j))),
    b: random(type, n, 2),
  };
}

/** Gives the error, or undefined if the routine does not define that entry. */
function errorWithFault(fault, call) {
  const error = thrownBy(() => withFault({ when: 'exit', ...fault }, call));
  return /nothing was planted/.test(error.message) ? undefined : error;
}

function expectEveryFaultCaught(type, n, [call, outputs], places) {
  const given = operandsOf(type, n);
  for (const [family, names] of Object.entries(outputs)) {
    const routine = type.name + ((type.complex && COMPLEX_NAMES[family]) || family);
    const splitsValues = family === 'geev' && !type.complex;
    for (const argument of (splitsValues ? names.replace('w', 'wr wi') : names).split(' ')) {
      let planted = 0;
      for (const [row, column] of places) {
        const fault = { routine, argument, row, column, value: 20.5 };
        const error = errorWithFault(fault, () => call(given, { verify: true }));
        if (!error) continue;
        planted++;
        expect(error, JSON.stringify(fault)).toBeInstanceOf(ec.AccuracyError);
        expect(error.backwardError).toBeGreaterThan(error.bound);
      }
      expect(planted, `${routine} ${argument}`).toBeGreaterThan(0);
    }
  }
}

const everyPlace = (n) =>
  Array.from({ length: n * n }, (_, k) => [1 + (k % n), 1 + Math.floor(k / n)]);

describeBackends(
  'verify',
  (_, backend) =>
    describe.each(backend === 'builtin' ? TYPES : [TYPES[1]])('in $name', (type) => {
      it.each(Object.keys(CALLS))('catches each wrong entry of %s, and changes no bit', (name) => {
        expectEveryFaultCaught(type, 5, CALLS[name], everyPlace(5));
        for (const n of byTier([4, 50], [4, 17, 50, 130])) {
          const given = operandsOf(type, n);
          const [call] = CALLS[name];
          expect(call(given, { verify: true })).toEqual(call(given, {}));
          if (n === 50)
            expectEveryFaultCaught(type, n, CALLS[name], [
              [1, 1],
              [40, 1],
              [31, 2],
            ]);
        }
      });
    }),
  ['builtin', 'openblas'],
);

describe('verify', () => {
  beforeEach(() => void ec.setBackend('builtin'));
  const type = TYPES[1];
  const fault = { routine: 'dgesv', when: 'exit', argument: 'b', value: 9 };
  const { a, b, h, wide } = operandsOf(type, 6);

  it('sees an error of a few hundred ε, in a column far smaller than the rest', () => {
    const uneven = build(type, 6, 2, (i, j) => [at(b, i, j)[0] * [1e300, 1e-300][j], 0]);
    const value = at(ec.solve(a, uneven), 0, 1)[0] + 1e-312;
    const call = () => ec.solve(a, uneven, { verify: true });
    const error = errorWithFault({ ...fault, column: 2, value }, call);
    expect(error.message).toMatch(
      /^solve: the result fails the test that A x = b: its backward error is/,
    );
    expect(error).toBeInstanceOf(ec.LinalgError);
    expect(error.bound).toBe(64 * type.eps);
  });

  it('catches a wrong null space or subset', () => {
    const check = (fault, call) =>
      expect(errorWithFault({ value: 2, ...fault }, call)).toBeInstanceOf(ec.AccuracyError);
    check({ routine: 'dgesdd', argument: 'vt', row: 6, column: 2 }, () =>
      ec.nullSpace(wide, { verify: true }),
    );
    check({ routine: 'dsyevd', argument: 'w', row: 2 }, () =>
      ec.eigh(h, { indices: [1, 2], verify: true }),
    );
  });

  it("catches a wrong tridiagonal pair, or a regulator's solution", () => {
    const pairs = () => ec.eighTridiagonal([1, 2, 3], [1, 1], { indices: [0, 1], verify: true });
    for (const argument of ['w', 'z']) {
      expect(errorWithFault({ routine: 'dstevx', argument, value: 2 }, pairs)).toBeInstanceOf(
        ec.AccuracyError,
      );
    }
    // Newton's method mends a wrong subspace, so this spoils the result itself.
    const { compute } = solveRiccati;
    const spoiler = vi.spyOn(solveRiccati, 'compute').mockImplementation((...args) => {
      const x = compute(...args);
      x.data[0] *= 1 + 1e-9;
      return x;
    });
    onTestFinished(() => spoiler.mockRestore());
    for (const discrete of [false, true]) {
      expect(() => ec.solveRiccati(a, h, h, h, { discrete, verify: true })).toThrow(
        ec.AccuracyError,
      );
    }
  });

  it('comes from a context, which hears of the failure, unless the call says otherwise', () => {
    const { onReport, reports } = ec.createCollector();
    const context = ec.createContext({ onReport, verify: true });
    const error = errorWithFault(fault, () => ec.withContext(context, () => ec.solve(a, b)));
    expect(reports).toEqual([error.report]);
    expect(
      at(
        withFault(fault, () => ec.solve(a, b, { context, verify: false })),
        0,
        0,
      )[0],
    ).toBe(9);
    expect(ec.det(a, { context })).toBe(ec.det(a, { verify: false }));
    expect(ec.eigh(h, { context, b: h, vectors: false }).values.shape).toEqual([6]);
    expect(() => ec.createContext({ verify: 1 })).toThrow(/verify must be true or false/);
  });

  it('is refused where there is no test', () => {
    const verify = true;
    for (const name of 'det slogdet matrixRank expm transpose diag trace toRows'.split(' ')) {
      expect(() => ec[name](a, { verify })).toThrow(`${name}: there is no option 'verify'`);
    }
    for (const options of [{ b: h }, { indices: [0, 1] }]) {
      expect(() => ec.eigh(h, { ...options, vectors: false, verify })).toThrow(
        /'verify' without vectors/,
      );
    }
  });

  it('judges each item of a stack alone', () => {
    const stack = { data: Float64Array.of(...a.data, ...h.data, ...a.data), shape: [3, 6, 6] };
    const info = new Int32Array(3);
    const second = { ...fault, occurrence: 2 };
    const { data } = withFault(second, () => ec.solve(stack, b, { verify: true, info }));
    expect([[...info], [0, 12, 24].map((k) => Number.isNaN(data[k]))]).toEqual([
      [0, 6, 0],
      [false, true, false],
    ]);
    expect(errorWithFault(second, () => ec.solve(stack, b, { verify: true }))).toMatchObject({
      index: 1,
    });
    const solveLater = () => ec.cholesky({ ...h, shape: [1, 6, 6] }, { verify: true }).solve(b);
    expect(errorWithFault({ ...fault, routine: 'dpotrs' }, solveLater)).toBeInstanceOf(
      ec.AccuracyError,
    );
  });

  it('tests against what was given, even if that is overwritten', () => {
    const byColumns = () => ({ ...a, data: a.data.slice(), stride: [1, 6] });
    const call = () => ec.solve(byColumns(), b, { verify: true, overwrite: true });
    expect(call()).toEqual(ec.solve(byColumns(), b));
    expect(errorWithFault(fault, call)).toBeInstanceOf(ec.AccuracyError);
  });

  it('passes over a NaN that is let through', () => {
    expect(
      ec.solve(
        [
          [1, NaN],
          [0, 1],
        ],
        [1, 1],
        { check: false, verify: true },
      )[0],
    ).toBeNaN();
  });

  // Faults stay on their own thread, so this has to go wrong by itself.
  it('catches factors that growth has spoiled, now and in a promise', async () => {
    const hard = growing(type, 60, 2);
    const { message, backwardError, bound } = thrownBy(() => ec.lu(hard, { verify: true }));
    const error = await later.lu(hard, { verify: true }).catch((reason) => reason);
    expect(error).toBeInstanceOf(ec.AccuracyError);
    expect(error).toMatchObject({
      message,
      backwardError: expect.closeTo(backwardError, 12),
      bound,
    });
    expect(await later.eig(a, { verify: true })).toEqual(ec.eig(a));
  });

  // An armed fault keeps a problem from the lanes and the plans, so this spoils their results itself.
  it.each([6, 30])('judges what a plan has made of order %i', (n) => {
    const spy = vi.spyOn(Plan.prototype, 'passItems');
    const { runOnEach } = Plan.prototype;
    const spoiler = vi.spyOn(Plan.prototype, 'runOnEach').mockImplementation(function (...args) {
      const left = runOnEach.apply(this, args);
      spy.mock.lastCall[1][3] += 1e-6;
      return left;
    });
    onTestFinished(() => [spy, spoiler].forEach((each) => each.mockRestore()));
    const given = operandsOf(type, n);
    for (const name of [
      'solve',
      'inv',
      'qr',
      'eig',
      'eigh',
      'svd',
      'pinv',
      'tall lstsq',
      'matmul',
    ]) {
      expect(() => CALLS[name][0](given, { verify: true }), name).toThrow(ec.AccuracyError);
    }
  });
});

/** Then logm is not backward stable, and verify is right to say so. */
function hasLargeRoot(a) {
  const root = ec.norm(ec.sqrtm(a, { complex: true }));
  return (root / ec.norm(a, 'max')) * root > a.shape[0] ** 2;
}

it('verify accepts the factors of ldl where L is huge and D tiny', () => {
  const graded = rows('0 1e-42 0; 1e-42 -3e-23 1e-10; 0 1e-10 0');
  const { l } = ec.ldl(graded, { precision: 'single', verify: true });
  expect(ec.norm(l, 'max')).toBeGreaterThan(1e30);
});

function refusesNothingRight(type, backend) {
  const single = type.Data === Float32Array;
  const c = { eps: type.eps, complex: type.complex, random: createRandom(type.name) };
  const exponents = single ? [0, 118, -135, -60] : [0, 1014, -1060, -500];
  const verify = true;

  // prettier-ignore
  const SOLVERS = {
    qr: (a) => [ec.qr(a, { verify }), ec.qr(a, { verify, pivoting: true, full: true })],
    svd: (a) => [ec.svd(a, { verify }), ec.svd(a, { verify, vectors: false })],
    lstsq: (a) => ec.lstsq(a, random(type, a.shape[0], 2), { verify }),
    'lstsq with a cutoff': (a) => ec.lstsq(a, a, { verify, rcond: 0.1 }),
    pinv: (a) => [ec.pinv(a, { verify }), ec.pinv(a, { verify, rcond: 0.1 })],
    nullSpace: (a) => ec.nullSpace(a, { verify }),
    matmul: (a) => ec.matmul(a, random(type, a.shape[1], 3), { verify }),
    lu: (a) => ec.lu(a, { verify }),
    polar: (a) => ec.polar(a, { verify }),
    'svd of a subset': (a) => ec.svd(a, { verify, count: 1 }),
  };
  // prettier-ignore
  const SQUARE_SOLVERS = {
    solve: (a) => [ec.solve(a, a, { verify }), ec.lu(a).solve(random(type, a.shape[0], 1), { verify })],
    inv: (a) => ec.inv(a, { verify }),
    solveTriangular: (a) => ec.solveTriangular(a, a, { verify, triangle: 'lower' }),
    eig: (a) => [ec.eig(a, { verify }), ec.eig(a, { verify, vectors: false }), ec.schur(a, { verify })],
    eigh: (a) => [true, false].map((vectors) => ec.eigh(a, { verify, vectors, triangle: 'upper' })),
    'eigh of a pair': (a) => ec.eigh(a, { verify, triangle: 'lower', b: wellConditioned(type, a.shape[0], true) }),
    cholesky: (a) => ec.cholesky(a, { verify, triangle: 'lower' }).solve(a),
    'eig of a pair': (a) => ec.eig(a, { verify, left: true, b: random(type, ...a.shape) }),
    qz: (a) => ec.qz(random(type, ...a.shape), a, { verify, sort: 'inside' }),
    ldl: (a) => ec.ldl(a, { verify, triangle: 'lower' }).solve(a),
    sqrtm: (a) => ec.sqrtm(a, { verify, complex: true }),
    logm: (a) => hasLargeRoot(a) || ec.logm(a, { verify, complex: true }),
    solveSylvester: (a) => ec.solveSylvester(a, random(type, 2, 2), random(type, a.shape[0], 2), { verify }),
    solveLyapunov: (a) => [false, true].map((discrete) => ec.solveLyapunov(a, a, { verify, discrete })),
  };

  const SIZES = [
    '2x2',
    '5x5',
    '9x4',
    '3x7',
    '19x19',
    '1x1',
    '3x3',
    '16x16',
    '34x34',
    '70x20',
    '20x70',
    '75x75',
  ];

  it.each(SIZES.slice(0, byTier(2, backend === 'builtin' ? SIZES.length : 5)))(
    'among hard matrices of %s',
    (size) => {
      const [m, n] = size.split('x').map(Number);
      const refusals = [];
      let answers = 0;
      for (const [kind, make] of Object.entries(KINDS)) {
        const matrix = make(c, m, n);
        for (const exponent of byTier(false, m * n < 100)
          ? exponents
          : [c.random.pick(exponents)]) {
          const a = build(type, m, n, (i, j) =>
            matrix
              .get(i, j)
              .map((x) => x * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1))),
          );
          for (const [name, solve] of Object.entries({
            ...SOLVERS,
            ...(m === n && SQUARE_SOLVERS),
          })) {
            try {
              solve(a);
              answers++;
            } catch (error) {
              if (!(error instanceof ec.LinalgError)) throw error;
              if (error instanceof ec.AccuracyError)
                refusals.push(`${name}, ${kind}, 2^${exponent}: ${error.message}`);
            }
          }
        }
      }
      expect(refusals).toEqual([]);
      expect(answers).toBeGreaterThan(5 * Object.keys(KINDS).length);
    },
  );
}

describeBackends(
  'verify refuses nothing right',
  (_, backend) => describe.each(TYPES)('in $name', (type) => refusesNothingRight(type, backend)),
  byTier(['builtin'], ['builtin', 'openblas']),
);
