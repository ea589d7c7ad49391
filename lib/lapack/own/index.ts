// Our own routines, by the real family's name.
import type { Routine } from '../call/description';
import type { Implementation } from '../call/implementation';
import { inRange } from '../call/in-range';
import { CHOLESKY_TREES } from './cholesky';
import { Fused, isFusible } from './fused';
import { INVERSE_TREES } from './inverse';
import { LEAST_SQUARES_TREES } from './least-squares';
import { LU_TREES } from './lu';
import { norms } from './norms';
import { PENCIL_TREES, sygst } from './pencils';
import { QR_TREES } from './qr';
import { SCHUR_TREES } from './schur';
import { bdsvdx, SVD_TREES } from './svd';
import { stegr, stemr, SYMMETRIC_TREES } from './symmetric';

type Trees = Record<string, Implementation>;

const scaled = (trees: Trees, lowers: boolean) =>
  Object.fromEntries(
    Object.entries(trees).map(([name, tree]) => [name, inRange(tree, { lowers })]),
  );

const TREES: Trees = {
  // These do not scan their input at every level. An overflow in them shows, and an underflow would not.
  ...scaled({ ...LU_TREES, ...CHOLESKY_TREES }, false),
  ...scaled({ ...INVERSE_TREES, sygst }, true),
  ...PENCIL_TREES,
  ...QR_TREES,
  ...LEAST_SQUARES_TREES,
  ...SYMMETRIC_TREES,
  ...SVD_TREES,
  ...SCHUR_TREES,
  ...{ stemr, stegr, bdsvdx },
};

/** Our form of a routine whose catalog entry says that it has one. */
export function ourFormOf(routine: Routine): Implementation {
  const { family, realFamily } = routine.signature;
  if (family in norms) return { run: ({ values }) => norms[family](routine, values) };
  return TREES[realFamily];
}

export function fusedFormOf(routine: Routine, byRows = false): Fused | undefined {
  return isFusible(routine) ? new Fused(routine, ourFormOf(routine), byRows) : undefined;
}
