// A call on stacks, from the caller's operands to the work, and from its outcome to the result. Both
// halves copy in slices, so that a promise can let the event loop run between them.
import { lengthOf } from '../../blas/validate';
import type { Precision } from '../../catalog/precision';
import { createDense } from '../../matrix/dense';
import { isNested, requireAttached, requireMatrix, surveyRows } from '../../matrix/operand';
import type { Operand } from '../../matrix/operand';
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
import { mustBeMatrix, namesOf, type Operation } from './operation';
import type { AnyOptions } from './options';
import type { Settings } from './settings';
import { isComplexResult, type StackForm } from './stack-form';
import type { Items, StackOutcome, StackWork } from './stacked';

/** An index must fit an Int32Array. */
const MOST_ITEMS = 2 ** 31 - 1;

function leadingOf(operation: Operation, stacks: readonly Stack[]): readonly number[] {
  return stacks.reduce((shape: readonly number[], { leading }) => {
    const joined = broadcast(shape, leading);
    if (joined) return joined;
    const [first, ...others] = namesOf(operation).flatMap((name, i) =>
      stacks[i].leading.length > 0 ? [[name, stacks[i].leading.join('×')]] : [],
    );
    const rest = others.map(([name, sizes]) => ` and ${name} of ${sizes}`).join('');
    throw new RangeError(
      `${operation.name}: ${first[0]} is a stack of ${first[1]}${rest}, which do not broadcast`,
    );
  }, []);
}

export class StackCall {
  private readonly stacks: readonly Stack[];
  private readonly leading: readonly number[];

  /** Checks the shapes. */
  constructor(
    private readonly operation: Operation,
    private readonly options: AnyOptions,
    values: readonly unknown[],
  ) {
    const { name } = operation;
    const stacks = (this.stacks = labelsOf(operation).map((label, i) => {
      const stack = toStack(values[i], label);
      if (mustBeMatrix(operation, i) && stack.item.vector)
        stack.item = stack.all = requireMatrix(stack.item);
      return stack;
    }));
    checkShapes(operation, this.items);

    this.leading = leadingOf(operation, stacks);
    const count = productOf(this.leading);
    if (Math.max(count, ...stacks.map((stack) => stack.count)) > MOST_ITEMS) {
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
    return this.stacks.reduce((sum, { all }) => sum + all.rows * all.columns, 0);
  }

  private get items(): Operand[] {
    return this.stacks.map(({ item }) => item);
  }

  /** Unless it `copies`, the work may read the caller's own arrays. */
  *load(settings: Settings, copies: boolean): Steps<StackWork> {
    const { stacks, leading } = this;
    for (const { all } of stacks) {
      if (!isNested(all.source)) continue;
      yield* inSlices(all.rows, all.columns, (from, to) => surveyRows(all, from, to));
    }
    const { info, ...rest } = this.options;
    const options = { ...rest, context: undefined, signal: undefined };
    const precision = choosePrecision(
      options,
      stacks.map(({ all }) => all),
    );
    const operands = [];
    for (const stack of stacks) operands.push(yield* itemsOf(stack, precision, copies));
    return {
      problem: problemOf(precision, this.items),
      leading,
      operands,
      options,
      settings,
      tolerant: info !== undefined,
    };
  }

  *present({ problem, options }: StackWork, { results, codes }: StackOutcome): Steps<unknown> {
    const { operation, leading } = this;
    const kind = kindOfResults(operation, this.items);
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
