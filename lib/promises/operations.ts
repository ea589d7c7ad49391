import { currentContext } from '../checking/context';
import type { Runners } from '../linalg/api';
import { explainNarrowing } from '../linalg/engine/narrowing';
import { choosePrecision, formOf, kindOfResults, type Operation } from '../linalg/engine/operation';
import { NO_OPTIONS, readOptions, type AnyOptions } from '../linalg/engine/options';
import { convertResult, operandsOf, roomFor, stackedForm } from '../linalg/engine/run';
import { settingsFor } from '../linalg/engine/settings';
import { isSmall } from '../linalg/engine/small';
import { StackCall } from '../linalg/engine/stack-call';
import type { StackOutcome, StackWork } from '../linalg/engine/stacked';
import type { Dense } from '../matrix/dense';
import { createOutput, loadRows, type Output } from '../matrix/exchange';
import { isNested, requireAttached, surveyRows, type Kind, type Operand } from '../matrix/operand';
import { allocate } from '../matrix/scratch';
import type { OperationName, OperationWork, WorkOnStacks } from './messages';
import { submit } from './pool';
import { conclude } from './remote';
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

function* unload(result: unknown, kind: Kind): Steps<unknown> {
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

async function runOnStacks(operation: Operation, options: AnyOptions, values: readonly unknown[]) {
  const { signal, context = currentContext() } = options;
  const call = new StackCall(operation, options, values);
  const settings = settingsFor(options, context);
  let stack!: StackWork;
  function* work(): Steps<WorkOnStacks> {
    stack = yield* call.load(settings, true);
    return { operation: operation.name as OperationName, stack };
  }
  const reply = await submit({ work: work(), size: call.size, signal });
  conclude(reply, context, settings);
  return runSteps(call.present(stack, reply.result as StackOutcome), signal);
}

async function runOnMatrices(operation: Operation, options: AnyOptions, given: Operand[]) {
  const { signal, context = currentContext(), ...plain } = options;
  const settings = settingsFor(plain, context);
  function* work(): Steps<OperationWork> {
    const operands = yield* load(operation, plain, given);
    return { operation: operation.name as OperationName, options: plain, settings, operands };
  }
  const size = given.reduce((sum, { rows, columns }) => sum + rows * columns, 0);
  const reply = await submit({ work: work(), size, signal });
  conclude(reply, context, settings);
  const kind = kindOfResults(operation, given);
  if (operation.keep) return operation.keep(reply.result, kind, options);
  return runSteps(unload(reply.result, kind), signal);
}

/** Runs an operation on a worker. */
export async function runLater(
  named: Operation,
  given = NO_OPTIONS,
  ...values: unknown[]
): Promise<unknown> {
  const options = readOptions(named.name, given, [...named.options, 'signal']);
  const operation = formOf(named, options);
  try {
    const stacked = stackedForm(operation, options, values);
    if (stacked) return await runOnStacks(stacked, options, values);
    const operands = operandsOf(operation, values);
    // The same kernels as a synchronous call uses, so that the results have the same bits.
    if (isSmall(operation, options, operands)) return await runOnStacks(operation, options, values);
    return await runOnMatrices(operation, options, operands);
  } catch (error) {
    throw explainNarrowing(error, operation, options, values);
  }
}

/** Copying needs no worker, only pauses. */
export const stepLater: Runners['steps'] = async (readGiven, steps) => {
  const options = readGiven(['signal']);
  return runSteps(steps(options), options.signal);
};
