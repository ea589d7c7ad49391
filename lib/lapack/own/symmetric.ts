// Eigenvalues of symmetric and Hermitian matrices, and of tridiagonal ones.
import { symmetric } from '../../catalog/regions';
import type { Place } from '../call/place';
import { integers, type Frame, type Integers } from './frame';
import { orgtr, ormtr } from './qr';
import { excessOf, scale } from './scaling';
import { scaled, selectFromTridiagonal, type Found, type Selection } from './selection';
import { leaf, tree } from './tree';

type Uplo = 'U' | 'L';

const sytrd = leaf('sytrd');
const sterf = leaf('sterf');
const steqr = leaf('steqr');
const stedc = leaf('stedc');

/** Scales A if it needs it, and reduces it. `d` takes the diagonal. */
function reduce(frame: Frame, uplo: Uplo, n: number, a: Place, d: Place) {
  const exponent = excessOf(a, symmetric(uplo, n));
  scale(frame, -exponent, uplo, n, n, a);
  const [e, tau] = [frame.reals(n), frame.vector(n)];
  sytrd(frame, uplo, n, a, d, e, tau);
  return { exponent, e, tau };
}

export const syev = tree('syev', (frame, jobz, uplo, n, a, w) => {
  const { exponent, e, tau } = reduce(frame, uplo, n, a, w);
  if (jobz === 'V') orgtr(frame, uplo, n, a, tau);
  const info = jobz === 'V' ? steqr(frame, 'V', n, w, e, a) : sterf(frame, n, w, e);
  scale(frame, exponent, 'G', n, 1, w);
  return info;
});

export const syevd = tree('syevd', (frame, jobz, uplo, n, a, w) => {
  const { exponent, e, tau } = reduce(frame, uplo, n, a, w);
  const z = jobz === 'V' && frame.matrix(n, n);
  const info = z ? stedc(frame, 'I', n, w, e, z) : sterf(frame, n, w, e);
  if (z) {
    ormtr(frame, 'L', uplo, 'N', n, n, a, tau, z);
    frame.run('copy_part', 'A', n, n, z, a);
  }
  scale(frame, exponent, 'G', n, 1, w);
  return info;
});

function selectFromFull(
  frame: Frame,
  uplo: Uplo,
  n: number,
  a: Place,
  wanted: Selection,
  found: Found,
): number {
  const d = frame.reals(n);
  const { exponent, e, tau } = reduce(frame, uplo, n, a, d);
  const info = selectFromTridiagonal(
    frame,
    n,
    d,
    e,
    scaled(wanted, -exponent, frame.precision),
    found,
  );
  const count = found.m.data[found.m.offset];
  if (found.z) ormtr(frame, 'L', uplo, 'N', n, count, a, tau, found.z);
  scale(frame, exponent, 'G', count, 1, found.w);
  return info;
}

/** For the drivers with an IFAIL, which is zero for each vector found. */
function withoutFailures(
  n: number,
  m: Integers,
  ifail: Integers | null,
  select: (support: Integers) => number,
): number {
  const info = select(integers(2 * n));
  for (let i = 0; ifail && i < m.data[m.offset]; i++) ifail.data[ifail.offset + i] = 0;
  return info;
}

export const syevx = tree(
  'syevx',
  (frame, _jobz, range, uplo, n, a, vl, vu, il, iu, abstol, m, w, z, ifail) =>
    withoutFailures(n, m, ifail, (support) =>
      selectFromFull(frame, uplo, n, a, { range, vl, vu, il, iu, abstol }, { m, w, z, support }),
    ),
);

/** As in LAPACK, ISUPPZ is written only where the whole spectrum is asked for. */
function supportIn(isuppz: Integers | null, n: number, { range, il, iu }: Selection): Integers {
  const isWhole = n === 1 || range === 'A' || (range === 'I' && iu - il === n - 1);
  return isWhole && isuppz ? isuppz : integers(2 * n);
}

const syevr = tree(
  'syevr',
  (frame, _jobz, range, uplo, n, a, vl, vu, il, iu, abstol, m, w, z, isuppz) => {
    const wanted = { range, vl, vu, il, iu, abstol };
    return selectFromFull(frame, uplo, n, a, wanted, {
      m,
      w,
      z,
      support: supportIn(isuppz, n, wanted),
    });
  },
);

const stev = tree('stev', (frame, _jobz, n, d, e, z) =>
  z ? steqr(frame, 'I', n, d, e, z) : sterf(frame, n, d, e),
);

const stevd = tree('stevd', (frame, _jobz, n, d, e, z) =>
  z ? stedc(frame, 'I', n, d, e, z) : sterf(frame, n, d, e),
);

const stevx = tree(
  'stevx',
  (frame, _jobz, range, n, d, e, vl, vu, il, iu, abstol, m, w, z, ifail) =>
    withoutFailures(n, m, ifail, (support) =>
      selectFromTridiagonal(
        frame,
        n,
        d,
        e,
        { range, vl, vu, il, iu, abstol },
        { m, w, z, support },
      ),
    ),
);

const stevr = tree(
  'stevr',
  (frame, _jobz, range, n, d, e, vl, vu, il, iu, abstol, m, w, z, isuppz) => {
    const wanted = { range, vl, vu, il, iu, abstol };
    return selectFromTridiagonal(frame, n, d, e, wanted, {
      m,
      w,
      z,
      support: supportIn(isuppz, n, wanted),
    });
  },
);

export const SYMMETRIC_TREES = {
  ...{ sytrd, sterf, steqr, stedc, syev, syevd, syevx, syevr },
  ...{ stev, stevd, stevx, stevr },
};
