// The options `indices` and `interval`.
import { isSingle, overflowThreshold, type Precision } from '../catalog/precision';
import { columnsOf, type Dense } from '../matrix/dense';
import type { Eigenpairs } from './eigen';
import type { Job } from './engine/job';
import type { AnyOptions } from './engine/options';

export function checkIndices(name: string, { indices }: AnyOptions, n: number): void {
  if (!indices || indices[1] < n) return;
  throw new RangeError(
    `${name}: the matrix is ${n}×${n}, so indices must be below ${n}, but end at ${indices[1]}`,
  );
}

/** Which of the ascending values are wanted: from the first up to, and without, the second. */
function rangeOf({ indices, interval }: AnyOptions, { data, rows: n }: Dense): number[] {
  if (indices) return [indices[0], indices[1] + 1];
  const values = data.subarray(0, n);
  // An unchecked NaN lies in no interval, and must not vanish for that.
  if (!interval || values.some(Number.isNaN)) return [0, n];
  return interval.map((bound) => values.findLastIndex((value) => value <= bound) + 1);
}

export function pickSubset(options: AnyOptions, { values: all, vectors }: Eigenpairs): Eigenpairs {
  const [first, end] = rangeOf(options, all);
  const values = { ...all, rows: end - first, data: all.data.subarray(first) };
  return vectors ? { values, vectors: columnsOf(vectors, first, end) } : { values };
}

/** The largest number of a precision that is no larger, so that λ ≤ bound says the same of both. */
export function roundedDown(bound: number, precision: Precision): number {
  const nearest = isSingle(precision) ? Math.fround(bound) : bound;
  if (nearest <= bound) return nearest;
  const bits = new Int32Array(Float32Array.of(nearest).buffer);
  bits[0] += nearest > 0 ? -1 : 1;
  return new Float32Array(bits.buffer)[0];
}

export interface Subset {
  range: 'I' | 'V';
  bounds: readonly [vl: number, vu: number, il: number, iu: number];
  /** How many it could hold. */
  most: number;
}

export const byRanks = (first: number, end: number): Subset => ({
  range: 'I',
  bounds: [0, 0, first + 1, end],
  most: end - first,
});

export function subsetOf({ options, precision }: Job, n: number): Subset {
  const { indices, interval = [] } = options;
  if (indices) return byRanks(indices[0], indices[1] + 1);
  const most = overflowThreshold(precision);
  const [low, high] = interval.map((bound) =>
    Math.max(-most, Math.min(most, roundedDown(bound, precision))),
  );
  // LAPACK takes no empty interval. It must still check the operands, so it finds one value.
  return low < high
    ? { range: 'V', bounds: [low, high, 0, 0], most: n }
    : { ...byRanks(0, 1), most: 0 };
}

type Driver = (
  jobz: 'N' | 'V',
  range: 'I' | 'V',
  ...rest: [
    ...Subset['bounds'],
    abstol: number,
    m: Int32Array,
    w: Dense,
    z: Dense | null,
    ifail: Int32Array | null,
  ]
) => void;

export function findSubset(job: Job, n: number, subset: Subset, driver: Driver): Eigenpairs {
  const { range, bounds, most } = subset;
  const [found, all] = [job.integers(1), job.realVector(n)];
  const z = job.options.vectors === false ? null : job.matrix(n, Math.max(1, most));
  all.data.fill(0, 0, 1);
  driver(z ? 'V' : 'N', range, ...bounds, 0, found, all, z, z && job.integers(n));
  // A driver that has refused a NaN finds nothing, and leaves NaN for all that it might have.
  const count = Number.isNaN(all.data[0]) ? most : Math.min(found[0], most);
  const values = { ...all, rows: count };
  return z ? { values, vectors: columnsOf(z, 0, count) } : { values };
}
