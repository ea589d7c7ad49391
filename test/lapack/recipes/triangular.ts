// Triangular matrices.
import { expectClose, load, Matrix, run } from '../harness/recipe';
import {
  condition,
  inversion,
  matrixFor,
  oneNorm,
  refinement,
  setMatrix,
  solver,
} from '../harness/systems';

const choices = { kd: [0, 1, 2, 5] };

const scaledSolver = {
  choices,
  inputs(c) {
    setMatrix(c);
    const offDiagonal = c.matrix.where((i, j) => i !== j);
    c.cnorm.forEach((_, j) => (c.cnorm[j] = 2 * oneNorm(offDiagonal.block(0, j, c.n, 1))));
  },
  check(after, before) {
    const scaled = load(before, 'x').times(Matrix.diagonal(load(after, 'scale')));
    expectClose(after, after.matrix.op(after.trans).times(load(after, 'x')), scaled);
  },
};

export default {
  // OpenBLAS has a letter R of its own.
  trtrs: { ...solver, departs: ['trans'], large: { n: 70, nrhs: 5 } },
  'tptrs tbtrs': { ...solver, choices },
  trtri: { ...inversion, large: { n: 70 } },
  tptri: inversion,
  tftri: { inputs: (c) => run(c, 'trttf', { a: matrixFor(c), arf: c.a }) },
  'trcon tpcon tbcon': { ...condition, choices },
  'trrfs tprfs tbrfs': { ...refinement, choices },
  'latrs latps latbs': scaledSolver,
  latrs3: { ...scaledSolver, large: { n: 70, nrhs: 35 } },
  lauum: {
    large: { n: 70 },
    inputs(c) {
      // The routine takes the diagonal to be real, as a Cholesky factor's is.
      setMatrix(
        c,
        matrixFor(c).map(([re, im], i, j) => (i === j ? re : [re, im])),
      );
    },
  },
};
