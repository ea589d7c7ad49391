// Triangular solves, inverses, and condition estimates.
import { leaf, tree } from './tree';

export const trtrs = leaf('trtrs');
const trtri = leaf('trtri');
const lauum = leaf('lauum');

const getri = tree('getri', (frame, n, a, ipiv) => {
  const zeroPivot = trtri(frame, 'U', 'N', n, a);
  return zeroPivot || frame.run('getri_finish', n, a, ipiv);
});

const potri = tree(
  'potri',
  (frame, uplo, n, a) => trtri(frame, uplo, 'N', n, a) || lauum(frame, uplo, n, a),
);

export const INVERSE_TREES = {
  ...{ trtrs, trtri, getri, potri, trcon: leaf('trcon'), tpcon: leaf('tpcon') },
  ...{ getf2: leaf('getf2'), potf2: leaf('potf2'), gecon: leaf('gecon'), pocon: leaf('pocon') },
};
