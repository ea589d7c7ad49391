import { expectClose, load, Matrix } from '../harness/recipe';

const scalar = (value) => (value instanceof Matrix ? value.get(0, 0) : value);

/** I - τ v vᴴ. */
function reflector(v, tau) {
  return Matrix.identity(v.rows).minus(v.times(v.adjoint()).scaled(scalar(tau)));
}

/** (first, x), for a strided x. */
function column(first, x) {
  return Matrix.of(x.cols + 1, 1, (i) => (i === 0 ? scalar(first) : x.get(0, i - 1)));
}

export default {
  'larfg larfgp': {
    check(after, before) {
      const h = reflector(column(1, load(after, 'x')), load(after, 'tau'));
      const image = h.adjoint().times(column(load(before, 'alpha'), load(before, 'x')));
      expectClose(after, image, load(after, 'alpha').block(0, 0, after.n, 1));
    },
  },
  'larf larfx': {
    // LAPACKE's larfx leaves the workspace to its caller.
    lapacke: false,
    large: { m: 12, n: 11 },
    check(after, before) {
      const [v, c] = [load(before, 'v'), load(before, 'c')];
      const h = reflector(after.family === 'larf' ? v.transpose() : v, before.tau);
      expectClose(after, load(after, 'c'), after.side === 'L' ? h.times(c) : c.times(h));
    },
  },
  'larft larfb': {},
};
