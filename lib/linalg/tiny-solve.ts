// The smallest systems are solved here sooner than a native call could start.
import { currentSelection } from '../backend/selection';
import { hasFaults } from '../lapack/faults';
import type { Dense } from '../matrix/dense';

const LARGEST_ORDER = 6;

/** A, with b as one more column. */
const work = new Float64Array(LARGEST_ORDER * (LARGEST_ORDER + 1));

function eliminate(n: number, pivots: Int32Array): void {
  const end = n * (n + 1);
  for (let k = 0, column = 0; k < n; k++, column += n) {
    let best = k;
    for (let i = k + 1; i < n; i++) {
      if (Math.abs(work[column + i]) > Math.abs(work[column + best])) best = i;
    }
    pivots[k] = best + 1;
    for (let other = 0; best !== k && other < end; other += n) {
      const held = work[other + k];
      work[other + k] = work[other + best];
      work[other + best] = held;
    }
    for (let i = k + 1; i < n; i++) {
      const multiplier = (work[column + i] /= work[column + k]);
      for (let other = column + n; other < end; other += n) {
        work[other + i] -= multiplier * work[other + k];
      }
    }
  }
}

function substituteBack(n: number): void {
  const x = n * n;
  for (let k = n - 1; k >= 0; k--) {
    const solved = (work[x + k] /= work[k * n + k]);
    for (let i = 0; i < k; i++) work[x + i] -= solved * work[k * n + i];
  }
}

/**
 * Does what dgesv does, if the system is tiny and dgesv would have nothing to report. Otherwise it
 * leaves A and b alone and returns false.
 */
export function tryTinySolve(a: Dense, b: Dense, pivots: Int32Array): boolean {
  const n = a.rows;
  if (n > LARGEST_ORDER || b.columns !== 1 || a.precision !== 'd' || hasFaults()) return false;
  // A back end that is named but missing is an error even here.
  currentSelection();
  const size = n * n;
  for (let k = 0; k < size; k++) work[k] = a.data[k];
  for (let i = 0; i < n; i++) work[size + i] = b.data[i];
  eliminate(n, pivots);
  substituteBack(n);

  // An exception stays in the factors or in x, and a zero pivot makes one.
  let probe = 0;
  for (let k = 0; k < size + n; k++) probe += work[k];
  if (!Number.isFinite(probe)) return false;
  for (let k = 0; k < size; k++) a.data[k] = work[k];
  for (let i = 0; i < n; i++) b.data[i] = work[size + i];
  return true;
}
