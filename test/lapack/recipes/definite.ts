// Linear systems with a positive definite or semidefinite matrix.
import { expectClose, load, Matrix, randomMatrix, run } from '../harness/recipe';
import {
  condition,
  driver,
  equilibration,
  expertDriver,
  factorization,
  inversion,
  matrixFor,
  refinement,
  setMatrix,
  solver,
} from '../harness/systems';

const large = { n: 70, nrhs: 3 };
const choices = { kd: [0, 1, 2, 5] };
const wide = { n: 100, kd: 70, nrhs: 2 };

function setRectangular(c) {
  run(c, 'trttf', { a: matrixFor(c), arf: c.a });
}

export default {
  posv: { ...driver, large },
  'dsposv zcposv': { ...driver, varies: ['iter'], large },
  posvx: { ...expertDriver, large },
  'potrf potrf2 potf2': { ...factorization, large },
  potri: { ...inversion, large },

  'ppsv ptsv': driver,
  'ppsvx ptsvx': expertDriver,
  'pptrf pttrf': factorization,
  'potrs pptrs pttrs': solver,
  pptri: inversion,
  'pocon ppcon ptcon': condition,
  'porfs pprfs ptrfs': refinement,
  'poequ poequb ppequ': equilibration,

  pbsv: { ...driver, choices, large: wide },
  pbsvx: { ...expertDriver, choices, large: wide },
  pbtrf: { ...factorization, choices, large: wide },
  pbtrs: { ...solver, choices },
  pbcon: { ...condition, choices },
  pbrfs: { ...refinement, choices },
  pbequ: { ...equilibration, choices },

  pftrf: { inputs: setRectangular },
  'pftrs pftri': {
    inputs(c) {
      setRectangular(c);
      run(c, 'pftrf');
    },
  },

  pstrf: {
    choices: { tol: [-1, 1e-3] },
    large,
    mayFail: true,
    inputs(c) {
      if (c.tol < 0 || c.n > 9) return setMatrix(c);
      const half = randomMatrix(c, c.n, Math.ceil(c.n / 2));
      setMatrix(c, half.times(half.adjoint()));
    },
    check(c) {
      const u = load(c, 'a').where((i, j) => i <= j);
      const permuted = Matrix.of(c.n, c.n, (i, j) => c.matrix.get(c.piv[i] - 1, c.piv[j] - 1));
      expectClose(c, u.adjoint().times(u), permuted);
    },
  },
};
