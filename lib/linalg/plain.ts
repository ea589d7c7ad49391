// Two functions that compute nothing, as steps that a promise can pause between.
import { isCount, show } from '../matrix/operand';
import { packInSlices } from '../matrix/pack';
import { inKind, packed, requireHeapFor } from '../matrix/packed';
import { allocate } from '../matrix/scratch';
import { inSlices, type Steps } from '../matrix/slices';
import type { AnyOptions } from './engine/options';

export function* identity(n: number, { precision }: AnyOptions): Steps<unknown> {
  if (!isCount(n)) {
    const Refusal = typeof n === 'number' ? RangeError : TypeError;
    throw new Refusal(`eye: n must be a count, not ${show(n)}`);
  }
  if (precision) {
    const data = allocate(precision === 'single', n * n);
    for (let k = 0; k < n; k++) data[k * (n + 1)] = 1;
    return packed(data, [n, n], false);
  }
  requireHeapFor([n, n], false);
  const rows: number[][] = [];
  yield* inSlices(n, n, (from, to) => {
    for (let i = from; i < to; i++) rows.push(new Array<number>(n).fill(0).fill(1, i, i + 1));
  });
  return rows;
}

export function* plainRows(a: unknown): Steps<unknown> {
  return yield* inKind(yield* packInSlices(a, 'toRows: a'), 'nested');
}
