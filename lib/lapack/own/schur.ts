// Eigenvalues, eigenvectors and the Schur form of a general matrix.
import { isComplex } from '../../catalog/precision';
import { full } from '../../catalog/regions';
import { markScratch, returnScratch } from '../../matrix/scratch';
import type { Call } from '../call/call';
import type { Place } from '../call/place';
import { Frame, integers, type Integers } from './frame';
import { onCopies, putSelectedFirst, type Predicate } from './ordering';
import { orghr } from './qr';
import { bringIntoRange, excessOf, scale } from './scaling';
import { leaf, tree } from './tree';

const gebal = leaf('gebal');
const gebak = leaf('gebak');
const gehrd = leaf('gehrd');
const hseqr = leaf('hseqr');
const trevc3 = leaf('trevc3');
const trevc = tree('trevc', (frame, ...args) => frame.run('trevc3', ...args));
const trsen = leaf('trsen');

/** WR and WI, or for a complex routine W. */
export type Eigenvalues = [w: Place] | [wr: Place, wi: Place];

/** Takes the eigenvalues off the front of a routine's remaining arguments. */
function splitOff<Rest>(frame: Frame, args: readonly unknown[]): [Eigenvalues, Rest] {
  const count = isComplex(frame.precision) ? 1 : 2;
  return [args.slice(0, count) as Eigenvalues, args.slice(count) as Rest];
}

interface Balancing {
  job: 'P' | 'B';
  ilo: number;
  ihi: number;
  record: Place;
}

function balance(frame: Frame, job: 'P' | 'B', n: number, a: Place): Balancing {
  const [ilo, ihi, record] = [integers(1), integers(1), frame.reals(n)];
  gebal(frame, job, n, a, ilo, ihi, record);
  return { job, ilo: frame.read(ilo, 1), ihi: frame.read(ihi, n), record };
}

/** Whether scaling back could magnify the errors in a vector by more than a few times. */
export function isUneven(frame: Frame, { ilo, ihi, record }: Omit<Balancing, 'job'>): boolean {
  return frame.run('geev_uneven', ihi - ilo + 1, record.at(ilo - 1, 0)) !== 0;
}

/** Whether that is so of a call of geev that wants vectors, found without changing its A. */
export function balancingIsUneven(call: Call): boolean {
  if (call.argument('jobvl') === 'N' && call.argument('jobvr') === 'N') return false;
  const [frame, n, mark] = [new Frame(call), call.argument('n') as number, markScratch()];
  const [copy, ilo, ihi, record] = [frame.matrix(n, n), integers(1), integers(1), frame.reals(n)];
  try {
    frame.run('copy_part', 'A', n, n, call.places[0], copy);
    frame.run('gebal', 'B', n, copy, ilo, ihi, record);
    return isUneven(frame, { ilo: ilo.data[0], ihi: ihi.data[0], record });
  } finally {
    returnScratch(mark);
  }
}

/** Takes a balanced A to its Schur form, or if that is not wanted just far enough to fill W. */
function iterate(
  frame: Frame,
  job: 'E' | 'S',
  n: number,
  a: Place,
  { ilo, ihi }: Balancing,
  w: Eigenvalues,
  z: Place | null,
): number {
  const tau = frame.vector(n);
  gehrd(frame, n, ilo, ihi, a, tau);
  if (z) {
    frame.run('copy_part', 'L', n, n, a, z);
    orghr(frame, n, ilo, ihi, z, tau);
  }
  return hseqr(frame, job, z ? 'V' : 'N', n, ilo, ihi, a, ...w, z);
}

function eigensystem(
  frame: Frame,
  n: number,
  a: Place,
  balancing: Balancing,
  w: Eigenvalues,
  vl: Place | null,
  vr: Place | null,
): number {
  const exponent = bringIntoRange(frame, n, n, a);
  const z = vr ?? vl;
  const info = iterate(frame, z ? 'S' : 'E', n, a, balancing, w, z);
  if (z && info === 0) {
    if (vl && vr) frame.run('copy_part', 'A', n, n, vr, vl);
    const oneSide = vl ? 'L' : 'R';
    trevc3(frame, vl && vr ? 'B' : oneSide, 'B', null, n, a, vl, vr, n, integers(1));
    const { job, ilo, ihi, record } = balancing;
    for (const [side, v] of sidesOf(vl, vr)) {
      gebak(frame, job, side, n, ilo, ihi, record, n, v);
      frame.run('geev_normalize', n, ...w, v);
    }
  }
  // An imaginary part marks a pair of columns.
  w[1]?.keepFromZero(full(n, 1), exponent);
  for (const part of w) scale(frame, exponent, 'G', n, 1, part);
  return info;
}

function sidesOf(vl: Place | null, vr: Place | null): ['L' | 'R', Place][] {
  const sides: ['L' | 'R', Place][] = vl ? [['L', vl]] : [];
  return vr ? [...sides, ['R', vr]] : sides;
}

/** Improves the vectors that fit A poorly. Returns whether all of them now fit. */
export function refineVectors(
  frame: Frame,
  n: number,
  a: Place,
  w: Eigenvalues,
  vl: Place | null,
  vr: Place | null,
): boolean {
  return sidesOf(vl, vr).every(([side, v]) => frame.run('geev_refine', side, n, a, ...w, v) === 0);
}

const geev = tree('geev', (frame, _jobvl, _jobvr, n, a, ...rest) => {
  if (n === 0) return 0;
  const [w, [vl, vr]] = splitOff<[Place | null, Place | null]>(frame, rest);
  // The vectors' array is free as yet, so it keeps A until we know whether A will be needed again.
  const spare = vr ?? vl;
  if (spare) frame.run('copy_part', 'A', n, n, a, spare);
  const balancing = balance(frame, 'B', n, a);
  if (!spare || !isUneven(frame, balancing)) return eigensystem(frame, n, a, balancing, w, vl, vr);

  const original = frame.matrix(n, n);
  frame.run('copy_part', 'A', n, n, spare, original);
  const info = eigensystem(frame, n, a, balancing, w, vl, vr);
  if (info === 0 && refineVectors(frame, n, original, w, vl, vr)) return 0;

  // The scaling has cost an eigenvalue more than it gave, so that no vector fits it.
  return eigensystem(frame, n, original, balance(frame, 'P', n, original), w, vl, vr);
});

/** Gives INFO, and how many eigenvalues are selected. */
function schurForm(
  frame: Frame,
  n: number,
  a: Place,
  w: Eigenvalues,
  z: Place | null,
  predicate?: Predicate,
): [number, number] {
  // Scaling a form back down could break up its pairs. The steps see to tiny entries themselves.
  const exponent = Math.max(0, excessOf(a, full(n, n)));
  const scaleBack = () => w.forEach((part) => scale(frame, exponent, 'G', n, 1, part));
  scale(frame, -exponent, 'G', n, n, a);
  const balancing = balance(frame, 'P', n, a);
  let info = iterate(frame, 'S', n, a, balancing, w, z);
  scaleBack();

  let count = 0;
  if (predicate && info === 0) {
    const reorder = (select: Integers) => {
      const compq = z ? 'V' : 'N';
      const stuck = trsen(frame, 'N', compq, select, n, a, z, ...w, integers(1), null, null);
      scaleBack();
      return stuck;
    };
    // Reordering changes only a real form's eigenvalues.
    const ordering = putSelectedFirst(n, w, predicate, reorder, isComplex(frame.precision));
    count = ordering.count;
    if (ordering.isStuck) info = n + 1;
    else if (ordering.isMixed) info = n + 2;
  }
  if (z) gebak(frame, 'P', 'R', n, balancing.ilo, balancing.ihi, balancing.record, n, z);
  scale(frame, exponent, 'G', n, n, a);
  return [info, count];
}

const gees = tree('gees', (frame, _jobvs, sort, select, n, a, sdim, ...rest) => {
  const [w, [z]] = splitOff<[Place | null]>(frame, rest);
  if (n === 0) return 0;
  if (sort === 'N') return schurForm(frame, n, a, w, z)[0];

  const [info, count] = onCopies(frame, n, { matrices: [a], values: w, bases: [z] }, (copies) =>
    schurForm(frame, n, copies.matrices[0], copies.values, copies.bases[0], select as Predicate),
  );
  sdim.data[sdim.offset] = count;
  return info;
});

export const SCHUR_TREES = { gebal, gebak, gehrd, hseqr, trevc, trevc3, geev, gees };

/** The work on a form that has been found. */
export const SCHUR_FORM_TREES = {
  ...{ trexc: leaf('trexc'), trsen, trsyl: leaf('trsyl') },
  trsyl3: tree('trsyl3', (frame, ...args) => frame.run('trsyl', ...args)),
};
