import { expectClose, load, store, wellConditioned } from '../harness/recipe';

const TALL = { m: 140, n: 70, nrhs: 3 };
const WIDE = { m: 60, n: 135, nrhs: 2 };

const inputs = (c) => store(c, 'a', wellConditioned(c, c.m, c.n));

/** The residual is orthogonal to the columns of op(A). */
function check(after, before) {
  const a = load(before, 'a').op(before.trans ?? 'N');
  const x = load(after, 'b').block(0, 0, a.cols, before.nrhs);
  const scaled = a.adjoint().scaled(1 / a.norm());
  expectClose(after, scaled.times(a.times(x)), scaled.times(load(before, 'b')));
}

const fullRank = { inputs, check, large: [TALL, WIDE] };
const anyRank = { ...fullRank, choices: { rcond: [2 ** -16] } };

export default {
  'gels gelst getsls': fullRank,
  gelsy: {
    ...anyRank,
    // Columns of nearly equal norm may be taken in either order.
    builtin: { varies: ['a', 'jpvt'] },
    inputs(c) {
      inputs(c);
      c.jpvt.forEach((_, j) => (c.jpvt[j] = Number(c.random.below(4) === 0)));
    },
  },
  gelss: { ...anyRank, varies: ['a'] },
  gelsd: anyRank,
  'gglse ggglm': {},
};
