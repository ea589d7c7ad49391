// Our own routines, by the real family's name.
import type { Routine } from '../call/description';
import type { Implementation } from '../call/implementation';
import { inRange } from '../call/in-range';
import { BAND_TREES } from './bands';
import { CHOLESKY_TREES } from './cholesky';
import { Fused, isFusible } from './fused';
import { INDEFINITE_TREES } from './indefinite';
import { INVERSE_TREES } from './inverse';
import { LEAST_SQUARES_TREES } from './least-squares';
import { LU_TREES } from './lu';
import { norms } from './norms';
import { PENCIL_TREES, sygst } from './pencils';
import { QR_TREES } from './qr';
import { QZ_TREES } from './qz';
import { SCHUR_FORM_TREES, SCHUR_TREES } from './schur';
import { SUBSET_TREES } from './selection';
import { bdsvdx, SVD_TREES } from './svd';
import { SYMMETRIC_TREES } from './symmetric';

type Trees = Record<string, Implementation>;

const scaled = (trees: Trees, lowers: boolean) =>
  Object.fromEntries(
    Object.entries(trees).map(([name, tree]) => [name, inRange(tree, { lowers })]),
  );

const TREES: Trees = {
  // These do not scan their input at every level. An overflow in them shows, and an underflow would not.
  ...scaled({ ...LU_TREES, ...CHOLESKY_TREES }, false),
  ...scaled({ ...INVERSE_TREES, ...BAND_TREES, ...INDEFINITE_TREES, sygst }, true),
  ...scaled({ ...SCHUR_FORM_TREES, ...QZ_TREES }, true),
  ...PENCIL_TREES,
  ...QR_TREES,
  ...LEAST_SQUARES_TREES,
  ...SYMMETRIC_TREES,
  ...SVD_TREES,
  ...SCHUR_TREES,
  ...SUBSET_TREES,
  bdsvdx,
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
