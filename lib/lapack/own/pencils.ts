// Eigenvalues of definite pencils, which B's Cholesky factor turns into one matrix.
import { isOrdinary, isSingle, leastExponent, partsOf } from '../../catalog/precision';
import { symmetric } from '../../catalog/regions';
import type { Place } from '../call/place';
import { potrf } from './cholesky';
import type { Frame } from './frame';
import { largestOf, scale, scaleFactorBack, scaleLines } from './scaling';
import { scaled } from './selection';
import { syev, syevd, syevx } from './symmetric';
import { leaf, tree } from './tree';

export const sygst = leaf('sygst');

/** A x = λ B x, A B x = λ x or B A x = λ x, for an `itype` of 1, 2 or 3. */
interface Pencil {
  itype: number;
  uplo: 'U' | 'L';
  n: number;
  a: Place;
  b: Place;
}

/** B has been scaled on both sides by 2^lines[i], and the eigenvalues by 2^-exponent. */
interface Scaling {
  lines: number[];
  exponent: number;
}

/** Of the larger part of an entry. Only the real part counts on the diagonal. */
function exponentAt({ precision, data, offset, ld }: Place, i: number, j: number): number {
  const at = (offset + i + j * ld) * partsOf(precision);
  const im = partsOf(precision) === 2 && i !== j ? data[at + 1] : 0;
  return Math.floor(Math.log2(Math.max(Math.abs(data[at]), Math.abs(im))));
}

/** What must come off the exponent of a matrix's largest entry, if B⁻¹ may yet magnify it by 1 / ε. */
function excessOver(top: number, { precision }: Frame): number {
  const least = leastExponent(precision);
  const most = -least - (isSingle(precision) ? 32 : 64);
  // An eigenvalue overflows. Scaling would hide that, and pass its rounding errors off as the others.
  if (top > 5 - least) return 0;
  if (top > most) return top - most;
  return top < least / 4 && top > -Infinity ? top : 0;
}

/**
 * Brings B's diagonal near 1 by a congruence, which is exact and keeps the eigenvalues. One factor
 * for the whole of A or B would take the small entries of a graded pencil out of range.
 */
function equilibrate(frame: Frame, { itype, uplo, n, a, b }: Pencil): Scaling | undefined {
  const { precision } = frame;
  const diagonal = Array.from({ length: n }, (_, k) => exponentAt(b, k, k));
  const sizes = [a, b].map((x) => largestOf(x, symmetric(uplo, n)));
  sizes.push(2 ** diagonal.reduce((least, exponent) => Math.min(least, exponent)));
  if (sizes.every((size) => isOrdinary(size, precision))) return undefined;
  const lines = diagonal.map((exponent) => -exponent >> 1);
  const ofA = lines.map((line) => (itype === 1 ? line : -line));
  let top = -Infinity;
  for (let j = 0; j < n; j++) {
    const [first, end] = uplo === 'U' ? [0, j + 1] : [j, n];
    for (let i = first; i < end; i++) top = Math.max(top, exponentAt(a, i, j) + ofA[i] + ofA[j]);
  }
  const exponent = excessOver(top, frame);
  scaleLines(
    frame,
    uplo,
    n,
    n,
    a,
    (i) => ofA[i] - exponent,
    (j) => ofA[j],
  );
  scaleLines(
    frame,
    uplo,
    n,
    n,
    b,
    (i) => lines[i],
    (j) => lines[j],
  );
  return { lines, exponent };
}

/** `solve` is told by what exponent the eigenvalues have been lowered, and says how many it found. */
function solvePencil(
  frame: Frame,
  pencil: Pencil,
  w: Place,
  z: Place | null,
  solve: (frame: Frame, exponent: number) => [info: number, count: number],
): number {
  const { itype, uplo, n, a, b } = pencil;
  if (n === 0) return 0;
  const scaling = equilibrate(frame, pencil);
  const failure = potrf(frame, uplo, n, b.at(0, 0));
  if (failure) return n + failure;
  sygst(frame, itype, uplo, n, a, b);

  const [info, count] = solve(frame.with({ doubted: true }), scaling?.exponent ?? 0);
  const trans = (uplo === 'U') === (itype === 3) ? 'C' : 'N';
  if (z) frame.run(itype === 3 ? 'trmm' : 'trsm', 'L', uplo, trans, 'N', n, count, 1, b, z);
  if (!scaling) return info;

  const { lines, exponent } = scaling;
  scale(frame, exponent, 'G', count, 1, w);
  scaleFactorBack(frame, uplo, n, b, (k) => -lines[k]);
  if (z)
    scaleLines(
      frame,
      'A',
      n,
      count,
      z,
      (i) => (itype === 3 ? -lines[i] : lines[i]),
      () => 0,
    );
  return info;
}

function definiteDriver(family: 'sygv' | 'sygvd', standard: typeof syev) {
  return tree(family, (frame, itype, jobz, uplo, n, a, b, w) =>
    solvePencil(frame, { itype, uplo, n, a, b }, w, jobz === 'V' ? a : null, (caller) => [
      standard(caller, jobz, uplo, n, a, w),
      n,
    ]),
  );
}

const sygvx = tree(
  'sygvx',
  (frame, itype, jobz, range, uplo, n, a, b, low, high, il, iu, tolerance, m, w, z, ifail) =>
    solvePencil(frame, { itype, uplo, n, a, b }, w, z, (caller, exponent) => {
      const wanted = { range, vl: low, vu: high, il, iu, abstol: tolerance };
      const { vl, vu, abstol } = scaled(wanted, -exponent, frame.precision);
      const info = syevx(caller, jobz, range, uplo, n, a, vl, vu, il, iu, abstol, m, w, z, ifail);
      return [info, m.data[m.offset]];
    }),
);

export const PENCIL_TREES = {
  sygv: definiteDriver('sygv', syev),
  sygvd: definiteDriver('sygvd', syevd),
  sygvx,
};
