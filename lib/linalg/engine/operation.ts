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
  /** Those of them that a call takes as arguments, after the operands. */
  positional?: readonly OptionName[];
  /** The operands, if they are not just `a`, or `a` and `b`. */
  names?: readonly string[];
  a: 'square' | 'matrix' | 'matrix or vector';
  /** If there is a `b`: whether its shape fits, and if not, what it must have. */
  b?(a: Operand, b: Operand): string | undefined;
  /** In the place of `b`: throws unless the operands fit. Each is a matrix if `a` must be. */
  checkShapes?(operands: readonly Operand[]): void;
  /** The operands that `compute` leaves alone, which are used in place if their layout allows. */
  reads?: 'a' | 'all';
  rowMajor?: true;
  /** By default, results have the kind of the last operand. */
  resultsLike?: 'a';
  /** The operation that takes its place, if the options call for one. */
  variant?(options: AnyOptions): Operation | undefined;
  /** What messages call the operands, kept from the first call. */
  labels?: readonly string[];
  /** Only the gate and the recording of a plan call this. */
  compute(job: Job, ...operands: Dense[]): Result;
  /** Tests what `compute` or a plan gave against the operands as they were given, in either layout. */
  verify?(judge: Judge, result: Result, ...operands: Dense[]): void;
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

const [ONE_NAME, TWO_NAMES] = [['a'], ['a', 'b']];

export const namesOf = (operation: Operation): readonly string[] =>
  operation.names ?? (operation.b ? TWO_NAMES : ONE_NAME);

export function labelsOf(operation: Operation): readonly string[] {
  return (operation.labels ??= namesOf(operation).map((name) => `${operation.name}: ${name}`));
}

export function choosePrecision(options: AnyOptions, operands: readonly Operand[]): Precision {
  let single = true;
  let complex = typeof (options.scale ?? options.alpha) === 'object';
  for (const operand of operands) {
    single &&= operand.single;
    complex ||= operand.complex;
  }
  return precisionOf(options.precision ? options.precision === 'single' : single, complex);
}

export function kindOfResults(operation: Operation, operands: readonly Operand[]): Kind {
  return operands[operation.resultsLike ? 0 : operands.length - 1].kind;
}

export function problemOf(precision: Precision, operands: readonly Operand[]): Problem {
  const a = operands[0];
  const b = operands.length > 1 ? operands[1] : undefined;
  // A vector on the left of a product is a row.
  const isRow = a.vector && b !== undefined;
  return {
    precision,
    m: isRow ? 1 : a.rows,
    n: isRow ? a.rows : a.columns,
    k: b ? b.columns : 0,
    rowsOfB: b ? b.rows : 0,
    aIsVector: a.vector,
    bIsVector: !!b?.vector,
  };
}

export function rightHandSide(a: Operand, b: Operand): string | undefined {
  return a.rows === b.rows ? undefined : `${a.rows} ${b.vector ? 'entries' : 'rows'}`;
}

export function sameOrder(a: Operand, b: Operand): string | undefined {
  const fits = a.rows === b.rows && (a.rows === 0 || (a.columns === b.columns && !b.vector));
  return fits ? undefined : 'the same shape';
}

/** For `checkShapes`. The operand must have a shape that follows from those of some others. */
export function requireShape(operand: Operand, rows: number, columns: number, given: Operand[]) {
  const isEmpty = rows === 0 && operand.rows === 0;
  if (isEmpty || (operand.rows === rows && operand.columns === columns)) return;
  throw mismatch(given, operand, `the shape ${rows}×${columns}`);
}

export function mismatch([first, ...others]: Operand[], operand: Operand, needed: string) {
  const nameOf = ({ label }: Operand) => label.slice(label.indexOf(' ') + 1);
  const more = others.map((other) => ` and ${nameOf(other)} is ${describeShape(other)}`).join('');
  return new RangeError(
    `${first.label} is ${describeShape(first)}${more}, so ${nameOf(operand)} must have ${needed}, but it is ${describeShape(operand)}`,
  );
}

export function requireSquare(operand: Operand, hint = ''): void {
  if (operand.rows === operand.columns) return;
  throw new RangeError(`${operand.label} must be square, but is ${describeShape(operand)}${hint}`);
}

/** Whether the operand at this index may not be a vector. */
export const mustBeMatrix = (operation: Operation, index: number): boolean =>
  operation.a !== 'matrix or vector' && (index === 0 || !operation.b);

export function checkShapes(operation: Operation, operands: readonly Operand[]): void {
  const a = operands[0];
  if (operation.a === 'square') {
    requireSquare(a, operation.b === rightHandSide ? '; lstsq gives a least-squares solution' : '');
  }
  const needed = operation.b?.(a, operands[1]);
  if (needed) throw mismatch([a], operands[1], needed);
  operation.checkShapes?.(operands);
}
