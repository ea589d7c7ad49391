import { leastSquaresProblem } from '../harness/least-squares';
import { ensure, expectClose, load, store } from '../harness/recipe';

const TALL = { m: 140, n: 70, nrhs: 3 };
const WIDE = { m: 60, n: 135, nrhs: 2 };

function setProblem(c, rank) {
  const trans = c.trans ?? 'N';
  const [m, n] = trans === 'N' ? [c.m, c.n] : [c.n, c.m];
  c.problem = leastSquaresProblem(c, m, n, rank, c.nrhs);
  store(c, 'a', c.problem.a.op(trans));
  store(c, 'b', c.problem.b);
}

function check(after) {
  const { x, b, residual, rank } = after.problem;
  const [both, [m, n]] = [load(after, 'b'), [b.rows, x.rows]];
  expectClose(after, both.block(0, 0, n, x.cols), x, Math.max(1, m / n));
  if (after.rank) ensure(after.rank[0] === rank, `the rank is ${after.rank}, not ${rank}`);
  // Below the solution lies the residual, in another basis.
  if (rank < n || !/^gelst?$/.test(after.family)) return;
  expectClose(after, both.block(n, 0, m - n, x.cols).norm(), residual.norm(), m);
}

const fullRank = { inputs: (c) => setProblem(c, Math.min(c.m, c.n)), check, large: [TALL, WIDE] };

const anyRank = {
  ...fullRank,
  choices: { rcond: [2 ** -12] },
  inputs(c) {
    const most = Math.min(c.m, c.n);
    setProblem(c, c.random.pick([most, Math.ceil(most / 2)]));
  },
};

export default {
  'gels gelst getsls': fullRank,
  gelsy: {
    ...anyRank,
    // Columns of nearly equal norm may be taken in either order.
    builtin: { varies: ['a', 'jpvt'] },
    inputs(c) {
      const most = Math.min(c.m, c.n);
      // Columns that must come first could hide the rank.
      if (c.m < c.n || c.random.below(2)) {
        c.jpvt.fill(0);
        return anyRank.inputs(c);
      }
      setProblem(c, most);
      c.jpvt.forEach((_, j) => (c.jpvt[j] = Number(c.random.below(4) === 0)));
    },
  },
  gelss: { ...anyRank, varies: ['a'] },
  gelsd: anyRank,
  'gglse ggglm': {},
};
