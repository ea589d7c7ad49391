import { precisionOf } from '../catalog/precision';
import { createDense } from './dense';
import { isNested, requireAttached, surveyRows } from './operand';
import { packed } from './packed';
import { allocate } from './scratch';
import { inSlices, runAtOnce, type Steps } from './slices';
import { loadItems, toStack } from './stack';
import { loadRows } from './exchange';
import type { MatrixOrVector, Packed, Stack } from './types';

export function* packInSlices(matrix: unknown, label: string): Steps<Packed> {
  const stack = toStack(matrix, label);
  const { all, item, leading, count, startOf } = stack;
  if (isNested(all.source)) {
    yield* inSlices(all.rows, all.columns, (from, to) => surveyRows(all, from, to));
  }
  const copy = createDense(allocate, precisionOf(all.single, all.complex), all.rows, all.columns);
  copy.rowMajor = true;
  const [lines, length] = startOf ? [count, item.rows * item.columns] : [all.rows, all.columns];
  yield* inSlices(length > 0 ? lines : 0, length, (from, to) => {
    requireAttached(all);
    if (startOf) loadItems(stack, copy, from, to);
    else loadRows(all, copy, from, to);
  });
  const shape = item.vector ? [item.rows] : [...leading, item.rows, item.columns];
  return packed(copy.data, shape, all.complex);
}

/** A row-major copy of a matrix, vector or stack of any kind. */
export function pack(matrix: MatrixOrVector | Stack, label: string): Packed {
  return runAtOnce(packInSlices(matrix, label));
}
