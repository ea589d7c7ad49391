// Linear systems with a general matrix in full, band or tridiagonal storage.
import { expectClose, load, randomMatrix, run } from '../harness/recipe';
import { loadAny } from '../harness/spectra';
import {
  condition,
  driver,
  equilibration,
  expertDriver,
  factorization,
  inversion,
  refinement,
  setMatrix,
  solver,
} from '../harness/systems';

const blocked = { n: 70, nrhs: 3 };
const choices = { kl: [0, 1, 2, 4], ku: [0, 1, 3] };
const wide = { n: 110, kl: 40, ku: 70, nrhs: 2 };
// An empty row or column is reported, and a band may well have one.
const squareBand = { choices: { ...choices, n: (c) => c.m } };

const largestOf = ({ re, im }) => Math.max(...re.map((x, k) => Math.hypot(x, im[k])));

const withGrowth = {
  ...expertDriver,
  check(after, before) {
    expertDriver.check(after, before);
    if (after.fact !== 'N') return;
    const u = loadAny(after, 'af', 'afb').where((i, j) => i <= j);
    expectClose(after, after.rpvgrw[0], largestOf(loadAny(before, 'a', 'ab')) / largestOf(u));
  },
};

export default {
  // OpenBLAS, under LAPACKE, does not factor A when there is nothing to solve.
  gesv: { ...driver, large: blocked, when: (c) => c.nrhs > 0 },
  'dsgesv zcgesv': { ...driver, varies: ['iter'], large: blocked },
  gesvx: { ...expertDriver, large: blocked },
  gesvx_growth: withGrowth,
  getc2: {
    departs: ['n', 'lda'],
    inputs: (c) => setMatrix(c),
    check(c) {
      const rhs = randomMatrix(c, c.n, 1);
      expectClose(c, c.matrix.times(load(run(c, 'gesc2', { rhs }), 'rhs')), rhs);
    },
  },
  gesc2: {
    inputs(c) {
      setMatrix(c);
      run(c, 'getc2');
    },
    check(after, before) {
      const rhs = load(before, 'rhs').scaled(after.scale[0]);
      expectClose(after, after.matrix.times(load(after, 'rhs')), rhs);
    },
  },
  'getrf getrf2 getf2': { ...factorization, large: { m: 80, n: 70 } },
  getrs: solver,
  getri: { ...inversion, large: { n: 70 } },
  'gecon gtcon': condition,
  'gerfs gtrfs': refinement,
  'geequ geequb': equilibration,

  gbsv: { ...driver, choices, large: wide },
  gbsvx: { ...expertDriver, choices, large: wide },
  gbsvx_growth: { ...withGrowth, choices },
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
