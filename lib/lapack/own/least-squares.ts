// Least squares: by QR for a matrix of full rank, and by pivoting or the SVD for any.
import { epsilonOf, partsOf } from '../../catalog/precision';
import { full } from '../../catalog/regions';
import type { Place } from '../call/place';
import type { Frame, Integers } from './frame';
import { trtrs } from './inverse';
import { gelqf, geqp3, geqrf, orgbr, ormbr, ormlq, ormqr, ormrz, tzrzf } from './qr';
import { bringIntoRange, excessOf, largestOf, scale, scaleFactorBack, scaleLines } from './scaling';
import { bdsqr, bidiagonalize, isLong, triangleOf } from './svd';
import { leaf, tree } from './tree';

const lalsd = leaf('lalsd');

/** B has `given` rows on entry, and the solution has `unknowns`. */
interface Problem {
  m: number;
  n: number;
  a: Place;
  given: number;
  unknowns: number;
  nrhs: number;
  b: Place;
}

/** Scales B if it needs it, and then each column by itself, so that none loses digits for another. */
function bringColumnsIntoRange(frame: Frame, rows: number, nrhs: number, b: Place) {
  if (excessOf(b, full(rows, nrhs)) === 0) return [{ columns: b, count: nrhs, ofB: 0 }];
  return Array.from({ length: nrhs }, (_, j) => {
    const columns = b.at(0, j);
    return { columns, count: 1, ofB: bringIntoRange(frame, rows, 1, columns) };
  });
}

/**
 * Scales A and B if they need it, and the solution and the residual back. `solve` gives INFO, and
 * is told the exponent that scales back what it leaves of A. An Inf or NaN in A spoils the whole
 * solution, and is never taken for a lack of rank.
 */
function inRange(
  frame: Frame,
  { m, n, a, given, unknowns, nrhs, b }: Problem,
  solve: (exponent: number) => number,
): number {
  const isFinite = largestOf(a, full(m, n)) < Infinity;
  const ofA = bringIntoRange(frame, m, n, a);
  const groups = bringColumnsIntoRange(frame, given, nrhs, b);
  const info = solve(ofA);
  if (!isFinite) b.fill(full(Math.max(m, n), nrhs), NaN);
  for (const { columns, count, ofB } of groups) {
    scale(frame, info === 0 ? ofB - ofA : ofB, 'G', unknowns, count, columns);
    scale(frame, ofB, 'G', Math.max(0, given - unknowns), count, columns.at(unknowns, 0));
  }
  return isFinite ? info : 0;
}

/**
 * Scales down just those columns of a tall A, or rows of a wide one, that are near overflow. Gives
 * the exponents that scale them back, if there are any.
 */
function lowerHugeLines(frame: Frame, m: number, n: number, a: Place): number[] | undefined {
  if (excessOf(a, full(m, n)) <= 0) return undefined;
  const [rows, columns] = m >= n ? [m, 1] : [1, n];
  return Array.from({ length: Math.min(m, n) }, (_, k) => {
    const line = m >= n ? a.at(0, k) : a.at(k, 0);
    const exponent = Math.max(0, excessOf(line, full(rows, columns)));
    scale(frame, -exponent, 'G', rows, columns, line);
    return exponent;
  });
}

/** Zeroes rows `first` to `end` of B. */
function clearRows(frame: Frame, first: number, end: number, nrhs: number, b: Place): number {
  return frame.run('clear', Math.max(0, end - first), nrhs, false, b.at(first, 0));
}

const gels = tree('gels', (frame, trans, m, n, nrhs, a, b) => {
  const [k, length] = [Math.min(m, n), Math.max(m, n)];
  if (k === 0 || nrhs === 0 || largestOf(a, full(m, n)) === 0)
    return clearRows(frame, 0, length, nrhs, b);
  const [given, unknowns] = trans === 'N' ? [m, n] : [n, m];
  const [factor, apply, uplo] =
    m >= n ? ([geqrf, ormqr, 'U'] as const) : ([gelqf, ormlq, 'L'] as const);
  const opposite = trans === 'N' ? frame.adjoint : 'N';
  // Q comes first for the least residual, and last for the least solution.
  const minimisesResidual = m >= n === (trans === 'N');

  // A's lines go with the unknowns if the residual is minimised, and otherwise with the equations.
  const ofLines = lowerHugeLines(frame, m, n, a);
  const lowerRowsOfB = () =>
    ofLines &&
    scaleLines(
      frame,
      'A',
      k,
      nrhs,
      b,
      (i) => -ofLines[i],
      () => 0,
    );
  if (!minimisesResidual) lowerRowsOfB();
  const info = inRange(frame, { m, n, a, given, unknowns, nrhs, b }, (exponent) => {
    const tau = frame.vector(k);
    factor(frame, m, n, a, tau);
    if (minimisesResidual) apply(frame, 'L', opposite, length, nrhs, k, a, tau, b);
    const zeroPivot = trtrs(frame, uplo, trans, 'N', k, nrhs, a, b);
    if (!minimisesResidual && !zeroPivot) {
      clearRows(frame, k, length, nrhs, b);
      apply(frame, 'L', opposite, length, nrhs, k, a, tau, b);
    }
    scale(frame, exponent, uplo, m, n, a);
    return zeroPivot;
  });
  if (!ofLines) return info;
  if (minimisesResidual && info === 0) lowerRowsOfB();
  scaleFactorBack(frame, uplo, k, a, (line) => ofLines[line]);
  return info;
});

/** Moves row i of X to row `rows[i]`, which counts from 1. */
function scatterRows(n: number, nrhs: number, x: Place, rows: Integers): void {
  const parts = partsOf(x.precision);
  const { entries } = x;
  const column = new Float64Array(n * parts);
  for (let j = 0; j < nrhs; j++) {
    const start = (x.offset + j * x.ld) * parts;
    for (let k = 0; k < column.length; k++) {
      column[(rows.data[rows.offset + Math.floor(k / parts)] - 1) * parts + (k % parts)] =
        entries[start + k];
    }
    for (let k = 0; k < column.length; k++) entries[start + k] = column[k];
  }
}

const gelsy = tree('gelsy', (frame, m, n, nrhs, a, b, jpvt, rcond, found) => {
  const k = Math.min(m, n);
  if (k === 0 || nrhs === 0) return clearRows(frame, 0, n, nrhs, b);
  return inRange(frame, { m, n, a, given: m, unknowns: n, nrhs, b }, (exponent) => {
    const [ofQ, ofZ] = [frame.vector(k), frame.vector(k)];
    geqp3(frame, m, n, a, jpvt, ofQ);
    const rank = (found.data[found.offset] = frame.run('gelsy_rank', k, a, rcond));
    if (rank < n) tzrzf(frame, rank, n, a, ofZ);

    // A P = Q [R 0; 0 0] Z, where R has the order of the rank.
    ormqr(frame, 'L', frame.adjoint, m, nrhs, k, a, ofQ, b);
    frame.run('trsm', 'L', 'U', 'N', 'N', rank, nrhs, 1, a, b);
    clearRows(frame, rank, n, nrhs, b);
    if (rank < n) ormrz(frame, 'L', frame.adjoint, n, nrhs, rank, n - rank, a, ofZ, b);
    scatterRows(n, nrhs, b, jpvt);
    scale(frame, exponent, 'U', rank, rank, a);
    return 0;
  });
});

/** Solves an m × n problem in place, leaving A's singular values in the driver's S. Gives INFO. */
type SvdSolver = (m: number, n: number, a: Place) => number;

function bySvd(
  frame: Frame,
  m: number,
  n: number,
  nrhs: number,
  a: Place,
  b: Place,
  s: Place,
  solve: SvdSolver,
): number {
  if (m === 0 || n === 0) return clearRows(frame, 0, n, nrhs, b);
  return inRange(frame, { m, n, a, given: m, unknowns: n, nrhs, b }, (exponent) => {
    let rows = m;
    if (isLong(m, n)) {
      const tau = frame.vector(n);
      geqrf(frame, m, n, a, tau);
      ormqr(frame, 'L', frame.adjoint, m, nrhs, n, a, tau, b);
      for (let j = 0; j < n; j++) frame.run('clear', n - j - 1, 1, false, a.at(j + 1, j));
      rows = n;
    }
    const info = solve(rows, n, a);
    scale(frame, exponent, 'G', Math.min(m, n), 1, s);
    return info;
  });
}

const gelss = tree('gelss', (frame, rows, cols, nrhs, given, b, s, rcond, found) =>
  bySvd(frame, rows, cols, nrhs, given, b, s, (m, n, a) => {
    const { k, uplo, e, tauq, taup } = bidiagonalize(frame, m, n, a, s);
    ormbr(frame, 'Q', 'L', frame.adjoint, m, nrhs, n, a, tauq, b);
    orgbr(frame, 'P', k, n, m, a, taup);
    const info = bdsqr(frame, uplo, k, n, 0, nrhs, s, e, a, null, b);
    if (info) return info;

    // X = V S⁺ Uᴴ B, where A now holds Vᴴ and B holds Uᴴ B.
    const valueAt = (i: number) => s.get(i) as number;
    const negligible = (rcond < 0 ? epsilonOf(frame.precision) : rcond) * valueAt(0);
    let rank = 0;
    while (rank < k && valueAt(rank) > negligible) rank++;
    found.data[found.offset] = rank;
    const y = frame.matrix(rank, nrhs);
    frame.run('copy_part', 'A', rank, nrhs, b, y);
    for (let i = 0; i < rank; i++) {
      const value = valueAt(i);
      y.at(i, 0).update(full(1, nrhs), (part) => part / value);
    }
    frame.run('gemm', 'C', 'N', n, nrhs, rank, 1, a, y, 0, b);
    return 0;
  }),
);

const gelsd = tree('gelsd', (frame, rows, cols, nrhs, given, b, s, rcond, rank) => {
  const solve: SvdSolver = (m, n, a) => {
    if (isLong(n, m)) {
      const tau = frame.vector(m);
      gelqf(frame, m, n, a, tau);
      const info = solve(m, m, triangleOf(frame, 'L', m, a));
      clearRows(frame, m, n, nrhs, b);
      return info || ormlq(frame, 'L', frame.adjoint, n, nrhs, m, a, tau, b);
    }
    const { k, uplo, e, tauq, taup } = bidiagonalize(frame, m, n, a, s);
    ormbr(frame, 'Q', 'L', frame.adjoint, m, nrhs, n, a, tauq, b);
    const info = lalsd(frame, uplo, 25, k, nrhs, s, e, b, rcond, rank);
    clearRows(frame, k, n, nrhs, b);
    return info || ormbr(frame, 'P', 'L', 'N', n, nrhs, m, a, taup, b);
  };
  return bySvd(frame, rows, cols, nrhs, given, b, s, solve);
});

export const LEAST_SQUARES_TREES = { gels, gelsy, gelss, gelsd };
