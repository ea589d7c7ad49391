// Orthogonal factorizations, and forming and applying the Q of each reduction. A reduction's
// reflectors are those of a QR, LQ or QL factorization, one row or column off the diagonal.
import type { Place } from '../call/place';
import type { Frame } from './frame';
import { leaf, tree } from './tree';

export const geqrf = leaf('geqrf');
export const gelqf = leaf('gelqf');
export const geqp3 = leaf('geqp3');
export const tzrzf = leaf('tzrzf');
export const ormqr = leaf('ormqr');
export const ormlq = leaf('ormlq');
export const ormrz = leaf('ormrz');
const ormql = leaf('ormql');
export const orgqr = leaf('orgqr');
const orglq = leaf('orglq');
const orgql = leaf('orgql');

/** Makes row and column k of a square those of the identity. */
function isolate(frame: Frame, n: number, k: number, a: Place): void {
  frame.run('clear', 1, n, false, a.at(k, 0));
  frame.run('clear', n, 1, false, a.at(0, k));
  frame.run('clear', 1, 1, true, a.at(k, k));
}

/** Moves the start of a column. The two places may overlap. */
function move(frame: Frame, count: number, from: Place, to: Place): void {
  frame.run('copy_part', 'A', count, 1, from, to);
}

/** Forms the Q of order n whose reflectors start below the diagonal. */
function formFromBelow(frame: Frame, n: number, a: Place, tau: Place): number {
  for (let j = n - 2; j > 0; j--) move(frame, n - j - 1, a.at(j + 1, j - 1), a.at(j + 1, j));
  isolate(frame, n, 0, a);
  return orgqr(frame, n - 1, n - 1, n - 1, a.at(1, 1), tau);
}

/** The arguments of a product with a Q that leaves alone the first `before` and last `after` rows. */
function inner(side: 'L' | 'R', m: number, n: number, c: Place, before: number, after = 0) {
  const fewer = before + after;
  return side === 'L'
    ? ([m - fewer, n, c.at(before, 0)] as const)
    : ([m, n - fewer, c.at(0, before)] as const);
}

export const orgtr = tree('orgtr', (frame, uplo, n, a, tau) => {
  if (n === 0) return 0;
  if (uplo === 'L') return formFromBelow(frame, n, a, tau);
  for (let j = 1; j < n - 1; j++) move(frame, j, a.at(0, j + 1), a.at(0, j));
  isolate(frame, n, n - 1, a);
  return orgql(frame, n - 1, n - 1, n - 1, a, tau);
});

export const ormtr = tree('ormtr', (frame, side, uplo, trans, m, n, a, tau, c) => {
  if (m === 0 || n === 0) return 0;
  const k = (side === 'L' ? m : n) - 1;
  const [rows, cols, part] = uplo === 'L' ? inner(side, m, n, c, 1) : inner(side, m, n, c, 0, 1);
  return uplo === 'L'
    ? ormqr(frame, side, trans, rows, cols, k, a.at(1, 0), tau, part)
    : ormql(frame, side, trans, rows, cols, k, a.at(0, 1), tau, part);
});

export const orghr = tree('orghr', (frame, n, ilo, ihi, a, tau) => {
  if (n === 0) return 0;
  const first = ilo - 1;
  frame.run('clear', n, first, true, a);
  frame.run('clear', first, n - first, false, a.at(0, first));
  frame.run('clear', n - ihi, ihi - first, false, a.at(ihi, first));
  frame.run('clear', ihi, n - ihi, false, a.at(0, ihi));
  frame.run('clear', n - ihi, n - ihi, true, a.at(ihi, ihi));
  return formFromBelow(frame, ihi - first, a.at(first, first), tau.at(first, 0));
});

const ormhr = tree('ormhr', (frame, side, trans, m, n, ilo, ihi, a, tau, c) => {
  if (m === 0 || n === 0) return 0;
  const [rows, cols, part] = inner(side, m, n, c, ilo, (side === 'L' ? m : n) - ihi);
  return ormqr(
    frame,
    side,
    trans,
    rows,
    cols,
    ihi - ilo,
    a.at(ilo, ilo - 1),
    tau.at(ilo - 1, 0),
    part,
  );
});

export const orgbr = tree('orgbr', (frame, vect, m, n, k, a, tau) => {
  if (m === 0 || n === 0) return 0;
  if (vect === 'Q') return m >= k ? orgqr(frame, m, n, k, a, tau) : formFromBelow(frame, m, a, tau);
  if (k < n) return orglq(frame, m, n, k, a, tau);
  for (let j = 2; j < n; j++) move(frame, j - 1, a.at(0, j), a.at(1, j));
  isolate(frame, n, 0, a);
  return orglq(frame, n - 1, n - 1, n - 1, a.at(1, 1), tau);
});

export const ormbr = tree('ormbr', (frame, vect, side, trans, m, n, k, a, tau, c) => {
  if (m === 0 || n === 0 || k === 0) return 0;
  const order = side === 'L' ? m : n;
  const offset = (vect === 'Q' ? order >= k : order > k) ? 0 : 1;
  const [rows, cols, part] = inner(side, m, n, c, offset);
  const count = offset === 0 ? k : order - 1;
  if (vect === 'Q') return ormqr(frame, side, trans, rows, cols, count, a.at(offset, 0), tau, part);
  // P is the adjoint of an LQ factorization's Q.
  const opposite = trans === 'N' ? frame.adjoint : 'N';
  return ormlq(frame, side, opposite, rows, cols, count, a.at(0, offset), tau, part);
});

export const QR_TREES = {
  ...{ geqrf, geqrfp: leaf('geqrfp'), gelqf, geqp3 },
  ...{ orgqr, orglq, orgtr, orghr, orgbr, ormqr, ormlq, ormtr, ormhr, ormbr },
};
