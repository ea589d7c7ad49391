// Symmetric and Hermitian systems that need not be definite.
import { leaf, tree } from './tree';

function treesOf(kind: 'sy' | 'he') {
  const factor = leaf(`${kind}trf`);
  const solve = leaf(`${kind}trs`);
  return {
    [`${kind}trf`]: factor,
    [`${kind}trs`]: solve,
    [`${kind}con`]: leaf(`${kind}con`),
    [`${kind}sv`]: tree(`${kind}sv`, (frame, uplo, n, nrhs, a, ipiv, b) =>
      frame.unlessFailed(factor(frame, uplo, n, a, ipiv), () =>
        solve(frame, uplo, n, nrhs, a, ipiv, b),
      ),
    ),
  };
}

export const INDEFINITE_TREES = { ...treesOf('sy'), ...treesOf('he') };
