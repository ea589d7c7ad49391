// Stacks of matrices: recognising them, copying them into one array, and broadcasting two together.
import { isComplex, partsOf, type FloatArray, type Precision } from '../catalog/precision';
import { copyRows } from './copy';
import type { Dense } from './dense';
import { adopt, loadRows } from './exchange';
import { isLine, isNested, nested, show, stepsOf, toOperand, isSingleArray } from './operand';
import type { Layout, Operand } from './operand';
import type { MathjsMatrix, Strided } from './types';

/** As many as NumPy allows. It also ends the descent into an array that contains itself. */
export const MOST_DIMENSIONS = 32;

/** A caller's stack, with its shape checked. A lone matrix or vector has no leading dimensions. */
export interface Stack {
  leading: readonly number[];
  count: number;
  /** The first item's description, which serves for all. */
  item: Operand;
  /** Every item's rows, one after another. Only `surveyRows` can tell whether they are complex. */
  all: Operand;
  /** Where each item starts, if `all` cannot reach them with one step between rows. */
  startOf?: (index: number) => number;
}

export const productOf = (sizes: readonly number[]): number =>
  sizes.reduce((product, size) => product * size, 1);

/** Whether it has more than two dimensions. */
export function isStack(value: unknown): boolean {
  if (Array.isArray(value)) {
    const first: unknown = value[0];
    return Array.isArray(first) && typeof first[0] === 'object' && isLine(first[0]);
  }
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return false;
  const { shape, isMatrix } = value as { shape?: unknown; isMatrix?: unknown };
  return Array.isArray(shape)
    ? shape.length > 2
    : !!isMatrix && (value as MathjsMatrix).size().length > 2;
}

/** The k-th of the parts that are nested by `shape`, as `[1][0]`. */
function placeOf(k: number, shape: readonly number[]): string {
  const inner =
    shape.length > 1 ? placeOf(Math.floor(k / shape[shape.length - 1]), shape.slice(0, -1)) : '';
  return `${inner}[${k % shape[shape.length - 1]}]`;
}

function nestedStack(label: string, value: readonly unknown[]): Stack {
  const shape: number[] = [];
  for (let part: unknown = value; isLine(part); part = part[0]) {
    if (shape.push(part.length) > MOST_DIMENSIONS) {
      throw new RangeError(`${label} has more than ${MOST_DIMENSIONS} dimensions`);
    }
  }
  const leading = shape.slice(0, -2);
  const [rows, columns] = shape.slice(-2);

  let level = value;
  for (let depth = 1; depth < shape.length - 1; depth++) {
    const inner: unknown[] = [];
    for (let k = 0; k < level.length; k++) {
      const part = level[k];
      if (!Array.isArray(part) || part.length !== shape[depth]) {
        const place = placeOf(k, shape.slice(0, depth));
        throw new RangeError(
          `${label} is ragged: ${place} must be an array of length ${shape[depth]}, as the first is, but is ${show(part)}`,
        );
      }
      for (let i = 0; i < shape[depth]; i++) inner.push(part[i]);
    }
    level = inner;
  }
  const all = nested(label, level, columns, shape.slice(0, -1));
  return { leading, count: productOf(leading), item: { ...all, rows }, all };
}

function stridedStack(label: string, value: Strided): Stack {
  const { data, shape, start, steps, complex } = stepsOf(label, value, MOST_DIMENSIONS);
  const leading = shape.slice(0, -2);
  const count = productOf(leading);
  const [rows, columns] = shape.slice(-2);
  const [rowStep, columnStep] = steps.slice(-2);
  const source = { data, start, rowStep, columnStep };
  const single = isSingleArray(data);
  const item: Operand = {
    label,
    kind: 'strided',
    rows,
    columns,
    vector: false,
    single,
    complex,
    source,
  };
  const isEven = leading.every(
    (size, d) => size <= 1 || steps[d] === rowStep * productOf(shape.slice(d + 1, -1)),
  );
  const startOf = (index: number) => {
    let at = start;
    for (let d = leading.length - 1; d >= 0; index = Math.floor(index / leading[d--])) {
      at += (index % leading[d]) * steps[d];
    }
    return at;
  };
  return {
    leading,
    count,
    item,
    all: { ...item, rows: count * rows },
    startOf: isEven ? undefined : startOf,
  };
}

export function toStack(value: unknown, label: string): Stack {
  if (!isStack(value)) {
    const item = toOperand(value, label);
    return { leading: [], count: 1, item, all: item };
  }
  if (Array.isArray(value)) return nestedStack(label, value);
  if ('shape' in (value as object)) return stridedStack(label, value as Strided);
  return nestedStack(label, (value as MathjsMatrix).toArray());
}

/** The items as a row-major matrix of all their rows, in the caller's own memory if that is one. */
export function adoptItems({ all, startOf }: Stack, precision: Precision): Dense | undefined {
  return startOf ? undefined : adopt(all, precision, true);
}

/** Copies some items of a surveyed stack into such a matrix. */
export function loadItems({ item, all, startOf }: Stack, target: Dense, from: number, to: number) {
  const { rows, columns, source } = item;
  if (!startOf || isNested(source)) return loadRows(all, target, from * rows, to * rows);
  const parts = partsOf(target.precision);
  const input: Layout = { ...source };
  const output: Layout<FloatArray> = {
    data: target.data,
    start: 0,
    rowStep: columns * parts,
    columnStep: parts,
  };
  const moving = { ...item, source: input };
  for (let k = from; k < to; k++) {
    input.start = startOf(k);
    output.start = k * rows * output.rowStep;
    copyRows(moving, output, isComplex(target.precision), 0, rows);
  }
}

/** The leading dimensions of two stacks together, or undefined if they do not broadcast. */
export function broadcast(a: readonly number[], b: readonly number[]): number[] | undefined {
  const shape = Array.from({ length: Math.max(a.length, b.length) }, (_, d) => {
    const [x, y] = [a.at(-1 - d) ?? 1, b.at(-1 - d) ?? 1];
    if (x === 1 || x === y) return y;
    return y === 1 ? x : -1;
  });
  return shape.includes(-1) ? undefined : shape.reverse();
}

/** For each item of the broadcast `shape`, writes which of its `own` items a stack puts there. */
export function fillPicks(picks: Int32Array, own: readonly number[], shape: readonly number[]) {
  picks[0] = 0;
  for (let d = 1, filled = 1, step = 1; d <= shape.length; d++) {
    const [size, ownSize] = [shape[shape.length - d], own.at(-d) ?? 1];
    for (let k = filled; k < filled * size; k++)
      picks[k] = picks[k - filled] + (ownSize > 1 ? step : 0);
    filled *= size;
    step *= ownSize;
  }
}
