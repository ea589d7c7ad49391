import {
  ensure,
  expectClose,
  expectOrthonormal,
  load,
  Matrix,
  orderOf,
  run,
  store,
  unitary,
} from '../harness/recipe';

// The first two take the path that starts with a QR or LQ factorization; the third does not.
const SHAPES = [
  { m: 90, n: 40 },
  { m: 40, n: 90 },
  { m: 60, n: 55 },
];
const DIVIDED = { n: 60 };

const INTERVAL = { vl: [0, 0.25], vu: [1.5, 100] };

const upperOrLower = (c, rows = c.n, cols = rows) =>
  Matrix.diagonal(load(c, 'd'), rows, cols).plus(
    Matrix.diagonal(load(c, 'e'), rows, cols, c.uplo === 'L' ? -1 : 1),
  );

const singularValues = (c, a) =>
  load(run(c, 'gesvd', { jobu: 'N', jobvt: 'N', m: a.rows, n: a.cols, a, s: null }), 's');

/** A V = U Σ for the singular values in `s`, with orthonormal U and V. */
function expectTriplets(call, a, u, s, vt) {
  const [left, right] = [u.block(0, 0, a.rows, s.rows), vt.block(0, 0, s.rows, a.cols).adjoint()];
  expectClose(call, a.times(right), left.times(Matrix.diagonal(s)));
  for (const q of [left, right]) expectOrthonormal(call, q);
}

/** Jacobi methods and gesvdq may leave out the vectors of negligible singular values. */
const hasFullRank = (call, s) => Math.min(...s.re) > Math.sqrt(call.eps) * Math.max(...s.re);

/** Either side alone makes A Aᴴ or Aᴴ A diagonal. A job of O puts a side in the place of A. */
function checkSvd(after, before) {
  const [a, s] = [load(before, 'a'), load(after, 's')];
  const isTall = after.m >= after.n;
  const side = (name, isInA) => (isInA ? load(after, 'a') : after[name] && load(after, name));
  const u = side('u', after.jobu === 'O' || (after.jobz === 'O' && isTall));
  const vt = side('vt', after.jobvt === 'O' || (after.jobz === 'O' && !isTall));
  if (u && vt) return expectTriplets(after, a, u, s, vt);
  if (!u && !vt) return;
  const [vectors, matrix] = u ? [u, a] : [vt.adjoint(), a.adjoint()];
  const q = vectors.block(0, 0, matrix.rows, s.rows);
  expectOrthonormal(after, q, matrix.rows / Math.max(1, s.rows));
  const shrunk = (x) => x.scaled(1 / Math.max(1, a.norm()));
  const sigma = Matrix.diagonal(s);
  expectClose(
    after,
    shrunk(matrix).times(shrunk(matrix).adjoint().times(q)),
    q.times(shrunk(sigma)).times(shrunk(sigma)),
  );
}

/** B = Q Σ Pᴴ, and the routine gives U Q, Pᴴ VT and Qᴴ C. Between two of them, Q and P cancel. */
function checkRotated(after, before) {
  const sidesOf = (call, b) => {
    const [u, vt, c] = ['u', 'vt', 'c'].map((name) => load(call, name));
    const left = [call.nru > 0 && u, call.ncc > 0 && c.adjoint()].filter(Boolean);
    return [
      ...left.map((x) => x.times(b).times(b.adjoint()).times(x.adjoint())),
      ...(call.ncvt > 0 ? left.map((x) => x.times(b).times(vt)) : []),
      ...(call.ncvt > 0 ? [vt.adjoint().times(b.adjoint()).times(b).times(vt)] : []),
    ];
  };
  const expected = sidesOf(before, upperOrLower(before));
  sidesOf(after, Matrix.diagonal(load(after, 'd'))).forEach((actual, k) =>
    expectClose(after, actual, expected[k], after.n),
  );
}

function checkDivided(after, before) {
  if (after.compq !== 'I') return;
  expectTriplets(
    after,
    upperOrLower(before),
    load(after, 'u'),
    load(after, 'd'),
    load(after, 'vt'),
  );
}

const identities = (c, ...names) =>
  names.forEach((name) => c[name] && store(c, name, Matrix.identity(c.n + 1)));

/** Fills A and TAU with gebrd's reflectors of the given order. */
function reflectorsOfGebrd(c, order) {
  const [m, n] = c.vect === 'Q' ? [order, c.k] : [c.k, order];
  const factors = run(c, 'gebrd', { m, n, a: null, lda: null });
  store(c, 'a', load(factors, 'a'));
  store(c, 'tau', load(factors, c.vect === 'Q' ? 'tauq' : 'taup'));
}

/** Cuts a unitary matrix into the blocks X11 to X22. */
function partition(c) {
  const { m, p, q } = c;
  const x = unitary(c, m);
  const blocks = {
    x11: x.block(0, 0, p, q),
    x12: x.block(0, q, p, m - q),
    x21: x.block(p, 0, m - p, q),
    x22: x.block(p, q, m - p, m - q),
  };
  for (const [name, block] of Object.entries(blocks)) {
    if (c[name]) store(c, name, block.op(c.trans ?? 'N'));
  }
}

/** U1ᴴ X11 V1 is diagonal: ones, the cosines, then zeros. */
function checkCosines(after, before) {
  const { m, p, q } = after;
  const factor = (name) => load(after, name).op(after.trans ?? 'N');
  for (const name of ['u1', 'u2', 'v1t', 'v2t'].filter((name) => after[name])) {
    expectOrthonormal(after, factor(name));
  }
  if (!after.u1 || !after.v1t) return;
  const ones = Array(Math.max(0, p + q - m)).fill(1);
  const cosines = [...ones, ...after.theta.map(Math.cos)];
  const expected = Matrix.of(p, q, (i, j) => (i === j && cosines[i]) || 0);
  const x11 = load(before, 'x11').op(after.trans ?? 'N');
  expectClose(
    after,
    factor('u1').adjoint().times(x11).times(factor('v1t').adjoint()),
    expected,
    10,
  );
}

const PARTITIONS = { m: [0, 1, 2, 4, 7, 9], p: [0, 1, 2, 3, 5], q: [0, 1, 2, 3, 5] };
const TOLERANCES = { tola: (c) => 100 * c.eps, tolb: (c) => 100 * c.eps };

/** Square factors end with a basis that depends on the way taken. */
const anyComplement = {
  lapacke: (c) => c.m === c.n || ![c.jobz, c.jobu, c.jobvt].includes('A'),
  check(after, before) {
    checkSvd(after, before);
    for (const name of ['u', 'vt'].filter((side) => after[side]))
      expectOrthonormal(after, load(after, name));
    expectClose(after, load(after, 's').norm(), load(before, 'a').norm(), 2);
  },
};

function checkReduction(after, before) {
  const k = Math.min(after.m, after.n);
  const form = (vect, m, n, other, tau) =>
    load(
      run(after, 'orgbr/ungbr', { vect, m, n, k: other, a: load(after, 'a'), tau: after[tau] }),
      'a',
    );
  const [q, ph] = [form('Q', after.m, k, after.n, 'tauq'), form('P', k, after.n, after.m, 'taup')];
  const b = upperOrLower({ ...after, uplo: after.m < after.n ? 'L' : 'U' }, k);
  expectClose(after, q.times(b).times(ph), load(before, 'a'));
}

/** Singular vectors have free phases, and turn far when two values are close. */
const vectorsIn = (...names) => ({ phases: names, sensitive: names });

/** The values come with a factor, which is 1 unless they are near an end of the range. */
const JACOBI_SCALES = ['a', 'sva', 'work', 'rwork', 'iwork', 'u', 'v'];

const wholeSvd = {
  ...vectorsIn('a', 'u', 'vt'),
  check: checkSvd,
  large: SHAPES,
  builtin: anyComplement,
};

export default {
  gesvd: wholeSvd,
  // Of a square matrix, it is U that takes the place of A.
  gesdd: { ...wholeSvd, large: [...SHAPES, { m: 12, n: 12, jobz: 'O' }] },
  gesvdx: { choices: INTERVAL, ...vectorsIn('u', 'vt'), check: checkSvd, large: SHAPES[0] },
  gesvdq: {
    departs: ['jobu'],
    // LAPACKE's workspace query overruns its stack.
    lapacke: false,
    large: SHAPES[0],
    check(after, before) {
      const [a, s] = [load(before, 'a'), load(after, 's')];
      expectClose(after, s, singularValues(before, a));
      if (after.jobu === 'N' || after.jobv === 'N' || !hasFullRank(after, s)) return;
      expectTriplets(after, a, load(after, 'u'), s, load(after, 'v'));
    },
  },
  gejsv: {
    rescaled: JACOBI_SCALES,
    departs: ['ldu', 'ldv'],
    // LAPACKE's complex workspaces are too small.
    lapacke: false,
    large: SHAPES[0],
    check(after, before) {
      const [scale, divisor] = after.work ?? after.rwork;
      const [a, s] = [load(before, 'a'), load(after, 'sva').scaled(scale / divisor)];
      expectClose(after, s, singularValues(before, a));
      if (!'UF'.includes(after.jobu) || !'VJ'.includes(after.jobv) || !hasFullRank(after, s))
        return;
      expectTriplets(after, a, load(after, 'u'), s, load(after, 'v').adjoint());
    },
  },
  gesvj: {
    rescaled: JACOBI_SCALES,
    inputs(c) {
      const isKept = (i, j) => c.joba === 'G' || (c.joba === 'U' ? i <= j : i >= j);
      store(c, 'a', load(c, 'a').where(isKept));
      (c.work ?? c.rwork)[0] = 4;
    },
    // LAPACKE's STAT stands for the workspace, so the tolerance would not reach it.
    lapacke: false,
    large: { m: 70, n: 66 },
    check(after, before) {
      const [a, s] = [load(before, 'a'), load(after, 'sva').scaled((after.work ?? after.rwork)[0])];
      expectClose(after, s, singularValues(before, a));
      if (after.jobu === 'N' || 'AN'.includes(after.jobv) || !hasFullRank(after, s)) return;
      // The vendors leave a single column unnormalized.
      if (after.jobu === 'C' && after.n === 1) return;
      expectTriplets(after, a, load(after, 'a'), s, load(after, 'v').adjoint());
    },
  },
  'ggsvd3 ggsvd': { phases: ['a', 'b', 'u', 'v', 'q'] },
  'ggsvp3 ggsvp': { choices: TOLERANCES },
  tgsja: {
    departs: ['k', 'l'],
    choices: TOLERANCES,
    // The ranks that a random pair has.
    when: (c) => c.l === Math.min(c.p, c.n) && c.k === Math.min(c.m, c.n - c.l),
    inputs: (c) =>
      run(c, 'ggsvp3', {
        jobu: 'N',
        jobv: 'N',
        jobq: 'N',
        k: null,
        l: null,
        u: null,
        v: null,
        q: null,
      }),
  },

  gebrd: {
    large: [
      { m: 140, n: 135 },
      { m: 135, n: 140 },
    ],
    sensitive: ['a', 'd', 'e', 'tauq', 'taup'],
    check: checkReduction,
  },
  gebd2: {
    check(after, before) {
      const expected = run(before, 'gebrd', { a: before.a.slice() });
      for (const name of ['a', 'd', 'e', 'tauq', 'taup']) {
        expectClose(after, load(after, name), load(expected, name));
      }
    },
  },
  gbbrd: { choices: { kl: [0, 1, 2, 4], ku: [0, 1, 3], ncc: [0, 2] } },
  'orgbr/ungbr': { inputs: (c) => reflectorsOfGebrd(c, c.vect === 'Q' ? c.m : c.n) },
  'ormbr/unmbr': { inputs: (c) => reflectorsOfGebrd(c, orderOf(c)) },
  bdsqr: {
    choices: { ncvt: [0, 3], nru: [0, 2], ncc: [0, 1] },
    large: DIVIDED,
    check: checkRotated,
    builtin: vectorsIn('vt', 'u', 'c'),
  },
  bdsdc: {
    large: DIVIDED,
    check: checkDivided,
    // Only some of its entries are set.
    varies: ['iq'],
    builtin: { choices: { compq: 'NI' }, ...vectorsIn('u', 'vt') },
  },
  bdsvdx: { choices: INTERVAL, large: DIVIDED },
  lasq1: {
    large: DIVIDED,
    check: (after, before) =>
      expectClose(after, load(after, 'd'), singularValues(before, upperOrLower(before))),
  },
  lasdq: {
    departs: ['ldvt', 'ldc'],
    choices: {
      sqre: [0, 1],
      ncvt: (c) => c.n + (c.uplo === 'U' ? c.sqre : 0),
      nru: (c) => c.n + (c.uplo === 'L' ? c.sqre : 0),
    },
    inputs: (c) => identities(c, 'u', 'vt'),
    check(after, before) {
      const b = upperOrLower(before, before.nru, before.ncvt);
      expectTriplets(after, b, load(after, 'u'), load(after, 'd'), load(after, 'vt'));
    },
  },
  lasd0: {
    departs: ['sqre'],
    choices: { sqre: [0, 1], smlsiz: [3, 4, 25] },
    large: DIVIDED,
    inputs: (c) => identities(c, 'u', 'vt'),
    check(after, before) {
      const b = upperOrLower(before, before.n, before.n + before.sqre);
      expectTriplets(after, b, load(after, 'u'), load(after, 'd'), load(after, 'vt'));
    },
  },
  lalsd: {
    departs: ['uplo'],
    choices: { smlsiz: [3, 4, 25], rcond: [2 ** -16] },
    large: DIVIDED,
    inputs: (c) => c.d.forEach((d, i) => (c.d[i] = d + 3)),
    check(after, before) {
      ensure(after.rank[0] === after.n, `the rank is ${after.rank}`);
      expectClose(after, upperOrLower(before).times(load(after, 'b')), load(before, 'b'), 4);
    },
  },
  lasrt: { large: { n: 100 } },

  'orcsd/uncsd orcsd2by1/uncsd2by1': {
    choices: PARTITIONS,
    departs: ['trans'],
    inputs: partition,
    varies: ['u1', 'u2', 'v1t', 'v2t'],
    check: checkCosines,
  },
  'orbdb/unbdb': { choices: PARTITIONS, departs: ['trans'], inputs: partition },
  bbcsd: {
    choices: PARTITIONS,
    inputs(c) {
      for (const angles of [c.theta, c.phi]) angles.forEach((x, i) => (angles[i] = 0.8 + x / 2));
    },
  },
};
