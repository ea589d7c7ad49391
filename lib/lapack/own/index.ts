// The routines that need no vendor, by the real family's name.
import { COMPLEX_NAMES, type Family } from '../../generated/calls';
import type { Routine } from '../call/description';
import type { Implementation } from '../call/implementation';
import { inRange } from '../call/in-range';
import { CHOLESKY_TREES } from './cholesky';
import { INVERSE_TREES } from './inverse';
import { LEAST_SQUARES_TREES } from './least-squares';
import { LU_TREES } from './lu';
import { norms } from './norms';
import { QR_TREES } from './qr';
import { SCHUR_TREES } from './schur';
import { bdsvdx, SVD_TREES } from './svd';
import { PENCIL_TREES, stegr, stemr, SYMMETRIC_TREES } from './symmetric';

type Trees = Partial<Record<string, Implementation>>;

const scaled = (trees: Record<string, Implementation>, lowers: boolean) =>
  Object.fromEntries(
    Object.entries(trees).map(([name, tree]) => [name, inRange(tree, { lowers })]),
  );

// These do not scan their input at every level. An overflow in them shows, and an underflow would not.
const ALWAYS: Trees = scaled({ ...LU_TREES, ...CHOLESKY_TREES }, false);

const IN_RESERVE: Trees = { stemr, stegr, bdsvdx };

const BY_DEFAULT: Trees = Object.fromEntries(
  Object.entries({
    ...{
      ...QR_TREES,
      ...LEAST_SQUARES_TREES,
      ...scaled({ ...INVERSE_TREES, ...PENCIL_TREES }, true),
    },
    ...{ ...SYMMETRIC_TREES, ...SVD_TREES, ...SCHUR_TREES },
  }).flatMap(([family, tree]) =>
    [family, COMPLEX_NAMES[family as Family] ?? family].map((name) => [name, tree]),
  ),
);

/** Our form of a routine that never runs in a vendor. */
export function alwaysOurs(routine: Routine): Implementation | undefined {
  const { family } = routine.signature;
  return family in norms ? { run: ({ values }) => norms[family](routine, values) } : ALWAYS[family];
}

/** Our form of a routine that a vendor gets when it is named. */
export function oursByDefault({ signature }: Routine): Implementation | undefined {
  return BY_DEFAULT[signature.family];
}

/** Our form of a routine that is the vendor's, but for the calls that vendors get wrong. */
export function oursInReserve({ signature }: Routine): Implementation | undefined {
  return IN_RESERVE[signature.family];
}
