// Band and tridiagonal systems.
import { isComplex } from '../../catalog/precision';
import { leaf, tree } from './tree';

const gbtrf = leaf('gbtrf');
const gbtrs = leaf('gbtrs');
const pbtrf = leaf('pbtrf');
const pbtrs = leaf('pbtrs');
const pttrf = leaf('pttrf');
const pttrs = leaf('pttrs');

const gbsv = tree('gbsv', (frame, n, kl, ku, nrhs, ab, ipiv, b) =>
  frame.unlessFailed(gbtrf(frame, n, n, kl, ku, ab, ipiv), () =>
    gbtrs(frame, 'N', n, kl, ku, nrhs, ab, ipiv, b),
  ),
);

const pbsv = tree('pbsv', (frame, uplo, n, kd, nrhs, ab, b) => {
  const failure = pbtrf(frame, uplo, n, kd, ab);
  if (failure) frame.showBadPivot(ab, (failure - 1) * ab.ld + (uplo === 'U' ? kd : 0));
  return frame.unlessFailed(failure, () => pbtrs(frame, uplo, n, kd, nrhs, ab, b));
});

const ptsv = tree('ptsv', (frame, n, nrhs, d, e, b) => {
  const failure = pttrf(frame, n, d, e);
  if (failure) frame.showBadPivot(d, failure - 1);
  return frame.unlessFailed(failure, () =>
    isComplex(frame.precision)
      ? pttrs(frame, 'L', n, nrhs, d, e, b)
      : pttrs(frame, n, nrhs, d, e, b),
  );
});

export const BAND_TREES = {
  ...{ gbtrf, gbtrs, gbsv, gbcon: leaf('gbcon') },
  ...{ pbtrf, pbtrs, pbsv, pbcon: leaf('pbcon') },
  ...{ gttrf: leaf('gttrf'), gttrs: leaf('gttrs'), gtsv: leaf('gtsv'), gtcon: leaf('gtcon') },
  ...{ pttrf, pttrs, ptsv, ptcon: leaf('ptcon') },
  ...{ tbtrs: leaf('tbtrs'), tbcon: leaf('tbcon') },
};
