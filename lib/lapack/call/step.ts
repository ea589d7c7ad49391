// Runs a routine of the engine's table on blocks of larger arrays, with the arguments that the catalog
// gives it. The engine checks every size and length, but not the types.
import { BLOCKS, cross, frame, nativeRoutine, passArray, Use } from '../../blas/native';
import type { NativeRoutine } from '../../blas/native';
import { PRECISIONS, type FloatArray, type Precision } from '../../catalog/precision';
import { BLAS_STEPS, type BlasCalls } from '../../generated/blas-steps';
import type { Calls, Family } from '../../generated/calls';
import { bytesOf, recorder } from '../plan/recorder';
import { isFloating, routineFor, type Routine } from './description';

/** A column-major matrix that starts `offset` elements into `data`. */
export interface Block {
  readonly data: FloatArray;
  readonly offset: number;
  readonly ld: number;
  /** Told when a step writes to it. */
  forget?(): void;
}

/** An array of integers from some offset on, or a single integer that a routine sets. */
export interface Integers {
  readonly data: Int32Array;
  readonly offset: number;
}

/** By family, the arguments in Netlib's order, with no workspaces and no leading dimensions. */
export type Steps<Matrix = Block, Counts = Integers> = Calls<Matrix, Counts> & BlasCalls<Matrix>;

interface Parameter {
  readonly position: number;
  readonly isLd: boolean;
  /** Of an element of an array; 0 for a scalar. */
  readonly bytes: number;
  readonly use: Use;
}

interface Step {
  readonly native: NativeRoutine;
  readonly parameters: readonly Parameter[];
  /** 0 if it has no INFO. */
  readonly infoPosition: number;
}

function lapackStep(routine: Routine): Step {
  const { name, signature, passed, info } = routine;
  const parameters = passed.map((argument) => {
    const { position } = argument;
    if (argument.kind !== 'array') {
      return { position, isLd: 'least' in argument && !!argument.least, bytes: 0, use: Use.Read };
    }
    const element = isFloating(argument.type) ? routine.precisionOf(argument.type) : 'int';
    const use = argument.intent === 'in' ? Use.Read : Use.Write;
    return { position, isLd: false, bytes: bytesOf(element), use };
  });
  const native = nativeRoutine(name, signature.args.map((argument) => argument.name).join(' '));
  return { native, parameters, infoPosition: info?.position ?? 0 };
}

/** In level 3, an array is what comes before a leading dimension, and the last one is written. */
function blasStep(name: string, signature: string, precision: Precision): Step {
  const names = signature.split(' ');
  const parameters = names.map((own, i) => ({
    position: i + 1,
    isLd: own.startsWith('ld'),
    bytes: names.at(i + 1)?.startsWith('ld') ? bytesOf(precision) : 0,
    use: i === names.length - 2 ? Use.Write : Use.Read,
  }));
  return { native: nativeRoutine(precision + name, signature), parameters, infoPosition: 0 };
}

const linked = Object.fromEntries(PRECISIONS.map((each) => [each, new Map<string, Step>()]));

function link(precision: Precision, family: keyof Steps): Step {
  const step =
    family in BLAS_STEPS
      ? blasStep(family, BLAS_STEPS[family as keyof typeof BLAS_STEPS], precision)
      : lapackStep(routineFor(family as Family, precision));
  linked[precision].set(family, step);
  return step;
}

/**
 * Gives INFO, or a function's value. While a plan is being recorded, that is always 0. In the mode
 * COLUMN_MAJOR, which takes no offsets, a product may go to a vendor.
 */
export function runStep<F extends keyof Steps>(
  precision: Precision,
  family: F,
  args: Steps[F],
  mode = BLOCKS,
): number {
  const { native, parameters, infoPosition } =
    linked[precision].get(family) ?? link(precision, family);
  let arrays = 0;
  let next = 0;
  let ld = 1;
  for (const { position, isLd, bytes, use } of parameters) {
    const value: unknown = isLd ? ld : args[next++];
    frame[2 * position + 1] = 0;
    if (bytes === 0) {
      frame[2 * position] = typeof value === 'string' ? value.charCodeAt(0) : Number(value);
      continue;
    }
    const block = value as Block | null;
    ld = block?.ld ?? 1;
    if (!block) continue;
    frame[2 * position] = block.offset * bytes;
    if (recorder) recorder.passArray(position, block.data);
    else passArray(native, arrays++, position, block.data, use);
    if (use === Use.Write) block.forget?.();
  }
  if (recorder) {
    recorder.step(native, infoPosition > 0);
    return 0;
  }
  const value = cross(native, mode, arrays);
  return infoPosition > 0 ? frame[2 * infoPosition] | 0 : value;
}
