// Eigenvalues, eigenvectors and the generalized Schur form of a pencil A - λ B.
import { isComplex } from '../../catalog/precision';
import type { Place } from '../call/place';
import { integers, type Frame, type Integers } from './frame';
import { onCopies, putSelectedFirst, type Forms, type Predicate } from './ordering';
import { geqrf, orgqr, ormqr } from './qr';
import { leaf, tree } from './tree';

const gghrd = leaf('gghrd');
const gghd3 = leaf('gghd3');
const hgeqz = leaf('hgeqz');
const tgevc = leaf('tgevc');

/** A real routine has the two parts of α apart. */
type Ratios = [alpha: Place, beta: Place] | [alphar: Place, alphai: Place, beta: Place];

/** The matrices are A and B, and the bases Q and Z. */
type Pencil = Forms<Ratios>;

function pencilOf(frame: Frame, a: Place, b: Place, rest: readonly unknown[]): Pencil {
  const outputs = rest as (Place | null)[];
  const count = isComplex(frame.precision) ? 2 : 3;
  return {
    matrices: [a, b],
    values: outputs.slice(0, count) as Ratios,
    bases: outputs.slice(count),
  };
}

/** Ours only reorders. */
const tgsen = tree('tgsen', (frame, _ijob, wantq, wantz, select, n, a, b, ...rest) => {
  const { values, bases } = pencilOf(frame, a, b, rest);
  const [[q, z], m] = [bases, rest[values.length + 2] as Integers];
  const info = frame.run('pencil_reorder', wantq, wantz, select, n, a, b, q, z, m);
  frame.run('pencil_values', wantz, n, a, b, ...values, z);
  return info;
});

const jobFor = (basis: Place | null) => (basis ? 'V' : 'N');

/** Makes B triangular, for a pencil that is so already outside ILO to IHI. */
function triangulate(frame: Frame, n: number, ilo: number, ihi: number, pencil: Pencil): void {
  const [a, b] = pencil.matrices.map((matrix) => matrix.at(ilo - 1, ilo - 1));
  const [q] = pencil.bases;
  const [rows, cols] = [ihi - ilo + 1, n - ilo + 1];
  const tau = frame.vector(rows);
  geqrf(frame, rows, cols, b, tau);
  ormqr(frame, 'L', frame.adjoint, rows, cols, rows, b, tau, a);
  if (!q) return;
  frame.run('clear', n, n, true, q);
  frame.run('copy_part', 'L', rows, rows, b, q.at(ilo - 1, ilo - 1));
  orgqr(frame, rows, rows, rows, q.at(ilo - 1, ilo - 1), tau);
}

/** Takes the pencil to its Schur form, or if that is not wanted just far enough for its values. */
function iterate(frame: Frame, job: 'E' | 'S', n: number, pencil: Pencil): number {
  const [[a, b], [q, z]] = [pencil.matrices, pencil.bases];
  const [low, high, swaps] = [integers(1), integers(1), [integers(n), integers(n)]];
  frame.run('pencil_isolate', n, a, b, low, high, swaps[0], swaps[1]);
  const [ilo, ihi] = [frame.read(low, 1), frame.read(high, n)];
  triangulate(frame, n, ilo, ihi, pencil);

  // The drivers whose names end in 3 are the same here, but for their call sites.
  const hasOldSites = frame.call.routine.siteOf('hgeqz') >= 0;
  (hasOldSites ? gghrd : gghd3)(frame, jobFor(q), z ? 'I' : 'N', n, ilo, ihi, a, b, q, z);
  const caller = hasOldSites ? frame : frame.with({ site: 'laqz0' });
  const info = hgeqz(caller, job, jobFor(q), jobFor(z), n, ilo, ihi, a, b, ...pencil.values, q, z);
  for (const [i, basis] of pencil.bases.entries()) {
    if (basis && ihi - ilo + 1 < n) frame.run('laswp', n, basis, 1, n, swaps[i], -1);
  }
  return info;
}

function eigensystem(frame: Frame, n: number, pencil: Pencil): number {
  const [[a, b], [vl, vr]] = [pencil.matrices, pencil.bases];
  if (n === 0) return 0;
  const info = iterate(frame, (vl ?? vr) ? 'S' : 'E', n, pencil);
  if (info !== 0 || !(vl ?? vr)) return info;
  const oneSide = vl ? 'L' : 'R';
  const side = vl && vr ? 'B' : oneSide;
  return tgevc(frame, side, 'B', null, n, a, b, vl, vr, n, integers(1)) && n + 2;
}

/** Gives INFO, and how many eigenvalues are selected. */
function sortedForm(frame: Frame, n: number, pencil: Pencil, predicate: Predicate) {
  const info = iterate(frame, 'S', n, pencil);
  if (info !== 0) return [info, 0];
  const [[a, b], [q, z], { values }] = [pencil.matrices, pencil.bases, pencil];
  const reorder = (select: Integers) =>
    tgsen(frame, 0, !!q, !!z, select, n, a, b, ...values, q, z, integers(1), null, null, null);
  const { count, isStuck, isMixed } = putSelectedFirst(n, values, predicate, reorder);
  if (isStuck) return [n + 3, count];
  return [isMixed ? n + 2 : 0, count];
}

const eigenvalueDriver = (family: 'ggev' | 'ggev3') =>
  tree(family, (frame, _jobvl, _jobvr, n, a, b, ...outputs) =>
    eigensystem(frame, n, pencilOf(frame, a, b, outputs)),
  );

const schurDriver = (family: 'gges' | 'gges3') =>
  tree(family, (frame, _jobvsl, _jobvsr, sort, select, n, a, b, sdim, ...outputs) => {
    const pencil = pencilOf(frame, a, b, outputs);
    if (n === 0) return 0;
    if (sort === 'N') return iterate(frame, 'S', n, pencil);
    const [info, count] = onCopies(frame, n, pencil, (copies) =>
      sortedForm(frame, n, copies, select as Predicate),
    );
    sdim.data[sdim.offset] = count;
    return info;
  });

export const QZ_TREES = {
  ...{ gghrd, gghd3, hgeqz, tgevc, tgexc: leaf('tgexc'), tgsen },
  ...{ ggev: eigenvalueDriver('ggev'), ggev3: eigenvalueDriver('ggev3') },
  ...{ gges: schurDriver('gges'), gges3: schurDriver('gges3') },
};
