// The singular value decomposition. The three drivers differ only in how they solve the bidiagonal
// problem.
import { isComplex } from '../../catalog/precision';
import type { Place } from '../call/place';
import type { Frame } from './frame';
import { gelqf, geqrf, orgbr, ormbr } from './qr';
import { bringIntoRange, scale } from './scaling';
import { scaled } from './selection';
import { leaf, tree } from './tree';

const gebrd = leaf('gebrd');
export const bdsqr = leaf('bdsqr');
export const bdsdc = leaf('bdsdc');
export const bdsvdx = leaf('bdsvdx');

/** Whether a matrix is long enough, one way, to be worth a QR or LQ factorization first. */
export const isLong = (length: number, width: number): boolean => length > 1.25 * width;

/** An m × n matrix, reduced to the bidiagonal (d, e) of order k. */
export interface Bidiagonal {
  m: number;
  n: number;
  k: number;
  uplo: 'U' | 'L';
  a: Place;
  d: Place;
  e: Place;
  tauq: Place;
  taup: Place;
}

export function bidiagonalize(frame: Frame, m: number, n: number, a: Place, d: Place): Bidiagonal {
  const k = Math.min(m, n);
  const [e, tauq, taup] = [frame.reals(k), frame.vector(k), frame.vector(k)];
  gebrd(frame, m, n, a, d, e, tauq, taup);
  return { m, n, k, uplo: m >= n ? 'U' : 'L', a, d, e, tauq, taup };
}

/** A copy of the triangle that a QR or LQ factorization has left in A, with zeros beside it. */
export function triangleOf(frame: Frame, part: 'U' | 'L', k: number, a: Place): Place {
  const triangle = frame.matrix(k, k);
  frame.run('clear', k, k, false, triangle);
  frame.run('copy_part', part, k, k, a, triangle);
  return triangle;
}

/** The vectors wanted of one side. There are min(m, n), unless `all` asks for a square matrix. */
type Vectors = { place: Place; all: boolean } | null;

/** Fills the vectors, and gives INFO and how many singular values it has found. */
type Solver = (b: Bidiagonal, u: Vectors, vt: Vectors) => [info: number, count: number];

/** Extends the block at the top left of an m × n matrix by zeros, and the identity beyond it. */
function extend(frame: Frame, x: Place, [rows, cols]: [number, number], [m, n]: [number, number]) {
  frame.run('clear', m - rows, cols, false, x.at(rows, 0));
  frame.run('clear', rows, n - cols, false, x.at(0, cols));
  frame.run('clear', m - rows, n - cols, true, x.at(rows, cols));
}

/** Turns `count` left vectors of order k into those of the m × n matrix whose reflectors are in A. */
function finishLeft(
  frame: Frame,
  { m, n, k, a, tauq }: Omit<Bidiagonal, 'uplo' | 'd' | 'e'>,
  count: number,
  u: Vectors,
) {
  if (!u) return;
  const cols = u.all ? m : count;
  extend(frame, u.place, [k, count], [m, cols]);
  ormbr(frame, 'Q', 'L', 'N', m, cols, n, a, tauq, u.place);
}

function finishRight(
  frame: Frame,
  { m, n, k, a, taup }: Omit<Bidiagonal, 'uplo' | 'd' | 'e'>,
  count: number,
  vt: Vectors,
) {
  if (!vt) return;
  const rows = vt.all ? n : count;
  extend(frame, vt.place, [count, k], [rows, n]);
  ormbr(frame, 'P', 'R', frame.adjoint, rows, n, m, a, taup, vt.place);
}

/** `diagonal` is where the solver wants the bidiagonal matrix's. */
function decompose(
  frame: Frame,
  m: number,
  n: number,
  a: Place,
  diagonal: Place,
  u: Vectors,
  vt: Vectors,
  solve: Solver,
) {
  const k = Math.min(m, n);
  if (!isLong(Math.max(m, n), k)) return solve(bidiagonalize(frame, m, n, a, diagonal), u, vt);

  // The factorization's reflectors are what gebrd would leave on that side, so ormbr applies them.
  const tau = frame.vector(k);
  (m > n ? geqrf : gelqf)(frame, m, n, a, tau);
  const square = bidiagonalize(frame, k, k, triangleOf(frame, m > n ? 'U' : 'L', k, a), diagonal);
  const [info, count] = solve(square, u, vt);
  const whole = { m, n, k, a, tauq: tau, taup: tau };
  if (m > n) finishLeft(frame, whole, count, u);
  else finishRight(frame, whole, count, vt);
  return [info, count];
}

const byQrIteration =
  (frame: Frame): Solver =>
  ({ m, n, k, uplo, a, d, e, tauq, taup }, u, vt) => {
    if (u) {
      frame.run('copy_part', 'L', m, k, a, u.place);
      orgbr(frame, 'Q', m, u.all ? m : k, n, u.place, tauq);
    }
    if (vt) {
      frame.run('copy_part', 'U', k, n, a, vt.place);
      orgbr(frame, 'P', vt.all ? n : k, n, m, vt.place, taup);
    }
    return [
      bdsqr(frame, uplo, k, vt ? n : 0, u ? m : 0, 0, d, e, vt && vt.place, u && u.place, null),
      k,
    ];
  };

const byDividing =
  (frame: Frame): Solver =>
  (b, u, vt) => {
    const { k, uplo, d, e } = b;
    if (!u || !vt) return [bdsdc(frame, uplo, 'N', k, d, e, null, null, null, null), k];
    const complex = isComplex(frame.precision);
    const [left, right] = [u, vt].map(({ place }) =>
      complex ? frame.matrix(k, k, frame.realPrecision) : place,
    );
    const info = bdsdc(frame, uplo, 'I', k, d, e, left, right, null, null);
    if (complex) {
      frame.run('copy_real', 'A', k, k, left, u.place);
      frame.run('copy_real', 'A', k, k, right, vt.place);
    }
    finishLeft(frame, b, k, u);
    finishRight(frame, b, k, vt);
    return [info, k];
  };

/** A, S or N; or O for vectors that replace A. */
type Job = 'A' | 'S' | 'O' | 'N';

function wholeSvd(
  frame: Frame,
  [jobu, jobvt]: [Job, Job],
  m: number,
  n: number,
  a: Place,
  s: Place,
  givenU: Place | null,
  givenVt: Place | null,
  solve: Solver,
): number {
  const k = Math.min(m, n);
  if (k === 0) return 0;
  const wanted = (job: Job, given: Place | null, rows: number, cols: number): Vectors => {
    const place = job === 'O' ? frame.matrix(rows, cols) : given;
    return place && { place, all: job === 'A' };
  };
  const [u, vt] = [wanted(jobu, givenU, m, k), wanted(jobvt, givenVt, k, n)];
  const exponent = bringIntoRange(frame, m, n, a);
  const [info] = decompose(frame, m, n, a, s, u, vt, solve);
  scale(frame, exponent, 'G', k, 1, s);
  if (u && jobu === 'O') frame.run('copy_part', 'A', m, k, u.place, a);
  if (vt && jobvt === 'O') frame.run('copy_part', 'A', k, n, vt.place, a);
  return info;
}

const gesvd = tree('gesvd', (frame, jobu, jobvt, m, n, a, s, u, vt) =>
  wholeSvd(frame, [jobu, jobvt], m, n, a, s, u, vt, byQrIteration(frame)),
);

const gesdd = tree('gesdd', (frame, jobz, m, n, a, s, u, vt) => {
  const overwriting: [Job, Job] = m >= n ? ['O', 'S'] : ['S', 'O'];
  const jobs: [Job, Job] = jobz === 'O' ? overwriting : [jobz, jobz];
  return wholeSvd(frame, jobs, m, n, a, s, u, vt, byDividing(frame));
});

const gesvdx = tree(
  'gesvdx',
  (frame, _jobu, _jobvt, range, m, n, a, vl, vu, il, iu, ns, s, givenU, givenVt) => {
    if (m === 0 || n === 0) return 0;
    const exponent = bringIntoRange(frame, m, n, a);
    const bounds = scaled({ range, vl, vu, il, iu, abstol: 0 }, -exponent, frame.precision);

    const bySelecting: Solver = (b, u, vt) => {
      const { k, uplo, d, e } = b;
      const z =
        (u ?? vt) && frame.matrix(2 * k, range === 'I' ? iu - il + 1 : k, frame.realPrecision);
      const info = bdsvdx(
        frame,
        uplo,
        z ? 'V' : 'N',
        range,
        k,
        d,
        e,
        bounds.vl,
        bounds.vu,
        il,
        iu,
        ns,
        s,
        z,
      );
      const count = ns.data[ns.offset];
      if (z && u) frame.run('copy_real', 'A', k, count, z, u.place);
      if (z && vt) {
        const v = frame.matrix(k, count);
        frame.run('copy_real', 'A', k, count, z.at(k, 0), v);
        frame.run('copy_adjoint', k, count, v, vt.place);
      }
      finishLeft(frame, b, count, u);
      finishRight(frame, b, count, vt);
      return [info, count];
    };

    const [u, vt] = [givenU, givenVt].map((place) => place && { place, all: false });
    const [info, count] = decompose(
      frame,
      m,
      n,
      a,
      frame.reals(Math.min(m, n)),
      u,
      vt,
      bySelecting,
    );
    scale(frame, exponent, 'G', count, 1, s);
    return info;
  },
);

export const SVD_TREES = { gebrd, bdsqr, bdsdc, gesvd, gesdd, gesvdx };
