import type { FloatArray } from '../catalog/precision';
import { copyRows } from './copy';
import { surveyRows, toOperand } from './operand';
import type { MatrixOrVector, Packed } from './types';

export function packed(data: FloatArray, shape: number[], complex: boolean): Packed {
  return { data, shape, stride: shape.length === 1 ? [1] : [shape[1], 1], offset: 0, complex };
}

/** A row-major copy of a matrix or vector of any kind. */
export function pack(matrix: MatrixOrVector, label: string): Packed {
  const operand = toOperand(matrix, label);
  surveyRows(operand, 0, operand.rows);
  const { rows, columns, vector, single, complex } = operand;
  const parts = complex ? 2 : 1;
  const data = new (single ? Float32Array : Float64Array)(rows * columns * parts);
  const target = { data, start: 0, rowStep: columns * parts, columnStep: parts };
  copyRows(operand, target, complex, 0, rows);
  return packed(data, vector ? [rows] : [rows, columns], complex);
}
