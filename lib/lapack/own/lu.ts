// LU factorization with partial pivoting, and the solves that use it.
import { strided } from '../../catalog/regions';
import { mostBytesToTry } from '../../generated/tuning';
import type { Place } from '../call/place';
import { bytesOf, recorder } from '../plan/recorder';
import { PANEL, type Frame, type Integers } from './frame';
import { plainTree, succeedsFused, type Tree } from './tree';

const from = ({ data, offset }: Integers, first: number): Integers => ({
  data,
  offset: offset + first,
});

/** Given the factors of the first k columns of an m × n block, brings the others up to date. */
function eliminate(frame: Frame, m: number, n: number, k: number, a: Place, ipiv: Integers): void {
  if (n === k) return;
  const right = a.at(0, k);
  frame.run('laswp', n - k, right, 1, k, ipiv, 1);
  frame.run('trsm', 'L', 'L', 'N', 'U', k, n - k, 1, a, right);
  if (m > k) frame.run('gemm', 'N', 'N', m - k, n - k, k, -1, a.at(k, 0), right, 1, a.at(k, k));
}

/** Makes some pivots count from the top of the matrix, and applies them to the columns before. */
function joinPivots(frame: Frame, first: number, end: number, a: Place, ipiv: Integers): void {
  for (let i = first; i < end; i++) ipiv.data[ipiv.offset + i] += first;
  frame.run('laswp', first, a, first + 1, end, ipiv, 1);
}

/** How many columns of this length are tried at once. */
function mostToTry({ precision }: Frame, rows: number): number {
  return Math.floor(mostBytesToTry / (rows * bytesOf(precision)));
}

const getrf2: Tree<'getrf2'> = plainTree('getrf2', (frame, m, n, a, ipiv) => {
  const steps = Math.min(m, n);
  if (!frame.observed || steps === 1) return frame.run('getrf', m, n, a, ipiv);
  const isWorthTrying = steps <= PANEL && n <= mostToTry(frame, m) && !a.exception;
  if (isWorthTrying && succeedsFused(frame, 'getrf2', getrf2, [m, n, a, ipiv])) {
    frame.vouchFor(a);
    return 0;
  }

  const k = Math.floor(steps / 2);
  const left = getrf2(frame.on('left half'), m, k, a.at(0, 0), ipiv);
  eliminate(frame, m, n, k, a, ipiv);
  const trailing = getrf2(frame.on('trailing block'), m - k, n - k, a.at(k, k), from(ipiv, k));
  joinPivots(frame, k, steps, a, ipiv);
  return left || (trailing && trailing + k);
});

const getrf: Tree<'getrf'> = plainTree('getrf', (frame, m, n, a, ipiv) => {
  if (!frame.observed) return frame.run('getrf', m, n, a, ipiv);
  const steps = Math.min(m, n);
  if (steps <= PANEL) return getrf2(frame.on('whole matrix'), m, n, a, ipiv);

  // Clean data keeps the kernels' lookahead, by going many panels at a time.
  let isClean = !a.exception;
  let firstZeroPivot = 0;
  for (let j = 0, width; j < steps; j += width) {
    const [rest, pivots] = [a.at(j, j), from(ipiv, j)];
    width = Math.min(steps - j, Math.floor(mostToTry(frame, m - j) / PANEL) * PANEL);
    isClean &&= width > 0 && succeedsFused(frame, 'getrf', getrf, [m - j, width, rest, pivots]);
    if (isClean) {
      frame.call.check.vouchForSite(frame.call.routine.siteOf('getrf2', 'panel'));
    } else {
      width = Math.min(PANEL, steps - j);
      const zeroPivot = getrf2(frame.on('panel'), m - j, width, rest, pivots);
      firstZeroPivot ||= zeroPivot && zeroPivot + j;
    }
    eliminate(frame, m - j, n - j, width, rest, pivots);
    joinPivots(frame, j, j + width, a, ipiv);
  }
  // An Inf or NaN above a panel would have spoiled the panel.
  if (isClean && steps === n) a.assume(false);
  return firstZeroPivot;
});

const getrs = plainTree('getrs', (frame, ...args) => frame.run('getrs', ...args));

/**
 * An Inf or NaN in L spoils the rest of its row, and one in U the rest of its column, so in a square
 * matrix either reaches a pivot. Clean pivots therefore spare the scan of the factors.
 */
function vouchByDiagonal(n: number, a: Place): void {
  if (a.scan(strided(n, a.ld + 1), false)) a.forget();
}

const gesv = plainTree('gesv', (frame, n, nrhs, a, ipiv, b) => {
  const zeroPivot = getrf(frame, n, n, a, ipiv);
  if (!frame.observed && !recorder) vouchByDiagonal(n, a);
  return frame.unlessFailed(zeroPivot, () => getrs(frame, 'N', n, nrhs, a, ipiv, b));
});

export const LU_TREES = { gesv, getrf, getrf2, getrs };
