import { precisionOf } from '../catalog/precision';
import { createDense } from './dense';
import { surveyRows } from './operand';
import { allocate } from './scratch';
import { loadItems, toStack } from './stack';
import { packed } from './packed';
import type { MatrixOrVector, Packed, Stack } from './types';

/** A row-major copy of a matrix, vector or stack of any kind. */
export function pack(matrix: MatrixOrVector | Stack, label: string): Packed {
  const stack = toStack(matrix, label);
  const { all, item, leading, count } = stack;
  surveyRows(all, 0, all.rows);
  const copy = createDense(allocate, precisionOf(all.single, all.complex), all.rows, all.columns);
  copy.rowMajor = true;
  loadItems(stack, copy, 0, count);
  const shape = item.vector ? [item.rows] : [...leading, item.rows, item.columns];
  return packed(copy.data, shape, all.complex);
}
