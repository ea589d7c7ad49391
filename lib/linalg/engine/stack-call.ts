// A call on stacks, from the caller's operands to the work, and from its outcome to the result. Both
// halves copy in slices, so that a promise can let the event loop run between them.
import { lengthOf } from '../../blas/validate';
import type { Precision } from '../../catalog/precision';
import { createDense } from '../../matrix/dense';
import { isNested, requireAttached, requireMatrix, surveyRows } from '../../matrix/operand';
import { inKind, packed } from '../../matrix/packed';
import { allocate } from '../../matrix/scratch';
import { inSlices, type Steps } from '../../matrix/slices';
import {
  adoptItems,
  broadcast,
  loadItems,
  productOf,
  toStack,
  type Stack,
} from '../../matrix/stack';
import { checkShapes, choosePrecision, kindOfResults, labelsOf, problemOf } from './operation';
import type { Operation } from './operation';
import type { AnyOptions } from './options';
import type { Settings } from './settings';
import { isComplexResult, type StackForm } from './stack-form';
import type { Items, StackOutcome, StackWork } from './stacked';

/** An index must fit an Int32Array. */
const MOST_ITEMS = 2 ** 31 - 1;

export class StackCall {
  private readonly a: Stack;
  private readonly b?: Stack;
  private readonly leading: readonly number[];

  /** Checks the shapes. */
  constructor(
    private readonly operation: Operation,
    private readonly options: AnyOptions,
    first: unknown,
    second: unknown,
  ) {
    const { name } = operation;
    const labels = labelsOf(operation);
    const a = (this.a = toStack(first, labels[0]));
    if (operation.a !== 'matrix or vector' && a.item.vector) a.item = a.all = requireMatrix(a.item);
    const b = (this.b = operation.b && toStack(second, labels[1]));
    checkShapes(operation, a.item, b?.item);

    const leading = b ? broadcast(a.leading, b.leading) : a.leading;
    if (!leading) {
      const [left, right] = [a, b as Stack].map((stack) => stack.leading.join('×'));
      throw new RangeError(
        `${name}: a is a stack of ${left} and b of ${right}, which do not broadcast`,
      );
    }
    this.leading = leading;
    const count = productOf(leading);
    if (Math.max(count, a.count, b?.count ?? 0) > MOST_ITEMS) {
      throw new RangeError(`${name}: a stack can have at most ${MOST_ITEMS} items`);
    }
    if (options.info && lengthOf(options.info) < count) {
      throw new RangeError(
        `${name}: info must have an entry for each of the ${count} items, but has length ${lengthOf(options.info)}`,
      );
    }
  }

  /** How many entries the operands have. */
  get size(): number {
    const { a, b } = this;
    return a.all.rows * a.all.columns + (b ? b.all.rows * b.all.columns : 0);
  }

  /** Unless it `copies`, the work may read the caller's own arrays. */
  *load(settings: Settings, copies: boolean): Steps<StackWork> {
    const { a, b, leading } = this;
    for (const { all } of b ? [a, b] : [a]) {
      if (!isNested(all.source)) continue;
      yield* inSlices(all.rows, all.columns, (from, to) => surveyRows(all, from, to));
    }
    const { info, ...rest } = this.options;
    const options = { ...rest, context: undefined, signal: undefined };
    const precision = choosePrecision(options, a.all, b?.all);
    return {
      problem: problemOf(precision, a.item, b?.item),
      leading,
      a: yield* itemsOf(a, precision, copies),
      b: b && (yield* itemsOf(b, precision, copies)),
      options,
      settings,
      tolerant: info !== undefined,
    };
  }

  *present({ problem, options }: StackWork, { results, codes }: StackOutcome): Steps<unknown> {
    const { operation, leading } = this;
    const kind = kindOfResults(operation, this.a.item, this.b?.item);
    this.options.info?.set(codes);
    const members: Record<string, unknown> = {};
    for (const [i, form] of (operation.stack as StackForm).results(problem, options).entries()) {
      const data = results[i];
      if (!form || !data) continue;
      const array = packed(data, [...leading, ...form.shape], isComplexResult(form, problem));
      if (operation.keepStack) return operation.keepStack(array, kind, this.options);
      const isOwnVector = kind === 'typed' && leading.length === 0 && form.shape.length === 1;
      const value = isOwnVector && !array.complex ? data : yield* inKind(array, kind);
      if (form.name === undefined) return value;
      members[form.name] = value;
    }
    return members;
  }
}

function* itemsOf(stack: Stack, precision: Precision, copies: boolean): Steps<Items> {
  const { all, item, leading, count } = stack;
  const { rows, columns } = item;
  const adopted = !copies && adoptItems(stack, precision);
  if (adopted) return { data: adopted.data, leading, rows, columns };
  const copy = { ...createDense(allocate, precision, all.rows, columns), rowMajor: true };
  if (copy.data.length === 0) return { data: copy.data, leading, rows, columns };
  yield* inSlices(count, rows * columns, (from, to) => {
    requireAttached(all);
    loadItems(stack, copy, from, to);
  });
  return { data: copy.data, leading, rows, columns };
}
