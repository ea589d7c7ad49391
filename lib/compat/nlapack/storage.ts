// Turns row-major arrays into column-major ones and back. A band is a matrix like any other here:
// LAPACKE's row-major band storage is the column-major array, stored by rows.
import { transpose } from '../../blas/transpose';
import { checkArray, checkLength } from '../../blas/validate';
import { arrayTypeOf, isSingle, type FloatArray } from '../../catalog/precision';
import { listOf, Storage, type Region } from '../../catalog/regions';
import type { ArrayArgument } from '../../catalog/signature';
import type { Routine } from '../../lapack/routine';

export interface Conversion {
  forth(): void;
  /** Absent for an input. */
  back?: () => void;
}

function checked(routine: Routine, name: string, value: unknown, length: number): FloatArray {
  const type = isSingle(routine.precision) ? 'Float32Array' : 'Float64Array';
  checkArray(routine.name, name, value, type);
  checkLength(routine.name, name, value, length);
  return value;
}

function planMatrix(
  routine: Routine,
  argument: ArrayArgument,
  values: unknown[],
): Conversion | undefined {
  const { precision } = routine;
  const [rows, cols] = [argument.rows(values), argument.cols(values)];
  const ld = values[argument.ld] as number;
  // The routine itself then rejects a row length that is too small, and reports it.
  values[argument.ld] = ld < cols ? 0 : Math.max(1, rows);
  if (ld < cols || rows < 1 || cols < 1) return undefined;

  const given = checked(routine, argument.name, values[argument.index], (rows - 1) * ld + cols);
  if (rows === 1 || ld === 1) return undefined;

  // An input is never moved: it may be passed twice, or be read by another thread.
  const isWritten = argument.intent !== 'in';
  if (isWritten && rows === cols && cols === ld) {
    const flip = () => transpose(precision, rows, rows, given, ld, given, ld);
    return { forth: flip, back: flip };
  }
  const copy = (values[argument.index] = new (arrayTypeOf(precision))(rows * cols));
  return {
    forth: () => transpose(precision, cols, rows, given, ld, copy, rows),
    back: isWritten ? () => transpose(precision, rows, cols, copy, rows, given, ld) : undefined,
  };
}

/** Visits a packed triangle row by row, with each entry's place by rows and by columns. */
function walkPacked(triangle: Region, visit: (byRows: number, byColumns: number) => void): void {
  const n = triangle.rows;
  const isUpper = triangle.storage === Storage.PackedUpper;
  for (let i = 0, next = 0; i < n; i++) {
    for (let j = isUpper ? i : 0; j < (isUpper ? n : i + 1); j++) {
      visit(next++, triangle.offset(i, j, 0));
    }
  }
}

function planPacked(
  routine: Routine,
  argument: ArrayArgument,
  values: unknown[],
): Conversion | undefined {
  const [triangle] = listOf(argument.reads(values));
  const isPacked = [Storage.PackedUpper, Storage.PackedLower].includes(triangle?.storage);
  if (!isPacked || triangle.rows < 1) return undefined;

  const length = argument.rows(values);
  const given = checked(routine, argument.name, values[argument.index], length);
  const copy = (values[argument.index] = new (arrayTypeOf(routine.precision))(length));
  const back = () => walkPacked(triangle, (row, column) => (given[row] = copy[column]));
  return {
    forth: () => walkPacked(triangle, (row, column) => (copy[column] = given[row])),
    back: argument.intent === 'in' ? undefined : back,
  };
}

/**
 * Checks an array and points `values` at its column-major form. Nothing is written to the array
 * until the conversion is run; there is none if the two orders are the same.
 */
export function planColumnMajor(
  routine: Routine,
  argument: ArrayArgument,
  values: unknown[],
): Conversion | undefined {
  if (argument.type !== 'T' || !argument.used(values)) return undefined;
  return (argument.rank === 2 ? planMatrix : planPacked)(routine, argument, values);
}
