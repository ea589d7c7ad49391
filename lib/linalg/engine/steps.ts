// The kernels on whole working matrices, with no checks and no reports. A plan can hold these.
import { checkpoint } from '../../backend/stop';
import { COLUMN_MAJOR } from '../../blas/native';
import type { Precision } from '../../catalog/precision';
import { runStep, type Steps } from '../../lapack/call/step';
import { isDense, ld, type Dense } from '../../matrix/dense';

function blockOf(argument: unknown): unknown {
  if (typeof argument !== 'object' || argument === null) return argument;
  if (isDense(argument)) return { data: argument.data, offset: 0, ld: ld(argument) };
  return { data: argument, offset: 0 };
}

export function step<F extends keyof Steps>(
  precision: Precision,
  family: F,
  ...args: Steps<Dense, Int32Array>[F]
): number {
  checkpoint();
  return runStep(precision, family, args.map(blockOf) as Steps[F], COLUMN_MAJOR);
}

export function setZero(a: Dense): Dense {
  step(a.precision, 'clear', a.rows, a.columns, false, a);
  return a;
}

export function setIdentity(a: Dense): Dense {
  step(a.precision, 'clear', a.rows, a.columns, true, a);
  return a;
}

/** Copies the top left corner that two column-major matrices share, or its upper or lower part. */
export function copyCorner(source: Dense, target: Dense, part: 'A' | 'U' | 'L' = 'A'): Dense {
  const rows = Math.min(source.rows, target.rows);
  const columns = Math.min(source.columns, target.columns);
  step(source.precision, 'copy_part', part, rows, columns, source, target);
  return target;
}

/** Each is exceptional whenever an entry is. */
export const oneNorm = (a: Dense) => step(a.precision, 'norm_of', '1', a.rows, a.columns, a);
export const maxNorm = (a: Dense) => step(a.precision, 'norm_of', 'M', a.rows, a.columns, a);

/** The binary exponent of each column's largest part. That of a column of zeros is far out of range. */
export function columnExponents(a: Dense): Int32Array {
  const exponents = new Int32Array(a.columns);
  step(a.precision, 'column_exponents', a.rows, a.columns, a, exponents);
  return exponents;
}

/** Multiplies entry (i, j) by 2^(rows[i] + columns[j]). */
export function scaleLines(
  a: Dense,
  rows: Int32Array = new Int32Array(a.rows),
  columns: Int32Array = new Int32Array(a.columns),
): Dense {
  step(a.precision, 'scale_lines', 'A', a.rows, a.columns, a, rows, columns);
  return a;
}

export function scaleByPowerOfTwo(a: Dense, exponent: number): void {
  const most = 2 ** 20;
  const power = Math.max(-most, Math.min(most, exponent));
  if (power !== 0) scaleLines(a, undefined, new Int32Array(a.columns).fill(power));
}
