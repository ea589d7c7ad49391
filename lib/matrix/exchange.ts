// Between the caller's kinds of matrix and the working form, a range of rows at a time.
import { transpose } from '../blas/transpose';
import { arrayTypeName } from '../blas/validate';
import { arrayTypeOf, isComplex, isSingle, partsOf } from '../catalog/precision';
import type { FloatArray, Precision } from '../catalog/precision';
import { mostToCopyInScript } from '../generated/tuning';
import { copyRows } from './copy';
import { elementOf, layoutOf, lengthOf, type Dense } from './dense';
import { isNested, type Kind, type Layout, type Operand } from './operand';
import { packed, requireHeapFor } from './packed';
import { allocate } from './scratch';

function hasPrecision({ source, complex }: Operand, precision: Precision): boolean {
  if (isNested(source) || complex !== isComplex(precision)) return false;
  return arrayTypeName(source.data) === arrayTypeOf(precision).name;
}

/** Copies natively if each side has either its rows or its columns contiguous. */
function copyNatively(operand: Operand, target: Dense, from: number, to: number): boolean {
  const { precision, rows, columns, rowMajor } = target;
  if (rows * columns <= mostToCopyInScript || !hasPrecision(operand, precision)) return false;
  const parts = partsOf(precision);
  const { data, start, rowStep, columnStep } = operand.source as Layout<FloatArray>;
  if (columns === 1 && rowStep === parts) {
    target.data.set(data.subarray(start + from * parts, start + to * parts), from * parts);
    return true;
  }
  const byRows = columnStep === parts && rowStep >= columns * parts;
  if (!byRows && !(rowStep === parts && columnStep >= rows * parts)) return false;

  const [lines, length] = byRows ? [to - from, columns] : [columns, to - from];
  const step = byRows ? rowStep : columnStep;
  const input = data.subarray(start + from * rowStep);
  const output = target.data.subarray(from * layoutOf(target).rowStep);
  const outputLd = rowMajor ? columns : rows;
  if (byRows !== rowMajor) {
    transpose(precision, length, lines, input, step / parts, output, outputLd);
  } else if (length === outputLd && step === length * parts) {
    output.set(input.subarray(0, lines * step));
  } else {
    for (let k = 0; k < lines; k++) {
      output.set(input.subarray(k * step, k * step + length * parts), k * outputLd * parts);
    }
  }
  return true;
}

export function loadRows(operand: Operand, target: Dense, from: number, to: number): void {
  if (copyNatively(operand, target, from, to)) return;
  copyRows(operand, layoutOf(target), isComplex(target.precision), from, to);
}

/** The operand's own memory as a working matrix, if it is laid out as one. */
export function adopt(
  operand: Operand,
  precision: Precision,
  rowMajor: boolean,
): Dense | undefined {
  if (!hasPrecision(operand, precision)) return undefined;
  const { rows, columns, vector } = operand;
  // Its buffer may be detached.
  if (rows * columns === 0) return undefined;
  const { data, start, rowStep, columnStep } = operand.source as Layout<FloatArray>;
  const dense = { precision, rows, columns, vector, rowMajor, data };
  const wanted = layoutOf(dense);
  if (rows > 1 && rowStep !== wanted.rowStep) return undefined;
  if (columns > 1 && columnStep !== wanted.columnStep) return undefined;
  if (start !== 0) dense.data = data.subarray(start);
  return dense;
}

export function asOperand(dense: Dense): Operand {
  const { precision, rows, columns, vector } = dense;
  const [single, complex] = [isSingle(precision), isComplex(precision)];
  return {
    label: 'the result',
    kind: 'strided',
    rows,
    columns,
    vector,
    single,
    complex,
    source: layoutOf(dense),
  };
}

/** A result in the caller's kind, which is complete once `fill` has covered every row. */
export interface Output {
  value: unknown;
  fill: (from: number, to: number) => void;
}

function entriesOf(dense: Dense, start: number, step: number, count: number): unknown[] {
  if (isComplex(dense.precision)) {
    return Array.from({ length: count }, (_, k) => elementOf(dense, start + k * step));
  }
  const { data } = dense;
  const entries = new Array<number>(count);
  for (let k = 0; k < count; k++) entries[k] = data[start + k * step];
  return entries;
}

function nestedOutput(dense: Dense): Output {
  const { rows, columns, vector, rowMajor } = dense;
  const [down, across] = rowMajor ? [columns, 1] : [1, rows];
  if (rows * columns > 1e5 || rows > 1e5) {
    requireHeapFor(vector ? [rows] : [rows, columns], isComplex(dense.precision));
  }
  const value: unknown[] = [];
  const fill = (from: number, to: number) => {
    for (let i = from; i < to; i++) {
      value.push(vector ? elementOf(dense, i) : entriesOf(dense, i * down, across, columns));
    }
  };
  return { value, fill };
}

export function createOutput(dense: Dense, kind: Kind): Output {
  if (kind === 'nested') return nestedOutput(dense);
  const { precision, rows, columns, vector } = dense;
  const complex = isComplex(precision);
  const data = allocate(isSingle(precision), lengthOf(dense));
  const target = { precision, rows, columns, vector, rowMajor: true, data };
  const bare = kind === 'typed' && vector && !complex;
  return {
    value: bare ? data : packed(data, vector ? [rows] : [rows, columns], complex),
    fill: (from, to) => loadRows(asOperand(dense), target, from, to),
  };
}

export function present(dense: Dense, kind: Kind): unknown {
  if (kind === 'nested' && dense.vector) return entriesOf(dense, 0, 1, dense.rows);
  const output = createOutput(dense, kind);
  output.fill(0, dense.rows);
  return output.value;
}
