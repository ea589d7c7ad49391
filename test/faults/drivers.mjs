// Faults above the kernels: in the drivers, guards, plans and everyday functions. table.mjs explains
// the notation.
import { accuracy, recipes, tests } from './suites.mjs';

const OWN = 'lib/lapack/own';

export const DRIVERS = {
  'copies for WebAssembly': {
    tests: [tests('wasm/engine', 'cross once|survive a getter|any point|stack has')],
    [`${OWN}/stay.ts`]: {
      'operands cross at each step': '«admitOperands(call); →»',
      'a driver that fails gives back its copies': 'end(mark, «hasSucceeded → true»)',
    },
    'lib/backend/wasm/door.ts': {
      'a call that is cut short keeps its blocks': 'this.stackTop); «wasm.reset(); →»',
    },
    'lib/linalg/engine/small.ts': {
      'the tray is trusted after another call': '«use !== trayUses → false»',
    },
  },

  'LU driver': {
    tests: [tests('drivers/factorizations', 'precision .?z.? ge')],
    [`${OWN}/lu.ts`]: {
      'a zero pivot is counted within the trailing block': 'trailing && «trailing + k → trailing»',
    },
    [`${OWN}/frame.ts`]: {
      'a singular system is solved all the same': 'return «failure && !this.unchecked → false» ?',
    },
  },

  'least squares driver': {
    tests: [recipes('zgels[ysd]?'), accuracy('least squares', 'small', 'z')],
    [`${OWN}/least-squares.ts`]: {
      'gels fits a wide matrix with more than the shortest x':
        '«clearRows(frame, k, length, nrhs, b); →»',
      'gelsy gives a basic solution, not the shortest': '«clearRows(frame, rank, n, nrhs, b); →»',
      'gelss keeps negligible values': 'valueAt(rank) > «negligible → 0»',
      'the solution misses the scale of A': '«ofB - ofA → ofB» : ofB',
    },
  },

  'eigh driver': {
    tests: [recipes('zhe(gv|evx)'), accuracy('eigh', 'small', 'z')],
    [`${OWN}/pencils.ts`]: {
      'a pencil of type 3 is turned back as type 2': "(uplo === 'U') === («itype === 3 → false»)",
    },
    [`${OWN}/symmetric.ts`]: {
      'selected values are not scaled back': "«scale(frame, exponent, 'G', count, 1, found.w); →»",
    },
  },

  'SVD driver': {
    tests: [recipes('zges(vd|dd)')],
    [`${OWN}/svd.ts`]: {
      'a full basis ends in zeros': 'n - cols, «true → false», x.at(rows, cols)',
      'a square A is overwritten by the wrong side': "«m >= n → m > n» ? ['O', 'S']",
    },
  },

  'eig driver': {
    tests: [recipes('[dz]gee[sv]'), accuracy('eig', 'small', 'd')],
    [`${OWN}/schur.ts`]: {
      'vectors that balancing spoiled are kept':
        'if (!spare || «!isUneven(frame, balancing) → true»)',
    },
    'native/kernels/lapack/schur/reordering.h': {
      'sorting stops a row short': 'while («row > target → row > target + 1»)',
    },
  },

  guards: {
    tests: [recipes('d(gels[dy]?|syev|gesvd|geqp3|trtrs|ormqr)', 'exceptions')],
    'lib/lapack/call/guards.ts': {
      'an ill-posed problem is attempted': 'if («exceptional && signature.illPosed → false»)',
      'a bad right-hand side is solved as zeros': '«restoreBadColumns?.(); →»',
      'a lost NaN is not put back': 'if («mustShow → false» && info === 0',
    },
  },

  'everyday functions': {
    tests: [
      tests('linalg/everyday', 'builtin in .?z|eig with b'),
      tests('linalg/checks', 'builtin'),
    ],
    'lib/linalg/rank.ts': {
      'the cutoff of a rank is not relative': 'a.rows, a.columns) * «size(0) → 1»',
    },
    'lib/linalg/eigen.ts': {
      'an imaginary part is not divided by β': '(im * cos - re * sin) / «size → 1»',
    },
    'lib/linalg/hermitian.ts': {
      'an asymmetric matrix is accepted': 'if («!triangle → false») checkHermitian',
    },
  },

  'matrix functions': {
    tests: [tests('linalg/functions')],
    'lib/linalg/logarithm.ts': {
      'the approximant is used beyond its reach': 'const isDone = «isWithinReach(job, r) → true»',
    },
    'lib/linalg/square-root.ts': {
      'a null space is left in': '(«mayBeSingular → false» &&',
    },
  },

  'matrix equations': {
    tests: [tests('linalg/equations')],
    'lib/linalg/riccati.ts': {
      'an eigenvalue on the boundary is let through':
        'distanceToSingular(complex, shifted, size) > «2 * EPSILON → -1»',
    },
    'native/kernels/lapack/schur/sylvester.cc': {
      'a discrete equation forgets the columns that are solved':
        '«if (discrete_) addInLoop(1, x_, b_, xb_, rows, cols, cols); →»',
    },
  },

  'subsets and pencils': {
    tests: [tests('linalg/spectra')],
    'native/kernels/lapack/symmetric/inverse_iteration.cc': {
      'a cluster is not kept orthogonal': 'pass < 3 && «others.cols > 0 → false»',
    },
    'native/kernels/lapack/pencil/sweep.cc': {
      'an infinite eigenvalue is not split off':
        '«clearToTheLeft(last, last - 1); → h(last, last - 1) = 0;»',
    },
    'native/kernels/lapack/solve/indefinite.cc': {
      'a panel misses an interchange': '«std::swap(l_(one, j), l_(other, j)); →»',
    },
  },

  'second attempts': {
    tests: [tests('linalg/finite-hazards', "in '?d\\b"), tests('linalg/exponential', "in '?d\\b")],
    'lib/linalg/elimination.ts': {
      'columns stay interchanged': "«job.step('laswp', x.columns, x, 1, n, columns, -1); →»",
    },
    'lib/linalg/determinant.ts': {
      'a pivot that underflowed is believed': '(«growth > 0 || hasUnderflowed → growth > 0»)',
    },
    'lib/linalg/even-fit.ts': {
      'a deficient fit is scaled': 'if («!hasFullRank(job, factors) → false»)',
    },
    'lib/linalg/squaring.ts': {
      'squarings are only counted': 'if («cancelled > 0 → false»)',
    },
  },

  verify: {
    tests: [tests('linalg/verify', "^verify on builtin in '?d\\b|^verify (sees|judges)")],
    'lib/linalg/engine/stacked.ts': {
      "a plan's results are trusted": 'if («isTested → false») verifyResult',
    },
    'lib/linalg/engine/columns.ts': {
      'a large column hides a small one':
        'Math.max(«size → first.logSizes[0]», second.logSizes[j])',
    },
    'lib/linalg/svd.ts': {
      "U's last columns are not looked at":
        "middle, right)); «judge.expectOrthonormal('U', left); →»",
    },
  },

  gate: {
    tests: [
      tests('linalg/checks', 'builtin'),
      tests('stacks/agreement', '^(solve|eig|lstsq|matmul) '),
    ],
    'lib/linalg/engine/gate.ts': {
      'only the first result is checked':
        'for (const matrix of «matricesIn(result) → matricesIn(result).slice(0, 1)»)',
      'an infinite result is let out': 'if («!result.unbounded → false»)',
    },
    'native/consistent/replay.cc': {
      "a plan's results are not checked": 'if («!isFinite(workspace, bytes) → false»)',
      'extreme operands are replayed unscaled':
        'if («isOrdinary(largest) → std::isfinite(largest)»)',
    },
  },

  tracing: {
    tests: [
      tests('tracing/labels'),
      tests('tracing/blas', 'tells|hears|d(gbmv|spr|trsm)'),
      tests('tracing/environment', 'every kind|library'),
    ],
    'lib/catalog/blas-regions.ts': {
      'a row-major triangle is not turned': 'new Region(cols, rows, «above → below», below)',
      'an output is read although beta is zero':
        "return «!isZero(/^tr.m$/.test(family) ? 'alpha' : 'beta') → true»;",
    },
    'lib/checking/caller.ts': {
      "a library's line is taken for the user's":
        '=> «!/[\\\\/]node_modules[\\\\/]/.test(file) → true»)',
    },
    'lib/checking/context.ts': {
      'a labelled context inherits nothing': '«label === undefined → true» ? undefined : outer',
    },
    'lib/linalg/engine/warnings.ts': {
      'the context hears what only the trace asked for': "«told === 'all' → true» ? reports",
    },
  },

  plans: {
    tests: [
      tests('stacks/agreement', '^(solve|eigh|pinv|lstsq) '),
      tests('linalg/decompositions', 'builtin'),
    ],
    'lib/linalg/engine/plans.ts': {
      'a plan for one cutoff serves another': 'memo.set(4, «rcond ?? -1 → -1»)',
    },
    'native/consistent/replay.cc': {
      'a step that fails is passed over': 'if («*value != 0 → false») verdict',
    },
  },
};
