// What keeps a routine from hanging on an Inf or NaN, or from losing one, at every checking level.
import { isSingle } from '../../catalog/precision';
import { listOf, Storage, type Region } from '../../catalog/regions';
import type { Call } from './call';

/** The first input that really is exceptional, whatever its caller claims; -1 for none. */
export function firstExceptionalInput(call: Call): number {
  let first = -1;
  const { operands } = call.routine;
  for (let i = 0; i < operands.length; i++) {
    if (!operands[i].input) continue;
    const place = call.places[i];
    if (place.exception === undefined || place.assumed) call.scan(i, 'entry');
    if (place.exception && first < 0) first = i;
  }
  return first;
}

/** After the inputs have been scanned: whether the product of two entries could leave the range. */
export function hasExtremeInput({ routine, places }: Call): boolean {
  return routine.operands.some(({ argument, input, precision }, i) => {
    if (!input || argument.kind !== 'array') return false;
    const { largest } = places[i];
    const bound = isSingle(precision) ? 2 ** 52 : 2 ** 500;
    return !(largest < bound) || (largest > 0 && largest < 1 / bound);
  });
}

function offDiagonal(region: Region): Region[] {
  return [
    region.with({ below: Math.min(region.below, -1) }),
    region.with({ above: Math.min(region.above, -1) }),
  ];
}

/** Whether an input holds an exception that must reach the outputs: any but an infinite divisor. */
function mustPropagate(call: Call): boolean {
  return call.routine.operands.some(({ argument, input }, i) => {
    const place = call.places[i];
    if (!input || !place.exception) return false;
    if (argument.kind !== 'array' || !argument.divisor || Number.isNaN(place.largest)) return true;
    const regions = listOf(call.regionsOf(i, 'entry'));
    if (
      argument.rank === 1 &&
      regions.every(({ storage, cols }) => storage === Storage.Full && cols === 1)
    )
      return false;
    const rest = place.at(0, 0).scan(regions.flatMap(offDiagonal), false);
    return rest !== null;
  });
}

function hasExceptionalOutput(call: Call): boolean {
  if (![call.value ?? 0].flat().every(Number.isFinite)) return true;
  return call.routine.operands.some(({ output }, i) => output && call.scan(i, 'exit').exception);
}

/**
 * Some solvers scale all right-hand sides by one norm, so that a bad one would spoil the rest. This
 * zeroes the bad ones, and returns what makes their solutions NaN afterwards.
 */
function setAsideBadColumns(call: Call): (() => void) | undefined {
  const operand = call.routine.operands.findIndex(
    ({ argument }) => argument.kind === 'array' && argument.columns,
  );
  if (operand < 0 || call.places[operand].exception === null) return undefined;

  const place = call.places[operand];
  const [read] = listOf(call.regionsOf(operand, 'entry'));
  const bad = Array.from({ length: read.cols }, (_, j) => j).filter((j) =>
    place.scan(read.with({ col: j, cols: 1 }), false),
  );
  for (const j of bad) place.fill(read, 0, j, j + 1);
  return () => {
    const [defined = read] = listOf(call.regionsOf(operand, 'exit'));
    for (const j of bad) place.fill(defined, NaN, j, j + 1);
  };
}

/** How a guarded call ended. Unless it is `done`, its outputs are NaN. */
export type Ending = 'done' | 'refused' | 'abandoned' | 'backstop';

function fail(call: Call, legacyInfo: number, ending: Ending): Ending {
  call.spoil();
  call.finish(legacyInfo);
  return ending;
}

/**
 * The gate for our routines and a vendor's alike, from `call.begin()` to `call.finish()`. `work`
 * gives the legacy INFO, or undefined if it was abandoned.
 */
export function guarded(call: Call, work: (exceptional: boolean) => number | undefined): Ending {
  const { operands, signature } = call.routine;
  const first = call.begin() ? firstExceptionalInput(call) : -1;
  const exceptional = first >= 0;
  if (exceptional && signature.illPosed) return fail(call, -operands[first].position, 'refused');
  const mustShow = exceptional && mustPropagate(call);
  const restoreBadColumns = exceptional ? setAsideBadColumns(call) : undefined;

  const info = work(exceptional);
  call.forgetOutputs();
  if (info === undefined) return fail(call, 0, 'abandoned');
  call.outcome = info;
  restoreBadColumns?.();
  if (mustShow && info === 0 && !hasExceptionalOutput(call)) return fail(call, 0, 'backstop');
  call.finish(info);
  return 'done';
}
