import { precisionOf, type Precision } from '../../catalog/precision';
import { currentContext, deliver } from '../../checking/context';
import { createDense, isDense, type Dense } from '../../matrix/dense';
import { adopt, loadRows, present } from '../../matrix/exchange';
import {
  requireMatrix,
  surveyRows,
  toOperand,
  type Kind,
  type Operand,
} from '../../matrix/operand';
import { allocate, borrow, markScratch, returnScratch, type Allocate } from '../../matrix/scratch';
import { Job } from './job';
import { checkShapes, type Operation } from './operation';
import { checkOptions, type AnyOptions } from './options';
import { settingsFor } from './settings';

export function operandsOf(operation: Operation, first: unknown, second: unknown) {
  const labels = (operation.labels ??= [`${operation.name}: a`, `${operation.name}: b`]);
  const given = toOperand(first, labels[0]);
  const a = operation.a === 'matrix or vector' ? given : requireMatrix(given);
  const b = operation.b && toOperand(second, labels[1]);
  checkShapes(operation, a, b);
  return { a, b };
}

export function choosePrecision({ precision }: AnyOptions, a: Operand, b = a): Precision {
  const single = precision ? precision === 'single' : a.single && b.single;
  return precisionOf(single, a.complex || b.complex);
}

/** Room for an operand in working form. */
export function roomFor(
  operation: Operation,
  operand: Operand,
  precision: Precision,
  source: Allocate,
): Dense {
  const dense = createDense(source, precision, operand.rows, operand.columns);
  dense.vector = operand.vector;
  dense.rowMajor = operation.rowMajor === true;
  return dense;
}

/** Replaces a result that is a working matrix, or each member of it that is. */
export function convertResult(result: unknown, kind: Kind, convert: typeof present): unknown {
  if (typeof result !== 'object' || result === null) return result;
  if (isDense(result)) return convert(result, kind);
  const members = { ...result } as Record<string, unknown>;
  for (const name in members) members[name] = convertResult(members[name], kind, convert);
  return members;
}

function load(operation: Operation, operand: Operand, precision: Precision, inPlace: boolean) {
  const own = inPlace && adopt(operand, precision, operation.rowMajor === true);
  if (own) return own;
  const dense = roomFor(operation, operand, precision, operation.keep ? allocate : borrow);
  loadRows(operand, dense, 0, operand.rows);
  return dense;
}

export const NO_OPTIONS: AnyOptions = Object.freeze({});

/** Runs an operation on this thread. */
export function run(
  operation: Operation,
  options = NO_OPTIONS,
  first: unknown,
  second?: unknown,
): unknown {
  if (options !== NO_OPTIONS) checkOptions(operation.name, options, operation.options);
  const { a, b } = operandsOf(operation, first, second);
  surveyRows(a, 0, a.rows);
  if (b) surveyRows(b, 0, b.rows);
  const precision = choosePrecision(options, a, b);
  const { kind } = b ?? a;
  const context = options.context ?? currentContext();
  const job = new Job(operation.name, precision, options, settingsFor(options, context), borrow);

  const mark = markScratch();
  try {
    const left = load(operation, a, precision, !!operation.reads || options.overwrite === true);
    const right = b ? load(operation, b, precision, operation.reads === 'both') : left;
    const result = operation.compute(job, left, right);
    return operation.keep
      ? operation.keep(result, kind, options)
      : convertResult(result, kind, present);
  } finally {
    returnScratch(mark);
    if (job.reports.length > 0) deliver(context, job.reports);
  }
}
