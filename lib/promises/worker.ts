// Runs on a worker thread, the same code as a synchronous call does.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { select } from '../backend/selection';
import { watchStopFlag } from '../backend/stop';
import { Relay } from '../checking/context';
import { markChecked } from '../checking/marks';
import { readMatrixFile } from '../formats/read';
import { writePacked } from '../formats/write';
import { lapackRoutine } from '../lapack/routine';
import { OPERATIONS } from '../linalg/api';
import { computeThroughGate, verifies } from '../linalg/engine/gate';
import { Job } from '../linalg/engine/job';
import { formOf } from '../linalg/engine/operation';
import { solveStack } from '../linalg/engine/stacked';
import { allocate } from '../matrix/scratch';
import { ANSWER, buffersOf, type OperationWork, type Reply, type Request } from './messages';
import type { Failure, FileWork, RoutineResult, RoutineWork, WorkOnStacks } from './messages';

const port = parentPort as MessagePort;
watchStopFlag(workerData as Int32Array);

function compute(work: OperationWork | WorkOnStacks, reply: Reply) {
  const { options, settings } = 'stack' in work ? work.stack : work;
  const operation = formOf(OPERATIONS[work.operation], options);
  if ('stack' in work)
    return solveStack(operation.forStacks ?? operation, work.stack, reply.reports);
  const { operands } = work;
  const { precision } = operands[0];
  const job = new Job(operation.name, precision, options, settings, allocate, reply.reports);
  if (operation.recalls || verifies(operation, settings)) {
    const kept = operands.map((operand) => job.copyOf(operand));
    job.recall = () => kept;
  }
  return computeThroughGate(operation, job, operands);
}

function useFile(work: FileWork) {
  const { file, name } = work;
  if ('read' in work) return readMatrixFile(file, work.read, false, name).matrix;
  return writePacked(file, work.matrix, work.write);
}

/** A function cannot leave its thread, so the question goes to it. */
function ask(answer: Int32Array, args: unknown[]): boolean {
  Atomics.store(answer, 0, ANSWER.pending);
  port.postMessage({ callback: args });
  Atomics.wait(answer, 0, ANSWER.pending);
  return Atomics.load(answer, 0) === ANSWER.yes;
}

function call(work: RoutineWork, reply: Reply): RoutineResult {
  const { args, flags, infoArray, predicate } = work;
  const relay = new Relay(
    (report) => void reply.reports.push(report),
    (report) => void reply.traced.push(report),
  );
  if (work.marked && infoArray) markChecked(infoArray);
  const given = predicate
    ? args.with(predicate.index, (...values: unknown[]) => ask(predicate.answer, values))
    : args;
  const info = lapackRoutine(work.routine)(...given, flags, infoArray, relay);
  return { info: info as number, args, infoArray };
}

let selected: { backend: string | undefined } | undefined;

port.on('message', ({ backend, work }: Request) => {
  const reply: Reply = { reports: [], traced: [] };
  try {
    if (!selected || selected.backend !== backend) select(backend);
    selected = { backend };
    if ('operation' in work) reply.result = compute(work, reply);
    else reply.result = 'routine' in work ? call(work, reply) : useFile(work);
  } catch (error) {
    const { name, code, message, report, index, reason, line, file, cause } = error as Failure;
    reply.failure = {
      name,
      code,
      message,
      report,
      index,
      reason,
      line,
      file,
      cause: cause && { ...cause },
    };
  }
  port.postMessage(reply, buffersOf(reply.result));
});
