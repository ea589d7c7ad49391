// Linear systems with a general matrix in full, band or tridiagonal storage.
import {
  condition,
  driver,
  equilibration,
  expertDriver,
  factorization,
  inversion,
  refinement,
  solver,
} from '../harness/systems';

const blocked = { n: 70, nrhs: 3 };
const choices = { kl: [0, 1, 2, 4], ku: [0, 1, 3] };
const wide = { n: 110, kl: 40, ku: 70, nrhs: 2 };
// An empty row or column is reported, and a band may well have one.
const squareBand = { choices: { ...choices, n: (c) => c.m } };

export default {
  // OpenBLAS, under LAPACKE, does not factor A when there is nothing to solve.
  gesv: { ...driver, large: blocked, when: (c) => c.nrhs > 0 },
  'dsgesv zcgesv': { ...driver, varies: ['iter'], large: blocked },
  gesvx: { ...expertDriver, large: blocked },
  'getrf getrf2 getf2': { ...factorization, large: { m: 80, n: 70 } },
  getrs: solver,
  getri: { ...inversion, large: { n: 70 } },
  'gecon gtcon': condition,
  'gerfs gtrfs': refinement,
  'geequ geequb': equilibration,

  gbsv: { ...driver, choices, large: wide },
  gbsvx: { ...expertDriver, choices, large: wide },
  gbtrf: { ...factorization, choices, large: { ...wide, m: 110 } },
  gbtrs: { ...solver, choices },
  gbcon: { ...condition, choices },
  gbrfs: { ...refinement, choices },
  'gbequ gbequb': { ...equilibration, ...squareBand },

  gtsv: driver,
  gtsvx: expertDriver,
  gttrf: factorization,
  gttrs: solver,
};
