// Triangular and band solves, inverses, and the condition estimate.
import { leaf, tree } from './tree';

export const trtrs = leaf('trtrs');
const trtri = leaf('trtri');
const lauum = leaf('lauum');
const gbtrf = leaf('gbtrf');
const gbtrs = leaf('gbtrs');

const getri = tree('getri', (frame, n, a, ipiv) => {
  const zeroPivot = trtri(frame, 'U', 'N', n, a);
  return zeroPivot || frame.run('getri_finish', n, a, ipiv);
});

const potri = tree(
  'potri',
  (frame, uplo, n, a) => trtri(frame, uplo, 'N', n, a) || lauum(frame, uplo, n, a),
);

const gbsv = tree('gbsv', (frame, n, kl, ku, nrhs, ab, ipiv, b) => {
  const zeroPivot = gbtrf(frame, n, n, kl, ku, ab, ipiv);
  return zeroPivot && !frame.unchecked
    ? zeroPivot
    : gbtrs(frame, 'N', n, kl, ku, nrhs, ab, ipiv, b);
});

export const INVERSE_TREES = {
  ...{ trtrs, trtri, getri, potri, gbtrf, gbtrs, gbsv },
  ...{ getf2: leaf('getf2'), potf2: leaf('potf2'), gecon: leaf('gecon'), pocon: leaf('pocon') },
};
