// Linear systems with a symmetric or Hermitian indefinite matrix.
import { ensure, load, Matrix, run } from '../harness/recipe';
import {
  condition,
  driver,
  equilibration,
  expertDriver,
  factorization,
  inversion,
  matrixFor,
  refinement,
  setFactors,
  solver,
} from '../harness/systems';

const large = { n: 70, nrhs: 3 };

const twoStage = {
  choices: { ltb: (c) => c.n * c.random.pick([4, 7, 10, 200]) },
  large: { ...large, ltb: 70 * 50 },
  // The diagonal blocks of A are left as the reduction had them.
  varies: ['a'],
};

function checkEvenRows(after) {
  const scales = Matrix.diagonal(load(after, 's'));
  const scaled = scales.times(after.matrix).times(scales);
  for (let i = 0; i < after.n; i++) {
    const norm = scaled.block(i, 0, 1, after.n).norm();
    ensure(norm > 1 / 16 && norm < 16, `row ${i + 1} has the norm ${norm}`);
  }
}

export default {
  'sysv hesv sysv_rook hesv_rook sysv_rk hesv_rk sysv_aa hesv_aa': { ...driver, large },
  'sysv_aa_2stage hesv_aa_2stage': { ...driver, ...twoStage },
  'sytrf_aa_2stage hetrf_aa_2stage': { ...factorization, ...twoStage },
  'sytrs_aa_2stage hetrs_aa_2stage': {
    ...solver,
    ...twoStage,
    inputs(c) {
      c.matrix = matrixFor(c);
      c.a.set(run(c, c.family.replace('trs', 'trf'), { a: c.matrix, lda: c.lda }).a);
    },
  },
  'sysvx hesvx': { ...expertDriver, large },
  'sytrf hetrf sytrf_rook hetrf_rook sytrf_rk hetrf_rk sytrf_aa hetrf_aa': {
    ...factorization,
    large,
  },
  'sytrs hetrs sytrs2 hetrs2 sytrs_rook hetrs_rook sytrs_3 hetrs_3 sytrs_aa hetrs_aa': solver,
  'sytri hetri sytri_rook hetri_rook sytri_3 hetri_3': inversion,
  'sytri2 hetri2': { ...inversion, large },
  // LAPACKE's workspace for these is too small.
  'sytri2x hetri2x': { ...inversion, lapacke: false, departs: ['nb'] },
  // Netlib's complex sycon climbs by the transpose in place of the adjoint, so to another estimate.
  sycon: { ...condition, builtin: { lapacke: (c) => !c.complex } },
  'hecon sycon_rook hecon_rook sycon_3 hecon_3': condition,
  syequb: equilibration,
  heequb: { ...equilibration, check: checkEvenRows },
  syconv: {
    inputs(c) {
      setFactors(c);
      if (c.way === 'R') run(c, 'syconv', { way: 'C' });
    },
  },

  'spsv hpsv': driver,
  'spsvx hpsvx': expertDriver,
  'sytf2 hetf2 sptrf hptrf': factorization,
  'sptrs hptrs': solver,
  'sptri hptri': inversion,
  'spcon hpcon': condition,
  'syrfs herfs sprfs hprfs': refinement,
};
