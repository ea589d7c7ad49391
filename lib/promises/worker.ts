// Runs on a worker thread, the same code as a synchronous call does.
import { parentPort, type MessagePort } from 'node:worker_threads';
import { select } from '../backend/selection';
import { createContext } from '../checking/context';
import { markChecked } from '../checking/marks';
import { createCollector } from '../checking/reporters';
import { lapackRoutine } from '../lapack/routine';
import { OPERATIONS } from '../linalg/api';
import type { LinalgError } from '../linalg/engine/errors';
import { Job } from '../linalg/engine/job';
import type { Operation } from '../linalg/engine/operation';
import { solveStack } from '../linalg/engine/stacked';
import { allocate } from '../matrix/scratch';
import { ANSWER, buffersOf, type OperationWork, type Reply, type Request } from './messages';
import type { RoutineResult, RoutineWork, WorkOnStacks } from './messages';

const port = parentPort as MessagePort;

function compute(work: OperationWork | WorkOnStacks, reply: Reply) {
  if ('stack' in work) {
    const operation: Operation = OPERATIONS[work.operation];
    return solveStack(operation.forStacks ?? operation, work.stack, reply.reports);
  }
  const { operation, options, settings, operands } = work;
  const job = new Job(operation, operands[0].precision, options, settings, allocate);
  reply.reports = job.reports;
  return OPERATIONS[operation].compute(job, operands[0], operands[1]);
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
  const { onReport, reports } = createCollector();
  reply.reports = reports;
  if (work.marked && infoArray) markChecked(infoArray);
  const given = predicate
    ? args.with(predicate.index, (...values: unknown[]) => ask(predicate.answer, values))
    : args;
  const info = lapackRoutine(work.routine)(...given, flags, infoArray, createContext({ onReport }));
  return { info: info as number, args, infoArray };
}

let selected: { backend: string | undefined } | undefined;

port.on('message', ({ backend, work }: Request) => {
  const reply: Reply = { reports: [] };
  try {
    if (!selected || selected.backend !== backend) select(backend);
    selected = { backend };
    reply.result = 'operation' in work ? compute(work, reply) : call(work, reply);
  } catch (error) {
    const { name, message, report, index } = error as LinalgError;
    reply.failure = { name, message, report, index };
  }
  port.postMessage(reply, buffersOf(reply.result));
});
