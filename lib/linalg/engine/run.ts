import type { Precision } from '../../catalog/precision';
import { scopeOf } from '../../checking/context';
import type { Report } from '../../checking/report';
import { createDense, elementOf, isDense, type Dense } from '../../matrix/dense';
import { adopt, loadRows, present } from '../../matrix/exchange';
import {
  requireMatrix,
  surveyRows,
  toOperand,
  type Kind,
  type Operand,
} from '../../matrix/operand';
import { allocate, borrow, markScratch, returnScratch, type Allocate } from '../../matrix/scratch';
import { runAtOnce } from '../../matrix/slices';
import { isStack } from '../../matrix/stack';
import { Account } from './account';
import { computeThroughGate, verifies } from './gate';
import { Job, type Recall } from './job';
import { checkShapes, choosePrecision, kindOfResults, labelsOf, problemOf } from './operation';
import { formOf, mustBeMatrix, type Operation } from './operation';
import { NO_OPTIONS, readOptions, type AnyOptions } from './options';
import { settingsFor } from './settings';
import { isSmall, trySmall } from './small';
import { StackCall } from './stack-call';
import { solveStack } from './stacked';
import { announce } from './warnings';

export function operandsOf(operation: Operation, values: readonly unknown[]): Operand[] {
  const labels = labelsOf(operation);
  const operands = new Array<Operand>(labels.length);
  for (let i = 0; i < labels.length; i++) {
    const given = toOperand(values[i], labels[i]);
    operands[i] = mustBeMatrix(operation, i) ? requireMatrix(given) : given;
  }
  checkShapes(operation, operands);
  return operands;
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
  if (typeof result !== 'object' || result === null || Array.isArray(result)) return result;
  if (isDense(result)) return result.scalar ? elementOf(result, 0) : convert(result, kind);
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

/** Keeps the operands within reach, and copies them beforehand only for a test that is sure to come. */
function recallOf(operation: Operation, job: Job, operands: Operand[], working: Dense[]): Recall {
  const { precision, options } = job;
  const isTested = verifies(operation, job.settings);
  const isLost = options.overwrite && adopt(operands[0], precision, false) !== undefined;
  if (isLost && !isTested) return () => undefined;
  // B may lie in the same memory as A.
  const viewOf = (operand: Operand) =>
    isLost ? undefined : (adopt(operand, precision, true) ?? adopt(operand, precision, false));
  if (!isTested) {
    return () => operands.map((each) => viewOf(each) ?? load(operation, each, precision, false));
  }
  const kept = operands.map((each, i) => viewOf(each) ?? job.copyOf(working[i]));
  return () => kept;
}

/** The operation to run on stacks, if the call is one on stacks. */
export function stackedForm(operation: Operation, options: AnyOptions, values: readonly unknown[]) {
  const stacked = values.some(isStack);
  if (!stacked && options.info === undefined) return undefined;
  const form = operation.forStacks ?? operation;
  if (form.stack) return form;
  const when = options.interval && !operation.names ? 'with interval ' : '';
  throw new RangeError(`${operation.name}: ${when}it takes one matrix at a time, not a stack`);
}

function runOnStacks(operation: Operation, options: AnyOptions, values: readonly unknown[]) {
  const call = new StackCall(operation, options, values);
  const scope = scopeOf(options.context);
  const work = runAtOnce(call.load(settingsFor(options, scope), false));
  const reports: Report[] = [];
  try {
    return runAtOnce(call.present(work, solveStack(operation, work, reports)));
  } finally {
    if (reports.length > 0)
      announce(scope, work.settings, reports, new Account(operation, options, values));
  }
}

/** Runs an operation on this thread. */
export function run(operation: Operation, given = NO_OPTIONS, ...values: unknown[]): unknown {
  let options = NO_OPTIONS;
  let form = operation;
  try {
    if (given !== NO_OPTIONS) {
      options = readOptions(operation.name, given, operation.options);
      form = formOf(operation, options);
    }
    const stacked = stackedForm(form, options, values);
    return (stacked ? runOnStacks : runOnMatrices)(stacked ?? form, options, values);
  } catch (error) {
    throw new Account(form, options, values).explain(error);
  }
}

function runOnMatrices(operation: Operation, options: AnyOptions, values: readonly unknown[]) {
  const operands = operandsOf(operation, values);
  for (const operand of operands) surveyRows(operand, 0, operand.rows);
  const precision = choosePrecision(options, operands);
  const kind = kindOfResults(operation, operands);
  const scope = scopeOf(options.context);
  const settings = settingsFor(options, scope);

  const mark = markScratch();
  let job: Job | undefined;
  try {
    if (isSmall(operation, options, operands)) {
      // A stack of one has the same bits, and keeps what a test needs.
      if (verifies(operation, settings)) return runOnStacks(operation, options, values);
      const problem = problemOf(precision, operands);
      const result = trySmall(operation, problem, options, settings, operands);
      if (result !== undefined && operation.judgesRank) {
        job = new Job(operation.name, precision, options, settings, borrow);
        job.judgeRank((result as { rank: number }).rank, problem.m, problem.n);
      }
      if (result !== undefined) return result;
    }
    job = new Job(operation.name, precision, options, settings, borrow);
    const { reads } = operation;
    const working = operands.map((operand, i) => {
      const inPlace = i === 0 ? !!reads || options.overwrite === true : reads === 'all';
      return load(operation, operand, precision, inPlace);
    });
    job.recall = recallOf(operation, job, operands, working);
    const result = computeThroughGate(operation, job, working);
    return operation.keep
      ? operation.keep(result, kind, options)
      : convertResult(result, kind, present);
  } finally {
    returnScratch(mark);
    if (job && job.reports.length > 0)
      announce(scope, settings, job.reports, new Account(operation, options, values));
  }
}
