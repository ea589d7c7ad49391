// Functions that compute nothing, as steps that a promise can pause between.
import { isCount, show } from '../matrix/operand';
import { packInSlices } from '../matrix/pack';
import { inKind, packed, requireHeapFor } from '../matrix/packed';
import { allocate } from '../matrix/scratch';
import { inSlices, type Steps } from '../matrix/slices';
import type { AnyOptions } from './engine/options';

function countOf(label: string, value: unknown): number {
  if (isCount(value)) return value as number;
  const Refusal = typeof value === 'number' ? RangeError : TypeError;
  throw new Refusal(`${label} must be a count, not ${show(value)}`);
}

/** An m × n matrix that is zero off its diagonal. */
function* constant(m: number, n: number, diagonal: 0 | 1, { precision }: AnyOptions) {
  if (precision) {
    const data = allocate(precision === 'single', m * n);
    for (let k = 0; diagonal && k < n; k++) data[k * (n + 1)] = diagonal;
    return packed(data, [m, n], false);
  }
  requireHeapFor([m, n], false);
  const rows: number[][] = [];
  yield* inSlices(m, n, (from, to) => {
    for (let i = from; i < to; i++)
      rows.push(new Array<number>(n).fill(0).fill(diagonal, i, i + 1));
  });
  return rows;
}

export function* identity([given]: unknown[], options: AnyOptions): Steps<unknown> {
  const n = countOf('eye: n', given);
  return yield* constant(n, n, 1, options);
}

export function* zeroMatrix([m, n]: unknown[], options: AnyOptions): Steps<unknown> {
  return yield* constant(countOf('zeros: m', m), countOf('zeros: n', n), 0, options);
}

export function* plainRows([a]: unknown[]): Steps<unknown> {
  return yield* inKind(yield* packInSlices(a, 'toRows: a'), 'nested');
}
