import { timesPowerOfTwo } from '../../blas/scalars';
import { overflowThreshold, type Precision } from '../../catalog/precision';

/** Which eigenvalues or singular values are wanted: all, those in (vl, vu], or the il-th to iu-th. */
export interface Selection {
  range: 'A' | 'V' | 'I';
  vl: number;
  vu: number;
  il: number;
  iu: number;
}

/** The same values of a matrix that has been multiplied by 2^exponent. The bounds stay finite. */
export function scaled(selection: Selection, exponent: number, precision: Precision): Selection {
  const most = overflowThreshold(precision);
  const follow = (bound: number) =>
    Math.max(-most, Math.min(most, timesPowerOfTwo(bound, exponent)));
  return { ...selection, vl: follow(selection.vl), vu: follow(selection.vu) };
}
