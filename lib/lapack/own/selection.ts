// Some of a tridiagonal matrix's eigenvalues and vectors.
import { timesPowerOfTwo } from '../../blas/scalars';
import { leastSubnormal, overflowThreshold, type Precision } from '../../catalog/precision';
import type { Place } from '../call/place';
import { integers, type Frame, type Integers } from './frame';
import { leaf, tree } from './tree';

const stebz = leaf('stebz');
const stein = leaf('stein');
/** Ours picks from the whole spectrum, which it finds by divide and conquer. */
const stemr = leaf('stemr');

const stegr = tree(
  'stegr',
  (frame, jobz, range, n, d, e, vl, vu, il, iu, _abstol, m, w, z, isuppz) =>
    stemr(frame, jobz, range, n, d, e, vl, vu, il, iu, m, w, z, n, isuppz, integers(1)),
);

/** Which eigenvalues or singular values are wanted: all, those in (vl, vu], or the il-th to iu-th. */
export interface Selection {
  range: 'A' | 'V' | 'I';
  vl: number;
  vu: number;
  il: number;
  iu: number;
  /** The error allowed in each. If it is not positive, a rounding error of the matrix. */
  abstol: number;
}

/**
 * The same values of a matrix that has been multiplied by 2^exponent. The bounds stay finite. One
 * at the end of the range stays there, so that a value beyond it overflows and is not lost.
 */
export function scaled(selection: Selection, exponent: number, precision: Precision): Selection {
  const most = overflowThreshold(precision);
  const follow = (bound: number) =>
    Math.abs(bound) === most
      ? bound
      : Math.max(-most, Math.min(most, timesPowerOfTwo(bound, exponent)));
  const { vl, vu, abstol } = selection;
  const tolerance = abstol > 0 ? Math.max(follow(abstol), leastSubnormal(precision)) : 0;
  return { ...selection, vl: follow(vl), vu: follow(vu), abstol: tolerance };
}

/** Where the selecting drivers put what they find. */
export interface Found {
  m: Integers;
  w: Place;
  z: Place | null;
  /** The first and last row in which each vector is not zero. */
  support: Integers;
}

function countOf(frame: Frame, n: number, d: Place, e: Place, wanted: Selection): number {
  if (wanted.range === 'A') return n;
  if (wanted.range === 'I') return wanted.iu - wanted.il + 1;
  const ranks = integers(2);
  frame.run('spectrum_ranks', n, d, e, wanted.vl, wanted.vu, ranks);
  return ranks.data[1] - ranks.data[0];
}

/** False if inverse iteration has failed. */
function bisect(frame: Frame, n: number, d: Place, e: Place, wanted: Selection, found: Found) {
  const { range, vl, vu, il, iu } = wanted;
  const { m, w, z, support } = found;
  // The vectors are only as good as the values.
  const abstol = z && wanted.abstol > 0 ? leastSubnormal(frame.precision) : wanted.abstol;
  const [order, blocks, ends] = [z ? 'B' : 'E', integers(n), integers(n)] as const;
  stebz(frame, range, order, n, vl, vu, il, iu, abstol, d, e, m, integers(1), w, blocks, ends);
  if (!z) return true;
  const count = m.data[m.offset];
  if (stein(frame, n, d, e, count, w, blocks, ends, z, integers(count)) !== 0) return false;
  frame.run('sort_pairs', n, count, w, z, support);
  return true;
}

function pick(frame: Frame, n: number, d: Place, e: Place, wanted: Selection, found: Found) {
  const { range, vl, vu, il, iu } = wanted;
  const { m, w, z, support } = found;
  // The drivers that LAPACK builds on bisection and inverse iteration have those as their sites.
  const hasOwnSite = frame.call.routine.siteOf('stemr') >= 0;
  const caller = hasOwnSite ? frame : frame.with({ site: z ? 'stein' : 'stebz' });
  const jobz = z ? 'V' : 'N';
  return stemr(caller, jobz, range, n, d, e, vl, vu, il, iu, m, w, z, n, support, integers(1));
}

/** Bisection finds a few values soonest, and only it can meet a tolerance of the caller's. */
export function selectFromTridiagonal(
  frame: Frame,
  n: number,
  d: Place,
  e: Place,
  wanted: Selection,
  found: Found,
): number {
  const count = n === 0 ? 0 : countOf(frame, n, d, e, wanted);
  if (count === 0) return 0;
  const bisects = wanted.abstol > 0 || frame.run('is_few', count, n, found.z !== null) !== 0;
  if (bisects && bisect(frame, n, d, e, wanted, found)) return 0;
  return pick(frame, n, d, e, wanted, found);
}

export const SUBSET_TREES = { stebz, stein, stemr, stegr };
