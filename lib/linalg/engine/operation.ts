import { precisionOf, type Precision } from '../../catalog/precision';
import type { Dense } from '../../matrix/dense';
import { describeShape, type Kind, type Operand } from '../../matrix/operand';
import type { Packed } from '../../matrix/types';
import type { Job } from './job';
import type { Judge } from './judge';
import { refuseToVerify, type AnyOptions, type OptionName } from './options';
import type { Problem, StackForm } from './stack-form';

/**
 * One of the library's functions, apart from where it runs. The operands are copied into working
 * form, `compute` runs on this thread or on a worker, and every working matrix in what it returns
 * is converted to the kind of the last operand.
 */
export interface Operation<Result = unknown> {
  name: string;
  /** The options that it has beyond the common ones. */
  options: readonly OptionName[];
  a: 'square' | 'matrix' | 'matrix or vector';
  /** If there is a `b`: whether its shape fits, and if not, what it must have. */
  b?(a: Operand, b: Operand): string | undefined;
  /** The operands that `compute` leaves alone, which are used in place if their layout allows. */
  reads?: 'a' | 'both';
  rowMajor?: true;
  /** By default, results have the kind of the last operand. */
  resultsLike?: 'a';
  /** The operation that takes its place, if the options call for one. */
  variant?(options: AnyOptions): Operation | undefined;
  /** What messages call the operands, kept from the first call. */
  labels?: readonly [string, string];
  /** Only the gate and the recording of a plan call this. */
  compute(job: Job, a: Dense, b: Dense): Result;
  /** Tests what `compute` or a plan gave against the operands as they were given, in either layout. */
  verify?(judge: Judge, result: Result, a: Dense, b: Dense): void;
  /** Whether `compute` may start again from the operands. */
  recalls?: true;
  /** Whether `compute` loses no Inf or NaN, and so leaves the check of its operands to the gate. */
  propagates?: true;
  /** What to tell the caller about a result that is out of range. */
  ifOverflowed?: string;
  /** Whether its result has a `rank`, and it is a doubt if that is not full. */
  judgesRank?: true;
  /** Makes an object that keeps the working matrices, in place of converting them. */
  keep?(result: Result, kind: Kind, options: AnyOptions): unknown;
  /** Without one, it takes no stack. */
  stack?: StackForm;
  /** The operation that takes its place for a stack. */
  forStacks?: Operation;
  /** Makes an object that keeps a stack's one result, in place of converting it. */
  keepStack?(result: Packed, kind: Kind, options: AnyOptions): unknown;
}

/** The operation that does the work, given these options. */
export function formOf(operation: Operation, options: AnyOptions): Operation {
  const form = operation.variant?.(options) ?? operation;
  if (options.verify && !form.verify) refuseToVerify(operation.name, ' without vectors');
  return form;
}

export function labelsOf(operation: Operation): readonly [string, string] {
  return (operation.labels ??= [`${operation.name}: a`, `${operation.name}: b`]);
}

export function choosePrecision({ precision, scale }: AnyOptions, a: Operand, b = a): Precision {
  const single = precision ? precision === 'single' : a.single && b.single;
  return precisionOf(single, a.complex || b.complex || typeof scale === 'object');
}

export function kindOfResults(operation: Operation, a: Operand, b = a): Kind {
  return (operation.resultsLike ? a : b).kind;
}

export function problemOf(precision: Precision, a: Operand, b?: Operand): Problem {
  // A vector on the left of a product is a row.
  const isRow = a.vector && b !== undefined;
  const [m, n] = isRow ? [1, a.rows] : [a.rows, a.columns];
  return { precision, m, n, k: b ? b.columns : 0, aIsVector: a.vector, bIsVector: !!b?.vector };
}

export function rightHandSide(a: Operand, b: Operand): string | undefined {
  return a.rows === b.rows ? undefined : `${a.rows} ${b.vector ? 'entries' : 'rows'}`;
}

export function sameOrder(a: Operand, b: Operand): string | undefined {
  const fits = a.rows === b.rows && (a.rows === 0 || (a.columns === b.columns && !b.vector));
  return fits ? undefined : 'the same shape';
}

export function checkShapes(operation: Operation, a: Operand, b?: Operand): void {
  if (operation.a === 'square' && a.rows !== a.columns) {
    const hint = operation.b === rightHandSide ? '; lstsq gives a least-squares solution' : '';
    throw new RangeError(`${a.label} must be square, but is ${describeShape(a)}${hint}`);
  }
  const needed = b && operation.b?.(a, b);
  if (needed) {
    throw new RangeError(
      `${a.label} is ${describeShape(a)}, so b must have ${needed}, but it is ${describeShape(b)}`,
    );
  }
}
