import { ldl, logm, polar, solveLyapunov, solveRiccati, solveSylvester } from './equations';
import { sqrtm, sysv, trsyl } from './equations';
import { gges, ggev } from './pencils';
import { anyCondition, each, factorization, fit, gees, geev, hermitian } from './solvers';
import { singularValues, stackedEigen, stackedQr, stackedSvd } from './solvers';
import { stein } from './subsets';

/** The solvers of each area, and which matrices they take. */
export const AREAS = {
  QR: {
    takes: 'any',
    solvers: { ...each(factorization, 'geqrf', 'geqrfp', 'gelqf', 'geqp3'), stackedQr },
  },
  'least squares': {
    takes: 'any',
    solvers: each((family) => anyCondition(fit(family)), 'gelsy', 'gelss', 'gelsd'),
  },
  SVD: {
    takes: 'any',
    solvers: { ...each(singularValues, 'gesvd', 'gesdd', 'gesvdx'), stackedSvd },
  },
  eigh: {
    takes: 'hermitian',
    solvers: {
      ...each(hermitian, 'syev', 'syevd', 'syevx', 'syevr'),
      stein,
      stackedEigh: stackedEigen('eigh', { triangle: 'lower' }),
    },
  },
  eig: { takes: 'square', solvers: { geev, gees, stackedEig: stackedEigen('eig') } },
  pencils: { takes: 'square', solvers: { gges, ggev } },
  indefinite: { takes: 'hermitian', solvers: { ldl, sysv } },
  equations: { takes: 'square', solvers: { trsyl, solveSylvester, solveLyapunov, solveRiccati } },
  functions: { takes: 'square', solvers: { sqrtm, logm, polar } },
};
