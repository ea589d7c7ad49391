// The strided batches on a worker. It gets the systems packed together, so the gaps between them are
// neither read nor written.
import { ARRAY_TYPES, lengthOf } from '../blas/validate';
import type { View } from '../blas/native';
import { partsOf } from '../catalog/precision';
import { captureStack } from '../checking/caller';
import { infoArrayLength } from '../checking/check';
import { Batch } from '../lapack/batches';
import { inSlices, type Steps } from '../matrix/slices';
import type { RoutineResult, RoutineWork } from './messages';
import { submit } from './pool';
import { conclude } from './remote';
import { signalOf } from './routines';
import { runSteps } from './turns';

/** Counted in array entries. */
interface Columns {
  height: number;
  perSystem: number;
  ld: number;
  stride: number;
}

function columnsOf(batch: Batch, args: unknown[], name: string): Columns {
  const parts = name === 'ipiv' ? 1 : partsOf(batch.routine.precision);
  const size = (argument: string) => batch.argument(args, argument);
  const perSystem = name === 'ipiv' ? 1 : size(name === 'a' ? 'n' : 'nrhs');
  const [height, ld, stride] = ['n', name === 'ipiv' ? 'n' : `ld${name}`, `stride${name}`].map(
    (argument) => parts * size(argument),
  );
  return { height, perSystem, ld, stride };
}

/** Copies each floating-point array and the pivots, from one set of arguments to the other. */
function* copySystems(batch: Batch, from: unknown[], to: unknown[]): Steps {
  for (const { argument } of batch.routine.arrays) {
    const { name } = argument;
    const [source, target] = [from, to].map((args) => batch.argument<View>(args, name));
    const [read, written] = [from, to].map((args) => columnsOf(batch, args, name));
    const { height, perSystem } = read;
    if (height === 0) continue;
    yield* inSlices(batch.argument(from, 'batchSize') * perSystem, height, (first, end) => {
      if (lengthOf(source) === 0 || lengthOf(target) === 0) {
        throw new TypeError(`${batch.name}: ${name} was detached before it had been copied`);
      }
      for (let column = first; column < end; column++) {
        const [k, j] = [Math.floor(column / perSystem), column % perSystem];
        const [input, output] = [
          k * read.stride + j * read.ld,
          k * written.stride + j * written.ld,
        ];
        for (let i = 0; i < height; i++) target[output + i] = source[input + i];
      }
    });
  }
}

function packedArguments(batch: Batch, args: unknown[]): unknown[] {
  const [n, count] = [batch.argument(args, 'n'), batch.argument(args, 'batchSize')];
  const packed: Record<string, unknown> = { lda: n || 1, ldb: n || 1, info: new Int32Array(count) };
  for (const { argument, typeName, parts } of batch.routine.arrays) {
    const stride = n * columnsOf(batch, args, argument.name).perSystem;
    packed[`stride${argument.name}`] = stride;
    packed[argument.name] = new ARRAY_TYPES[typeName](count * stride * parts);
  }
  return batch.parameters.map((name, i) => packed[name] ?? args[i]);
}

async function callLater(batch: Batch, args: unknown[]): Promise<number> {
  const { flags, infoArray, scope } = batch.requestIn(args);
  const stack = captureStack();
  const signal = signalOf(batch.name, args[batch.parameters.length + 3]);
  batch.check(args);
  const entries = batch.argument(args, 'batchSize') * infoArrayLength(batch.routine);
  function* work(): Steps<RoutineWork> {
    const copies = packedArguments(batch, args);
    yield* copySystems(batch, args, copies);
    return {
      routine: batch.name,
      flags: [flags.what, flags.how],
      infoArray: infoArray && new Int32Array(entries),
      marked: false,
      args: copies,
    };
  }
  const reply = await submit({ work: work(), signal });
  const result = reply.result as RoutineResult | undefined;
  if (result) {
    await runSteps(copySystems(batch, result.args, args));
    batch.argument<Int32Array>(args, 'info').set(batch.argument<Int32Array>(result.args, 'info'));
    if (result.infoArray) infoArray?.set(result.infoArray);
  }
  conclude(reply, scope, stack);
  return (result as RoutineResult).info;
}

/** The asynchronous `_ec` form of a batch such as `'dgesv_batch_strided'`. */
export function laterBatch(name: string): unknown {
  let batch: Batch | undefined;
  return async (...args: unknown[]) => callLater((batch ??= new Batch(name)), args);
}
