// Calls a routine of the addon's table through its wide door, with the arguments that the catalog
// gives it. native/addon/blas.cc is the other side, and checks every size and length.
import { addon } from '../../backend/addon';
import type { Pivots } from '../../blas/blocks';
import { BLOCKS, routineIndex } from '../../blas/native';
import { arrayTypeOf, partsOf, type FloatArray } from '../../catalog/precision';
import { isFloating, type Routine } from '../call/description';
import type { Place } from '../call/place';

type View = FloatArray | Int32Array;

const { lapackCall, lapackFrame: frame } = addon<{
  lapackCall: (...arrays: View[]) => string | undefined;
  lapackFrame: Float64Array;
}>();

// Argument p, counted from 1, goes at 2p.
const [ROUTINE, ARRAYS, RESULT, MODE] = [0, 1, frame.length - 3, frame.length - 1];

const ABSENT = new Int32Array(0);

/** Takes the arguments but for the leading dimensions. Gives INFO, or a function's value. */
export type NativeCall = (args: readonly unknown[]) => number;

function link(routine: Routine): NativeCall {
  const index = routineIndex(routine.name);
  const { passed, info } = routine;
  const arrays = routine.arrays.reduce(
    (mask, { argument }) => mask | (1 << (argument.position - 1)),
    0,
  );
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
    const views: View[] = [];
    let next = 0;
    let ld = 1;
    for (const { slot, isLd, bytes, written } of steps) {
      const value = isLd ? ld : args[next++];
      if (bytes === 0) {
        frame[slot] = typeof value === 'string' ? value.charCodeAt(0) : Number(value);
        continue;
      }
      const array = value as Place | Pivots | null;
      views.push(array ? array.data : ABSENT);
      frame[slot] = array ? array.offset * bytes : 0;
      ld = (array as Place | null)?.ld ?? 1;
      if (written) (array as Place | null)?.forget();
    }
    frame[ROUTINE] = index;
    frame[ARRAYS] = arrays;
    frame[MODE] = BLOCKS;
    const complaint = lapackCall(...views);
    if (complaint === undefined) return frame[info ? 2 * info.position : RESULT] | 0;
    throw new RangeError(
      `${routine.name}: ${routine.signature.args[frame[RESULT] - 1].name} ${complaint}`,
    );
  };
}

const linked = new Map<Routine, NativeCall>();

export function nativeCallOf(routine: Routine): NativeCall {
  let call = linked.get(routine);
  if (!call) linked.set(routine, (call = link(routine)));
  return call;
}
