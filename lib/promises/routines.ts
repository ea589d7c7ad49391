// The `_ec` routines on a worker. It gets copies of the arrays, so nothing that the caller does to
// them meanwhile can reach native code.
import { AsyncResource } from 'node:async_hooks';
import { ARRAY_TYPES, checkLength, type Entries } from '../blas/validate';
import type { Values } from '../catalog/signature';
import { captureStack } from '../checking/caller';
import { infoArrayLength } from '../checking/check';
import { requestOf } from '../checking/request';
import {
  checkLengths,
  leadingDimension,
  leastElements,
  lengthsOf,
  valuesOf,
} from '../lapack/call/arguments';
import type { ArrayParameter } from '../lapack/call/description';
import { lapackRoutine, routineNamed, type Routine } from '../lapack/routine';
import { ANSWER, type RoutineResult, type RoutineWork } from './messages';
import { submit } from './pool';
import { conclude } from './remote';
import { inSlices, type Steps } from '../matrix/slices';
import { runSteps } from './turns';

export interface RoutineOptions {
  signal?: AbortSignal;
}

export type Later<Now extends (...args: never[]) => number> = (
  ...args: [...Parameters<Now>, options?: RoutineOptions]
) => Promise<number>;

/** Leaves out the gaps between columns, which may be another call's. */
function* copyArray(
  routine: Routine,
  { argument, parts }: ArrayParameter,
  values: Values,
  source: Entries,
  target: Entries,
): Steps {
  const length = parts * leastElements(argument, values);
  if (length === 0) return;
  const height = parts * argument.rows(values);
  const step = parts * leadingDimension(argument, values);
  const copy = (start: number, end: number) => {
    for (const array of [source, target])
      checkLength(routine.name, argument.name, array as Int32Array, length);
    target.set(source.subarray(start, end), start);
  };
  if (height >= step) return yield* inSlices(length, 1, copy);
  yield* inSlices(argument.cols(values), height, (from, to) => {
    for (let j = from; j < to; j++) copy(j * step, j * step + height);
  });
}

function* copyIn(routine: Routine, args: unknown[], values: Values): Steps<unknown[]> {
  const copies = routine.passed.map(({ kind }, i) => (kind === 'scalar' ? values[i] : null));
  for (const array of routine.arrays) {
    const { argument, parts, typeName } = array;
    const given = args[argument.index];
    if (!ArrayBuffer.isView(given)) {
      copies[argument.index] = given;
      continue;
    }
    const copy = new ARRAY_TYPES[typeName](parts * leastElements(argument, values));
    yield* copyArray(routine, array, values, given as Entries, copy);
    copies[argument.index] = copy;
  }
  return copies;
}

function* copyOut(routine: Routine, results: unknown[], args: unknown[], values: Values): Steps {
  for (const array of routine.arrays) {
    const { intent, index } = array.argument;
    if (intent === 'in' || !ArrayBuffer.isView(args[index])) continue;
    yield* copyArray(routine, array, values, results[index] as Entries, args[index] as Entries);
  }
}

/** Lets the worker consult a function that selects eigenvalues, if the routine was given one. */
function lendPredicate(routine: Routine, args: unknown[], signal?: AbortSignal) {
  const errors: unknown[] = [];
  const index = routine.passed.findIndex(({ kind }) => kind === 'select');
  if (typeof args[index] !== 'function') return { errors };
  const selects = args[index] as (...eigenvalue: unknown[]) => unknown;
  const answer = new Int32Array(new SharedArrayBuffer(4));
  const onCallback = AsyncResource.bind((eigenvalue: unknown[]) => {
    let selected = false;
    try {
      selected = errors.length === 0 && !signal?.aborted && Boolean(selects(...eigenvalue));
    } catch (error) {
      errors.push(error);
    }
    Atomics.store(answer, 0, selected ? ANSWER.yes : ANSWER.no);
    Atomics.notify(answer, 0);
  });
  return { errors, predicate: { index, answer }, onCallback };
}

export function signalOf(name: string, options: unknown): AbortSignal | undefined {
  const { signal } = (options ?? {}) as RoutineOptions;
  if (signal === undefined || signal instanceof AbortSignal) return signal;
  throw new TypeError(`${name}: signal must be an AbortSignal`);
}

async function callLater(name: string, args: unknown[]): Promise<number> {
  const routine = routineNamed(name);
  const values = valuesOf(routine, args);
  // A call with an illegal argument does no work, and its arrays have no sizes to copy by.
  if (routine.signature.firstIllegal(values) > 0) return lapackRoutine(name)(...args) as number;
  const [flagReport, givenInfoArray, givenContext, options] = args.slice(routine.passed.length);
  const { flags, infoArray, marked, scope } = requestOf(
    routine,
    flagReport,
    givenInfoArray,
    givenContext,
  );
  const stack = captureStack();
  const signal = signalOf(name, options);
  checkLengths(routine, args, lengthsOf(routine, values));
  const { predicate, onCallback, errors } = lendPredicate(routine, args, signal);

  const head = infoArray?.slice(0, infoArrayLength(routine));
  function* work(): Steps<RoutineWork> {
    const copies = yield* copyIn(routine, args, values);
    return {
      routine: name,
      flags: [flags.what, flags.how],
      infoArray: head,
      marked,
      predicate,
      args: copies,
    };
  }
  const size = routine.arrays.reduce(
    (sum, { argument }) => sum + leastElements(argument, values),
    0,
  );
  const reply = await submit({ work: work(), size, signal, onCallback });
  if (errors.length > 0) throw errors[0];
  const result = reply.result as RoutineResult | undefined;
  if (result) await runSteps(copyOut(routine, result.args, args, values));
  if (result?.infoArray) infoArray?.set(result.infoArray);
  conclude(reply, scope, stack);
  return (result as RoutineResult).info;
}

/** The asynchronous `_ec` form of a routine such as `'dgesv'`. */
export function laterRoutine(name: string): unknown {
  return (...args: unknown[]) => callLater(name, args);
}
