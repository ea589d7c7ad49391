// What gees and gges share: a caller's predicate says which eigenvalues come first.
import { isComplex, partsOf, type Complex } from '../../catalog/precision';
import type { Place } from '../call/place';
import type { Frame, Integers } from './frame';

export type Predicate = (...eigenvalue: (number | Complex)[]) => unknown;

/** Asks about each eigenvalue. Selecting either of a conjugate pair selects both. */
function askAbout(n: number, values: readonly Place[], predicate: Predicate): Int32Array {
  const selected = new Int32Array(n).map((_, i) =>
    predicate(...values.map((part) => part.get(i))) ? 1 : 0,
  );
  for (let i = 0; !isComplex(values[0].precision) && i + 1 < n; i++) {
    if (values[1].get(i) === 0) continue;
    selected[i] = selected[i + 1] = selected[i] | selected[i + 1];
    i++;
  }
  return selected;
}

export interface Ordering {
  count: number;
  /** Two blocks were too close to swap. */
  isStuck: boolean;
  /** Rounding has changed an answer, so that a selected eigenvalue follows one that is not. */
  isMixed: boolean;
}

/** `reorder` gives its INFO, and brings the values up to date. */
export function putSelectedFirst(
  n: number,
  values: readonly Place[],
  predicate: Predicate,
  reorder: (select: Integers) => number,
  keepsValues = false,
): Ordering {
  const select = askAbout(n, values, predicate);
  const isStuck = reorder({ data: select, offset: 0 }) !== 0;
  const selected = keepsValues ? select.sort().reverse() : askAbout(n, values, predicate);
  const count = selected.reduce((sum, answer) => sum + answer, 0);
  return { count, isStuck, isMixed: selected.lastIndexOf(1) >= count };
}

/** By index alone, which ignores a buffer that has gone. */
function copyBack(from: Place, to: Place, rows: number, cols: number): void {
  const parts = partsOf(from.precision);
  const [read, written] = [from.entries, to.entries];
  for (let j = 0; j < cols; j++) {
    const [source, target] = [j * from.ld * parts, (to.offset + j * to.ld) * parts];
    for (let k = 0; k < rows * parts; k++) written[target + k] = read[source + k];
  }
}

/** The arrays of a Schur form of order n. */
export interface Forms<Values> {
  matrices: Place[];
  values: Values;
  bases: (Place | null)[];
}

/** A predicate may throw, or do anything to the caller's arrays, so the work is done on copies. */
export function onCopies<Values extends Place[], Result>(
  frame: Frame,
  n: number,
  given: Forms<Values>,
  work: (copies: Forms<Values>) => Result,
): Result {
  const matrices = given.matrices.map(() => frame.matrix(n, n));
  const values = given.values.map(() => frame.vector(n)) as Values;
  const bases = given.bases.map((basis) => basis && frame.matrix(n, n));
  matrices.forEach((copy, i) => frame.run('copy_part', 'A', n, n, given.matrices[i], copy));
  const result = work({ matrices, values, bases });
  matrices.forEach((copy, i) => copyBack(copy, given.matrices[i], n, n));
  values.forEach((copy, i) => copyBack(copy, given.values[i], n, 1));
  bases.forEach((copy, i) => copy && copyBack(copy, given.bases[i] as Place, n, n));
  return result;
}
