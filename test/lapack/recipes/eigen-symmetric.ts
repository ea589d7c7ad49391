import { copyOf } from '../harness/call';
import {
  expectClose,
  expectOrthonormal,
  load,
  Matrix,
  positiveDefinite,
  run,
  store,
} from '../harness/recipe';
import { fresh, has, loadAny, ranges, tridiagonal } from '../harness/spectra';

const vectorsOf = (after) => loadAny(after, 'z', 'a');

function checkStandard(after, before) {
  if (after.jobz === 'N') return;
  const [a, z] = [loadAny(before, 'a', 'ap', 'ab'), vectorsOf(after)];
  expectOrthonormal(after, z, 10);
  expectClose(after, a.times(z), z.times(Matrix.diagonal(load(after, 'w'))));
}

function checkDefinite(after, before) {
  if (after.jobz === 'N') return;
  const [a, b] = [loadAny(before, 'a', 'ap', 'ab'), loadAny(before, 'b', 'bp', 'bb')];
  const z = vectorsOf(after);
  const zw = z.times(Matrix.diagonal(load(after, 'w')));
  if (after.itype > 1)
    expectClose(after, (after.itype === 2 ? a.times(b) : b.times(a)).times(z), zw, 10);
  else expectClose(after, a.times(z), b.times(zw));
}

function expectSimilar(call, ...matrices) {
  const [actual, expected] = matrices.map((a) =>
    load(run(fresh(call), 'syev/heev', { jobz: 'N', n: call.n, a }), 'w'),
  );
  expectClose(call, actual, expected);
}

function storeDefinite(c) {
  store(
    c,
    ['b', 'bp', 'bb'].find((name) => has(c, name)),
    positiveDefinite(c, c.n),
  );
}

/** For routines that LAPACKE cannot judge: they ask for too little workspace, or are wrong at n = 1. */
function judgedBy(family, recipe) {
  return {
    ...recipe,
    lapacke: false,
    check(after, before) {
      recipe.check(after, before);
      const other = run(copyOf(before), family);
      expectClose(after, load(after, 'w'), load(other, 'w'));
    },
  };
}

const bands = { kd: [0, 1, 2, 4], ka: [0, 1, 2, 4], kb: [0, 1, 2] };
const choices = { ...ranges, ...bands, itype: [1, 2, 3] };
const large = { n: 40, kd: 5, ka: 5, kb: 3 };
const varies = ['a', 'z'];
const standard = { choices, large, varies, check: checkStandard };
const definite = {
  choices,
  large,
  varies,
  departs: ['kb'],
  inputs: storeDefinite,
  check: checkDefinite,
};

/** The reduction of a pencil to one matrix, whose B is the Cholesky factor that `factor` gives. */
function reduction(factor) {
  return {
    choices,
    departs: ['kb'],
    inputs(c) {
      storeDefinite(c);
      factor(c);
    },
  };
}

export default {
  'syev/heev syevd/heevd syevx/heevx': { ...standard, large: { n: 70 } },
  'syevr/heevr': {
    ...standard,
    large: { n: 70 },
    // The vendors differ on whether an interval sets ISUPPZ at order 1.
    lapacke: (c) => c.n > 1 || c.range !== 'V',
    builtin: { varies: [...varies, 'isuppz'] },
  },
  'spev/hpev spevd/hpevd spevx/hpevx sbev/hbev sbevx/hbevx': standard,
  'syev_2stage/heev_2stage syevd_2stage/heevd_2stage syevx_2stage/heevx_2stage': standard,
  'syevr_2stage/heevr_2stage sbev_2stage/hbev_2stage': standard,
  'sbevd/hbevd sbevd_2stage/hbevd_2stage': judgedBy('sbev/hbev', standard),
  'sbevx_2stage/hbevx_2stage': judgedBy('sbevx/hbevx', standard),

  'sytrd_2stage/hetrd_2stage sytrd_sb2st/hetrd_hb2st': {
    choices: { ...bands, stage1: 'N' },
    large,
    check: (after, before) => expectSimilar(after, tridiagonal(after), loadAny(before, 'a', 'ab')),
  },
  'sytrd_sy2sb/hetrd_he2hb': {
    choices: { kd: [1, 2, 4] },
    large,
    departs: ['kd'],
    check: (after, before) => expectSimilar(after, load(after, 'ab'), load(before, 'a')),
  },

  'sygv/hegv sygvd/hegvd sygvx/hegvx sygv_2stage/hegv_2stage': definite,
  'spgv/hpgv spgvd/hpgvd sbgv/hbgv sbgvx/hbgvx': definite,
  // It leaves too large an il for spevx to reject.
  'spgvx/hpgvx': { ...definite, departs: ['il'] },
  'sbgvd/hbgvd': judgedBy('sbgv/hbgv', definite),

  'sygst/hegst': { ...reduction((c) => run(c, 'potrf', { a: c.b, lda: c.ldb })), large: { n: 70 } },
  'sygs2/hegs2': {
    ...reduction((c) => run(c, 'potrf', { a: c.b, lda: c.ldb })),
    check(after, before) {
      const factor = load(before, 'b');
      const u = after.uplo === 'U' ? factor : factor.adjoint();
      const [a, reduced] = [load(before, 'a'), load(after, 'a')];
      if (after.itype === 1) expectClose(after, u.adjoint().times(reduced).times(u), a);
      else expectClose(after, reduced, u.times(a).times(u.adjoint()));
    },
  },
  'spgst/hpgst': reduction((c) => run(c, 'pptrf', { ap: c.bp })),
  'sbgst/hbgst': {
    ...reduction((c) => run(c, 'pbstf', { kd: c.kb, ab: c.bb, ldab: c.ldbb })),
    check(after, before) {
      if (after.vect === 'N') return;
      const x = load(after, 'x');
      expectClose(after, x.adjoint().times(load(before, 'ab')).times(x), load(after, 'ab'));
    },
  },
  pbstf: { choices, departs: ['kd'], inputs: (c) => store(c, 'ab', positiveDefinite(c, c.n)) },
};
