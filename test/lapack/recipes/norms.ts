// The norms, against their definitions on the dense matrix.
import { expectClose, load, Matrix } from '../harness/recipe';
import { loadAny } from '../harness/spectra';
import { oneNorm } from '../harness/systems';

function dense(c) {
  const beside = (name, offset) => Matrix.diagonal(load(c, name), c.n, c.n, offset);
  if (c.dl) return beside('d', 0).plus(beside('dl', -1)).plus(beside('du', 1));
  if (c.d) return beside('d', 0).plus(beside('e', -1)).plus(beside('e', -1).adjoint());
  const matrix = loadAny(c, 'a', 'ap', 'ab');
  return matrix.map((value, i, j) => (i === j && c.diag === 'U' ? 1 : value));
}

function definition(norm, matrix) {
  const { re, im } = matrix;
  if (norm === 'M') return Math.max(...re.map((x, k) => Math.hypot(x, im[k])));
  if (norm === 'X') return Math.max(...re.map(Math.abs), ...im.map(Math.abs));
  if (norm === 'F' || norm === 'E') return matrix.norm();
  return oneNorm(norm === 'I' ? matrix.transpose() : matrix);
}

export default {
  'lange langb langt lanhs lanst lanht lansy lanhe lansp lanhp lansb lanhb lantr lantp lantb': {
    lapacke: false,
    choices: { kl: [0, 1, 3], ku: [0, 2], k: [0, 1, 4] },
    check: (c) => expectClose(c, c.returned, definition(c.norm, dense(c))),
  },
};
