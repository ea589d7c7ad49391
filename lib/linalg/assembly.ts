// Matrices that are made of others, or cut from them.
import { checkpoint } from '../backend/stop';
import { isComplex } from '../catalog/precision';
import { labelled } from '../host/errors';
import type { Dense } from '../matrix/dense';
import { describeShape, show, type Operand } from '../matrix/operand';
import { partOf, placeIn } from './arithmetic';
import type { Job } from './engine/job';
import { mismatch, type Operation } from './engine/operation';
import type { Ends } from './engine/options';

/** The start and the length that `Array.prototype.slice` would take from a list this long. */
function spanOf(length: number, [start = 0, end = length]: Ends = []): [number, number] {
  const within = (index: number) =>
    Math.max(0, Math.min(index < 0 ? length + index : index, length));
  return [within(start), Math.max(0, within(end) - within(start))];
}

export const slice: Operation<Dense> = {
  name: 'slice',
  options: ['rows', 'columns', 'info'],
  positional: ['rows', 'columns'],
  a: 'matrix or vector',
  reads: 'a',
  compute(job, a) {
    const { rows, columns } = job.options;
    if (a.vector && columns) throw new RangeError('slice: a is a vector, so it has no columns');
    job.checkOperand(a);
    const [[top, height], [left, width]] = [spanOf(a.rows, rows), spanOf(a.columns, columns)];
    return { ...partOf(job, a, [top, left], height, width), vector: a.vector };
  },
  stack: {
    results({ m, n, aIsVector }, { rows, columns }) {
      const shape = [spanOf(m, rows)[1], spanOf(n, columns)[1]];
      return [{ shape: aIsVector ? shape.slice(0, 1) : shape }];
    },
  },
};

/** Each block is an argument of an inner call, of which there can be only so many. */
const MOST_BLOCKS = 2 ** 14;

/** The blocks in reading order, and how many each row of them has. */
export function blocksOf(grid: unknown): { layout: number[]; blocks: unknown[] } {
  const isRow = (row: unknown): row is unknown[] => Array.isArray(row) && row.length > 0;
  const rows = isRow(grid) && grid.length <= MOST_BLOCKS ? Array.from(grid) : [];
  if (rows.length === 0 || !rows.every(isRow)) {
    const complaint = `blocks must be rows of matrices, as in [[a, b]], not ${show(grid)}`;
    throw labelled(new TypeError(`block: ${complaint}`));
  }
  const layout = rows.map((row) => row.length);
  if (layout.reduce((sum, count) => sum + count) > MOST_BLOCKS) {
    throw labelled(new RangeError(`block: there can be at most ${MOST_BLOCKS} blocks`));
  }
  return {
    layout,
    blocks: rows.flatMap((row, i) => Array.from({ length: layout[i] }, (_, j) => row[j])),
  };
}

function inRows<Block>(layout: readonly number[], blocks: readonly Block[]): Block[][] {
  let end = 0;
  return layout.map((count) => blocks.slice(end, (end += count)));
}

const widthOf = (row: readonly (Dense | Operand)[]) =>
  row.reduce((sum, { columns }) => sum + columns, 0);

function checkBlocks(rows: Operand[][]): void {
  for (const [i, row] of rows.entries()) {
    const odd = row.find((each) => each.rows !== row[0].rows);
    if (odd) throw mismatch([row[0]], odd, `${row[0].rows} rows`);
    if (widthOf(row) === widthOf(rows[0])) continue;
    throw new RangeError(
      `block: the first row of blocks has ${widthOf(rows[0])} columns, but row ${i + 1} has ${widthOf(row)}, in ${row.map(describeShape).join(' and ')}`,
    );
  }
}

function join(job: Job, rows: Dense[][]): Dense {
  const height = rows.reduce((sum, [first]) => sum + first.rows, 0);
  const whole = job.matrix(height, widthOf(rows[0]));
  let top = 0;
  for (const row of rows) {
    let left = 0;
    for (const part of row) {
      placeIn(whole, [top, left], part);
      left += part.columns;
    }
    top += row[0].rows;
  }
  return whole;
}

function joinerOf(layout: readonly number[]): Operation<Dense> {
  const names = layout.flatMap((count, i) =>
    Array.from({ length: count }, (_, j) => `block (${i + 1}, ${j + 1})`),
  );
  return {
    name: 'block',
    options: ['layout'],
    names,
    a: 'matrix',
    reads: 'all',
    propagates: true,
    checkShapes: (blocks) => checkBlocks(inRows(layout, blocks)),
    compute: (job, ...blocks) => join(job, inRows(layout, blocks)),
  };
}

export const block: Operation<Dense> = {
  ...joinerOf([1]),
  variant: ({ layout }) => layout && joinerOf(layout),
};

/** Sets `count` elements of the target to a number times as many of the source. */
function copyMultiple(
  factor: Dense,
  at: number,
  source: Dense,
  from: number,
  target: Dense,
  to: number,
) {
  const [x, y, count] = [source.data, target.data, source.rows];
  if (!isComplex(source.precision)) {
    for (let k = 0, weight = factor.data[at]; k < count; k++) y[to + k] = weight * x[from + k];
    return;
  }
  const [re, im] = [factor.data[2 * at], factor.data[2 * at + 1]];
  for (let read = 2 * from, written = 2 * to; read < 2 * (from + count); read += 2, written += 2) {
    y[written] = re * x[read] - im * x[read + 1];
    y[written + 1] = re * x[read + 1] + im * x[read];
  }
}

export const kron: Operation<Dense> = {
  name: 'kron',
  options: ['info'],
  a: 'matrix or vector',
  b: () => undefined,
  reads: 'all',
  propagates: true,
  compute(job, a, b) {
    const result = job.matrix(a.rows * b.rows, a.columns * b.columns);
    for (let column = 0; result.rows > 0 && column < result.columns; column++) {
      checkpoint();
      const [j, l] = [Math.floor(column / b.columns), column % b.columns];
      for (let i = 0; i < a.rows; i++) {
        copyMultiple(a, i + j * a.rows, b, l * b.rows, result, i * b.rows + column * result.rows);
      }
    }
    return { ...result, vector: a.vector && b.vector };
  },
  stack: {
    results({ m, n, k, rowsOfB, aIsVector, bIsVector }) {
      // Here a vector is a column, on either side.
      const shape = aIsVector ? [n * rowsOfB, k] : [m * rowsOfB, n * k];
      return [{ shape: aIsVector && bIsVector ? shape.slice(0, 1) : shape }];
    },
  },
};
