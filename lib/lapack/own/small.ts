// A small problem is solved sooner than the protocol is set up. So a routine that the kernels have
// whole is first put on trial there. Whatever is not plainly legal, ordinary and solvable comes back
// untouched, for the full path to explain.
import { runsVendor } from '../../backend/selection';
import { COLUMN_MAJOR, crossOnTrial, frame, passArray, ROW_MAJOR } from '../../blas/native';
import type { View } from '../../blas/native';
import { arrayTypeName, isInt32 } from '../../blas/validate';
import { isFloating, type Routine } from '../call/description';
import { hasFaults } from '../call/faults';
import { nativeRoutineOf } from './native';

const LARGEST_SIZE = 48;

/** These take only sizes, letters, pivots and matrices in full storage, and use them all. */
const ALWAYS_OURS = /^(ge|po)(sv|trf|trs)$/;
const OURS_BY_DEFAULT = /^(ge(qr|lq)f|(or|un)[gm](qr|lq)|trtr[is]|getf2|potf2)$/;

/** Takes the caller's arguments, with letters or their codes. Tells whether the call is done. */
export type SmallCall = (args: readonly unknown[]) => boolean;

/** `byRows` is for nlapack, whose matrices are row-major and whose letters are character codes. */
export function smallCallOf(routine: Routine, byRows = false): SmallCall | undefined {
  const { family } = routine.signature;
  const alwaysOurs = ALWAYS_OURS.test(family);
  if (!alwaysOurs && !OURS_BY_DEFAULT.test(family)) return undefined;
  const native = nativeRoutineOf(routine);
  const layout = byRows ? ROW_MAJOR : COLUMN_MAJOR;
  const scalars = routine.passed.filter((argument) => argument.kind === 'scalar');
  const letters = scalars.filter(({ type }) => type === 'letter' && !byRows);
  const integers = scalars
    .filter((argument) => !letters.includes(argument))
    .map(({ index, position, type, least }) => {
      return { index, position, most: type === 'int' && !least ? LARGEST_SIZE : 2 ** 30 - 1 };
    });
  const arrays = routine.arrays.map(({ argument: { index, position }, typeName }) => {
    return { index, position, typeName };
  });
  const written = routine.arrays
    .filter(({ argument }) => argument.intent !== 'in' && isFloating(argument.type))
    .reduce((mask, { argument }) => mask | (1 << (argument.position - 1)), 0);

  return (args) => {
    if (hasFaults() || (!alwaysOurs && runsVendor())) return false;
    for (let i = 0; i < integers.length; i++) {
      const value = args[integers[i].index];
      if (!isInt32(value) || value < 1 || value > integers[i].most) return false;
      frame[2 * integers[i].position] = value;
    }
    for (let i = 0; i < letters.length; i++) {
      const value = args[letters[i].index];
      if (typeof value !== 'string') return false;
      frame[2 * letters[i].position] = value.charCodeAt(0) | 0;
    }
    for (let i = 0; i < arrays.length; i++) {
      if (arrayTypeName(args[arrays[i].index]) !== arrays[i].typeName) return false;
    }
    for (let i = 0; i < arrays.length; i++) {
      passArray(native, i, arrays[i].position, args[arrays[i].index] as View);
    }
    return crossOnTrial(native, layout, arrays.length, written);
  };
}
