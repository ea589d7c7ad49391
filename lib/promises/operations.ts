import { currentContext } from '../checking/context';
import type { Operation } from '../linalg/engine/operation';
import { checkOptions, type AnyOptions } from '../linalg/engine/options';
import {
  choosePrecision,
  convertResult,
  NO_OPTIONS,
  operandsOf,
  roomFor,
} from '../linalg/engine/run';
import { settingsFor } from '../linalg/engine/settings';
import type { Dense } from '../matrix/dense';
import { createOutput, loadRows, type Output } from '../matrix/exchange';
import { isNested, surveyRows, type Kind, type Operand } from '../matrix/operand';
import { allocate } from '../matrix/scratch';
import { buffersOf, type OperationWork } from './messages';
import { submit } from './pool';
import { conclude, currentBackendSelector } from './remote';
import { inSlices, type Steps, runSteps } from './slices';

function* load(operation: Operation, options: AnyOptions, operands: Operand[]): Steps<Dense[]> {
  for (const operand of operands.filter(({ source }) => isNested(source))) {
    yield* inSlices(operand.rows, operand.columns, (from, to) => surveyRows(operand, from, to));
  }
  const precision = choosePrecision(options, operands[0], operands[1]);
  const loaded = operands.map((operand) => roomFor(operation, operand, precision, allocate));
  for (const [i, operand] of operands.entries()) {
    const { source, label, rows, columns } = operand;
    const { data } = loaded[i];
    // One row of a transposition reaches every column, and so would fault in every page at once.
    yield* inSlices(data.length, 1, (from, to) => data.fill(0, from, to));
    yield* inSlices(rows, columns, (from, to) => {
      if (!isNested(source) && source.data.length === 0 && rows * columns > 0) {
        throw new TypeError(`${label} was detached before it had been copied`);
      }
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
  for (const [{ rows, columns }, { fill }] of pending) yield* inSlices(rows, columns, fill);
  return converted;
}

/** Runs an operation on a worker. */
export async function runLater(
  operation: Operation,
  options = NO_OPTIONS,
  first: unknown,
  second?: unknown,
): Promise<unknown> {
  checkOptions(operation.name, options, [...operation.options, 'signal']);
  const { signal, context = currentContext(), ...plain } = options;
  const { a, b } = operandsOf(operation, first, second);
  const backend = currentBackendSelector();
  const settings = settingsFor(plain, context);

  const operands = await runSteps(load(operation, plain, b ? [a, b] : [a]), signal);
  const name = operation.name as OperationWork['operation'];
  const work = { operation: name, options: plain, settings, operands };
  const reply = await submit({ request: { backend, work }, transfer: buffersOf(operands), signal });
  conclude(reply, context);
  const { kind } = b ?? a;
  if (operation.keep) return operation.keep(reply.result, kind, options);
  return runSteps(unload(reply.result, kind));
}
