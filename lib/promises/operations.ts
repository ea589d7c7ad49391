import { captureStack } from '../checking/caller';
import { scopeOf } from '../checking/context';
import { binder, type Runners } from '../linalg/api';
import { Account } from '../linalg/engine/account';
import { choosePrecision, formOf, kindOfResults, type Operation } from '../linalg/engine/operation';
import { NO_OPTIONS, readOptions, type AnyOptions } from '../linalg/engine/options';
import { convertResult, operandsOf, roomFor, stackedForm } from '../linalg/engine/run';
import { settingsFor, type Settings } from '../linalg/engine/settings';
import { isSmall } from '../linalg/engine/small';
import { StackCall } from '../linalg/engine/stack-call';
import type { StackOutcome, StackWork } from '../linalg/engine/stacked';
import { announce } from '../linalg/engine/warnings';
import type { Dense } from '../matrix/dense';
import { createOutput, loadRows, type Output } from '../matrix/exchange';
import { isNested, requireAttached, surveyRows, type Kind, type Operand } from '../matrix/operand';
import { allocate } from '../matrix/scratch';
import type { OperationName, OperationWork, WorkOnStacks } from './messages';
import { submit } from './pool';
import { rethrow } from './remote';
import { inSlices, type Steps } from '../matrix/slices';
import { runSteps } from './turns';

function* load(operation: Operation, options: AnyOptions, operands: Operand[]): Steps<Dense[]> {
  for (const operand of operands.filter(({ source }) => isNested(source))) {
    yield* inSlices(operand.rows, operand.columns, (from, to) => surveyRows(operand, from, to));
  }
  const precision = choosePrecision(options, operands);
  const loaded = operands.map((operand) => roomFor(operation, operand, precision, allocate));
  for (const [i, operand] of operands.entries()) {
    const { rows, columns } = operand;
    const { data } = loaded[i];
    if (data.length === 0) continue;
    // One row of a transposition reaches every column, and so would fault in every page at once.
    yield* inSlices(data.length, 1, (from, to) => data.fill(0, from, to));
    yield* inSlices(rows, columns, (from, to) => {
      requireAttached(operand);
      loadRows(operand, loaded[i], from, to);
    });
  }
  return loaded;
}

function* unload(
  operation: Operation,
  result: unknown,
  kind: Kind,
  options: AnyOptions,
): Steps<unknown> {
  if (operation.keep) return operation.keep(result, kind, options);
  const pending: [Dense, Output][] = [];
  const converted = convertResult(result, kind, (dense) => {
    const output = createOutput(dense, kind);
    pending.push([dense, output]);
    return output.value;
  });
  for (const [{ rows, columns }, { fill }] of pending) {
    // Plain arrays have a row even for no columns.
    if (columns > 0 || kind === 'nested') yield* inSlices(rows, columns, fill);
  }
  return converted;
}

/** Has a worker do some work, and gives its result once its reports have been heard. */
type Send = (work: Steps<OperationWork | WorkOnStacks>, size: number) => Promise<unknown>;

async function runOnStacks(operation: Operation, call: StackCall, settings: Settings, send: Send) {
  let stack!: StackWork;
  function* work(): Steps<WorkOnStacks> {
    stack = yield* call.load(settings, true);
    return { operation: operation.name as OperationName, stack };
  }
  const outcome = (await send(work(), call.size)) as StackOutcome;
  return call.present(stack, outcome);
}

/** Gives the steps that are left once the worker has answered. */
async function compute(
  operation: Operation,
  options: AnyOptions,
  values: readonly unknown[],
  account: Account,
): Promise<Steps<unknown>> {
  const { signal, context, ...plain } = options;
  const scope = scopeOf(context);
  const settings = settingsFor(plain, scope);
  const send: Send = async (work, size) => {
    const { result, reports, failure } = await submit({ work, size, signal });
    if (reports.length > 0 || failure?.report) await runSteps(account.measure());
    announce(scope, settings, reports, account);
    rethrow(failure);
    return result;
  };
  const onStacks = (form: Operation) =>
    runOnStacks(form, new StackCall(form, options, values), settings, send);

  const stacked = stackedForm(operation, options, values);
  if (stacked) return onStacks(stacked);
  const given = operandsOf(operation, values);
  // The same kernels as a synchronous call uses, so that the results have the same bits.
  if (isSmall(operation, options, given)) return onStacks(operation);

  function* work(): Steps<OperationWork> {
    const operands = yield* load(operation, plain, given);
    return { operation: operation.name as OperationName, options: plain, settings, operands };
  }
  const size = given.reduce((sum, { rows, columns }) => sum + rows * columns, 0);
  const result = await send(work(), size);
  return unload(operation, result, kindOfResults(operation, given), options);
}

/** Runs an operation on a worker. */
async function runLater(
  named: Operation,
  given = NO_OPTIONS,
  ...values: unknown[]
): Promise<unknown> {
  const stack = captureStack();
  let account: Account | undefined;
  try {
    const options = readOptions(named.name, given, [...named.options, 'signal']);
    const operation = formOf(named, options);
    account = new Account(operation, options, values, stack);
    return await runSteps(await compute(operation, options, values, account), options.signal);
  } catch (error) {
    throw (account ?? new Account(named, NO_OPTIONS, values, stack)).explain(error);
  }
}

/** Copying needs no worker, only pauses. */
const stepLater: Runners['steps'] = async (readGiven, steps) => {
  const options = readGiven(['signal']);
  return runSteps(steps(options), options.signal);
};

export const bind = binder<'later'>({ operation: runLater, steps: stepLater });
