// Problems of order 0 and 1 that Netlib's code, and so every vendor's, gets wrong.
import type { Call } from './call';
import type { Place } from './place';

function valueOf({ routine, values }: Call, name: string): unknown {
  return values[routine.passed.findIndex((argument) => argument.name === name)];
}

function placeOf({ routine, places }: Call, name: string): Place {
  return places[routine.operands.findIndex(({ argument }) => argument.name === name)];
}

/** It takes the first row of the band for the diagonal, even in upper storage. */
function bandOfOrderOne(call: Call): boolean {
  if (valueOf(call, 'n') !== 1 || valueOf(call, 'uplo') !== 'U') return false;
  const [diagonal] = [placeOf(call, 'ab').get(valueOf(call, 'kd') as number)].flat();
  placeOf(call, 'w').set(0, diagonal);
  if (valueOf(call, 'jobz') === 'V') placeOf(call, 'z').set(0, 1);
  return true;
}

/** It checks the room for eigenvectors against a count that was never set. */
const emptyTridiagonal = (call: Call): boolean => valueOf(call, 'n') === 0;

/** It overwrites Z with 1 where it should multiply by 1. */
const basisOfOrderOne = (call: Call): boolean =>
  valueOf(call, 'n') === 1 && valueOf(call, 'compz') === 'V';

const SOLVERS = new Map([
  ['sbevd', bandOfOrderOne],
  ['hbevd', bandOfOrderOne],
  ['sbevd_2stage', bandOfOrderOne],
  ['hbevd_2stage', bandOfOrderOne],
  ['stemr', emptyTridiagonal],
  ['stegr', emptyTridiagonal],
  ['stedc', basisOfOrderOne],
]);

/** Writes the floating-point results and returns true, if the call is such a problem. */
export function solveIfTrivial(call: Call): boolean {
  return SOLVERS.get(call.routine.signature.family)?.(call) ?? false;
}
