// LU factorization with partial pivoting, and the solves that use it.
import type { BlockKernels, Factorizations, Pivots } from '../../blas/blocks';
import { strided } from '../../catalog/regions';
import { hasFaults } from '../call/faults';
import type { Place } from '../call/place';
import { PANEL } from './frame';
import { plainTree } from './tree';

const from = ({ data, offset }: Pivots, first: number): Pivots => ({
  data,
  offset: offset + first,
});

/** Makes pivots that count from a block's first row count from `rows` above it. */
function shiftPivots({ data, offset }: Pivots, count: number, rows: number): void {
  for (let i = 0; i < count; i++) data[offset + i] += rows;
}

/** Given the factors of the first k columns of an m × n block, brings the others up to date. */
function eliminate(
  kernels: BlockKernels,
  m: number,
  n: number,
  k: number,
  a: Place,
  ipiv: Pivots,
): void {
  if (n === k) return;
  const right = a.at(0, k);
  kernels.laswp(n - k, right, 1, k, ipiv, 1);
  kernels.trsm('L', 'L', 'N', 'U', k, n - k, a, right);
  if (m > k) kernels.gemm('N', 'N', m - k, n - k, k, -1, a.at(k, 0), right, 1, a.at(k, k));
}

/** One step of elimination, on a single row or column. */
function pivotOnce(kernels: BlockKernels, m: number, a: Place, ipiv: Pivots): number {
  const row = kernels.iamax(m, a);
  ipiv.data[ipiv.offset] = row;
  if ([a.get(row - 1)].flat().every((part) => part === 0)) return 1;
  kernels.laswp(1, a, 1, 1, ipiv, 1);
  if (m > 1) kernels.divideByPivot(m - 1, a.at(1, 0), a);
  return 0;
}

/**
 * An Inf or NaN in L spoils the rest of its row, and one in U the rest of its column, so in a square
 * matrix either reaches a pivot. Clean pivots therefore spare the scan of the factors.
 */
function vouchByDiagonal(n: number, a: Place): void {
  if (a.scan(strided(n, a.ld + 1), false)) a.forget();
}

const getrf2 = plainTree('getrf2', (frame, m, n, a, ipiv): number => {
  const wholly = (kernels: Factorizations) => kernels.getrf(m, n, a, ipiv);
  if (!frame.observed) return wholly(frame.kernels);
  if (m === 1 || n === 1) return pivotOnce(frame.kernels, m, a, ipiv);
  if (Math.min(m, n) <= PANEL && frame.succeedsQuietly(m * n, wholly)) return 0;

  const steps = Math.min(m, n);
  const k = Math.floor(steps / 2);
  const left = getrf2(frame.on('left half'), m, k, a.at(0, 0), ipiv);
  eliminate(frame.kernels, m, n, k, a, ipiv);
  const trailing = getrf2(frame.on('trailing block'), m - k, n - k, a.at(k, k), from(ipiv, k));
  shiftPivots(from(ipiv, k), steps - k, k);
  frame.kernels.laswp(k, a, k + 1, steps, ipiv, 1);
  return left || (trailing && trailing + k);
});

const getrf = plainTree('getrf', (frame, m, n, a, ipiv): number => {
  if (!frame.observed) return frame.kernels.getrf(m, n, a, ipiv);
  const steps = Math.min(m, n);
  if (steps <= PANEL) return getrf2(frame.on('whole matrix'), m, n, a, ipiv);

  // The panels that end clean, of which no inner call would have had anything to say.
  const done = hasFaults() ? 0 : frame.kernels.getrfWhileClean(m, n, a, ipiv, PANEL);
  if (done > 0) frame.call.check.vouchForSite(frame.call.routine.siteOf('getrf2', 'panel'));
  if (done === n) {
    // An Inf or NaN above a panel would have spoiled the panel.
    a.assume(false);
    return 0;
  }

  let firstZeroPivot = 0;
  for (let j = done; j < steps; j += PANEL) {
    const width = Math.min(PANEL, steps - j);
    const zeroPivot = getrf2(frame.on('panel'), m - j, width, a.at(j, j), from(ipiv, j));
    firstZeroPivot ||= zeroPivot && zeroPivot + j;
    eliminate(frame.kernels, m - j, n - j, width, a.at(j, j), from(ipiv, j));
    shiftPivots(from(ipiv, j), width, j);
  }
  // A finished panel is not read again, so it can take all the later swaps in one pass.
  for (let j = PANEL; j < steps; j += PANEL)
    frame.kernels.laswp(PANEL, a.at(0, j - PANEL), Math.max(j, done) + 1, steps, ipiv, 1);
  return firstZeroPivot;
});

const getrs = plainTree('getrs', (frame, trans, n, nrhs, a, ipiv, b) => {
  frame.kernels.getrs(trans, n, nrhs, a, ipiv, b);
  return 0;
});

const gesv = plainTree('gesv', (frame, n, nrhs, a, ipiv, b) => {
  if (!frame.observed && !frame.unchecked) {
    const info = frame.kernels.gesv(n, nrhs, a, ipiv, b);
    vouchByDiagonal(n, a);
    return info;
  }
  const zeroPivot = getrf(frame, n, n, a, ipiv);
  return zeroPivot && !frame.unchecked ? zeroPivot : getrs(frame, 'N', n, nrhs, a, ipiv, b);
});

export const LU_TREES = { gesv, getrf, getrf2, getrs };
