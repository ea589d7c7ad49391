// On an engine that works on copies, a driver's operands cross once for all its steps.
import { residence } from '../../blas/native';
import { partsOf } from '../../catalog/precision';
import type { Call } from '../call/call';

function admitOperands({ routine, values, places }: Call): void {
  // A predicate is the user's code, which must find its arrays as they are.
  if (routine.select?.used(values)) return;
  for (const [i, { argument, precision, output }] of routine.operands.entries()) {
    if (argument.kind !== 'array' || !argument.used(values)) continue;
    const parts = partsOf(precision);
    const [length, count] = [argument.rows(values) * parts, argument.cols(values)];
    if (length <= 0 || count <= 0) continue;
    residence?.admit(places[i].data, { length, count, stride: places[i].ld * parts }, output);
  }
}

/** If the work throws, the caller's arrays get nothing from the engine's copies. */
export function withResidentOperands(call: Call, work: () => unknown): void {
  if (!residence) return void work();
  const mark = residence.begin(call.routine.name);
  let hasSucceeded = false;
  try {
    admitOperands(call);
    work();
    hasSucceeded = true;
  } finally {
    residence.end(mark, hasSucceeded);
  }
}
