// Copies between layouts. Each takes a range of rows, so that a large one can be done in slices.
// Real matrices move four rows at a time: a transposition then uses each cache line it fetches.
import type { FloatArray } from '../catalog/precision';
import { isNested, type Layout, type Operand } from './operand';
import type { ComplexNumber } from './types';

type Target = Layout<FloatArray>;
type Entry = number | ComplexNumber;

function copyRealRows(
  rows: readonly ArrayLike<number>[],
  { data, start, rowStep, columnStep }: Target,
  columns: number,
  from: number,
  to: number,
): void {
  let i = from;
  for (; i + 4 <= to; i += 4) {
    const first = rows[i];
    const second = rows[i + 1];
    const third = rows[i + 2];
    const fourth = rows[i + 3];
    for (let j = 0, at = start + i * rowStep; j < columns; j++, at += columnStep) {
      data[at] = first[j];
      data[at + rowStep] = second[j];
      data[at + 2 * rowStep] = third[j];
      data[at + 3 * rowStep] = fourth[j];
    }
  }
  for (; i < to; i++) {
    const row = rows[i];
    for (let j = 0; j < columns; j++) data[start + i * rowStep + j * columnStep] = row[j];
  }
}

function putComplex(data: FloatArray, at: number, entry: Entry): void {
  data[at] = typeof entry === 'number' ? entry : entry.re;
  data[at + 1] = typeof entry === 'number' ? 0 : entry.im;
}

/** Copies one part, real or imaginary, of each element. */
function copyStrided(
  source: Layout,
  target: Target,
  columns: number,
  from: number,
  to: number,
  part = 0,
): void {
  const { data: input, rowStep: inputDown, columnStep: inputAcross } = source;
  const { data, rowStep: down, columnStep: across } = target;
  let i = from;
  for (; i + 4 <= to; i += 4) {
    let read = source.start + part + i * inputDown;
    let at = target.start + part + i * down;
    for (let j = 0; j < columns; j++, read += inputAcross, at += across) {
      data[at] = input[read];
      data[at + down] = input[read + inputDown];
      data[at + 2 * down] = input[read + 2 * inputDown];
      data[at + 3 * down] = input[read + 3 * inputDown];
    }
  }
  for (; i < to; i++) {
    let read = source.start + part + i * inputDown;
    let at = target.start + part + i * down;
    for (let j = 0; j < columns; j++, read += inputAcross, at += across) data[at] = input[read];
  }
}

const ZEROS: Layout = { data: new Float64Array(2), start: 0, rowStep: 0, columnStep: 0 };

/** Copies rows of a surveyed operand. `complex` tells whether the target is. */
export function copyRows(
  operand: Operand,
  target: Target,
  complex: boolean,
  from: number,
  to: number,
): void {
  const { source, columns } = operand;
  const { data, start, rowStep, columnStep } = target;
  if (columns === 0) return;
  if (!isNested(source)) {
    copyStrided(source, target, columns, from, to);
    if (complex) copyStrided(operand.complex ? source : ZEROS, target, columns, from, to, 1);
  } else if (complex) {
    for (let i = from; i < to; i++) {
      const row = (operand.vector ? [source[i]] : source[i]) as ArrayLike<Entry>;
      for (let j = 0; j < columns; j++) {
        putComplex(data, start + i * rowStep + j * columnStep, row[j]);
      }
    }
  } else if (operand.vector) {
    for (let i = from; i < to; i++) data[start + i * rowStep] = source[i] as number;
  } else {
    copyRealRows(source as ArrayLike<number>[], target, columns, from, to);
  }
}
