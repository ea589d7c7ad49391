// Calls a routine of the addon's table with the arguments that the catalog gives it. The addon
// checks every size and length.
import type { Pivots } from '../../blas/blocks';
import {
  BLOCKS,
  cross,
  frame,
  nativeRoutine,
  passArray,
  type NativeRoutine,
} from '../../blas/native';
import { arrayTypeOf, partsOf } from '../../catalog/precision';
import { isFloating, type Routine } from '../call/description';
import type { Place } from '../call/place';

export function nativeRoutineOf({ name, signature }: Routine): NativeRoutine {
  return nativeRoutine(name, signature.args.map((argument) => argument.name).join(' '));
}

/** Takes the arguments but for the leading dimensions. Gives INFO, or a function's value. */
export type NativeCall = (args: readonly unknown[]) => number;

function link(routine: Routine): NativeCall {
  const native = nativeRoutineOf(routine);
  const { passed, info } = routine;
  const steps = passed.map((argument) => {
    const slot = 2 * argument.position;
    if (argument.kind !== 'array') {
      return {
        slot,
        isLd: argument.kind === 'scalar' && !!argument.least,
        bytes: 0,
        written: false,
      };
    }
    const floating = isFloating(argument.type);
    const precision = routine.precisionOf(argument.type);
    const bytes = floating ? arrayTypeOf(precision).BYTES_PER_ELEMENT * partsOf(precision) : 4;
    return { slot, isLd: false, bytes, written: floating && argument.intent !== 'in' };
  });

  return (args) => {
    let arrays = 0;
    let next = 0;
    let ld = 1;
    for (const { slot, isLd, bytes, written } of steps) {
      const value = isLd ? ld : args[next++];
      if (bytes === 0) {
        frame[slot] = typeof value === 'string' ? value.charCodeAt(0) : Number(value);
        continue;
      }
      const array = value as Place | Pivots | null;
      if (array) passArray(native, arrays++, slot / 2, array.data);
      frame[slot] = array ? array.offset * bytes : 0;
      ld = (array as Place | null)?.ld ?? 1;
      if (written) (array as Place | null)?.forget();
    }
    const value = cross(native, BLOCKS, arrays);
    return (info ? frame[2 * info.position] : value) | 0;
  };
}

const linked = new Map<Routine, NativeCall>();

export function nativeCallOf(routine: Routine): NativeCall {
  let call = linked.get(routine);
  if (!call) linked.set(routine, (call = link(routine)));
  return call;
}
