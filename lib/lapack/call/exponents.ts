// Whether a problem lies too near either end of the range, and which powers of two bring it in.
import { isSingle } from '../../catalog/precision';
import { listOf, Region, type Regions } from '../../catalog/regions';
import type { Call } from './call';
import type { Routine } from './description';
import { Place } from './place';

/** The caller's problem is 2^A and 2^B times the one that is solved: see `scales` in the catalog. */
export type Exponents = readonly [A: number, B: number];

/** The first three are exponents of two. */
interface Limits {
  /** Data whose largest entry is within this distance of 1 is left alone. */
  readonly window: number;
  /** Other data is moved to this distance. */
  readonly target: number;
  /** Large data stops short of that to spare its small entries, but it must come down to here. */
  readonly ceiling: number;
  /** The square root of 2^window. */
  readonly root: number;
}

const limits = (window: number, target: number, ceiling: number): Limits => ({
  window,
  target,
  ceiling,
  root: 2 ** (window / 2),
});

// Solvers and factorizations need only some room below overflow, and are moved no further than they
// must be, so that a scaled solution is in range if the true one is.
const DIRECT = { single: limits(52, 44, 116), double: limits(500, 480, 1008) };

// Iterations square their data. Within the window, no driver of Netlib's rescales on its own.
const ITERATIVE = { single: limits(30, 0, 38), double: limits(240, 0, 450) };

// Reordering a pencil solves equations that mix A with B, in which the smaller would count as noise.
const EVEN = { single: limits(4, 0, 38), double: limits(12, 0, 450) };

const UNITS: Exponents[] = [
  [1, 0],
  [0, 1],
];

export function limitsOf({ signature, precision }: Routine): Limits {
  const method = signature.illPosed ? ITERATIVE : DIRECT;
  const { single, double } = signature.even ? EVEN : method;
  return isSingle(precision) ? single : double;
}

/** The largest |re| or |im| of an input. What its caller claims of it stays on record. */
function largestOf(call: Call, operand: number): number {
  let place = call.places[operand];
  if (place.assumed) place = new Place(place.precision, place.data, place.offset, place.ld);
  if (place.exception === undefined)
    place.scan(call.regionsOf(operand, 'entry'), call.routine.signature.hermitian ?? false);
  return place.largest;
}

/** The parts of an input that follow the problem's scale, each with the power of two it takes. */
export function partsOnEntry(call: Call, operand: number, [a, b]: Exponents): [number, Regions][] {
  const { scales } = call.routine.operands[operand].argument;
  const read = call.regionsOf(operand, 'entry');
  if (!scales || listOf(read).length === 0) return [];
  return scales.entry(call.values, a, b).map(([power, regions = read]) => [power, regions]);
}

/** Quick, since ordinary data passes on its first entry. It may say yes needlessly. */
function mayBeTiny(call: Call, operand: number, tiny: number): boolean {
  const place = call.places[operand];
  const read = call.regionsOf(operand, 'entry');
  const first = read instanceof Region ? read : read.at(0);
  if (!first || place.leadingMagnitude(first, 1) >= tiny) return false;
  return partsOnEntry(call, operand, [0, 0]).some(([, regions]) =>
    listOf(regions).some((region) => {
      const size = place.leadingMagnitude(region);
      return size !== 0 && !(size >= tiny);
    }),
  );
}

const isRoot = (call: Call, operand: number) =>
  partsOnEntry(call, operand, [1, 1]).some(([power]) => Math.abs(power) === 0.5);

/** The exponents of the least and the largest data that follow one of A and B, and not the other. */
function spanOf(call: Call, own: Exponents): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const i of call.routine.scaledInputs) {
    const others = partsOnEntry(call, i, [own[1], own[0]]);
    for (const [k, [degree, regions]] of partsOnEntry(call, i, own).entries()) {
      if (degree === 0 || others[k][0] !== 0) continue;
      const magnitudes = call.places[i].magnitudes(regions, call.routine.signature.hermitian);
      const ends = magnitudes?.map((size) => Math.log2(size) / degree) ?? [];
      [least, most] = [Math.min(least, ...ends), Math.max(most, ...ends)];
    }
  }
  return [least, most];
}

function excessOf([least, most]: [number, number], limits: Limits, lowers: boolean): number {
  const { window, target, ceiling } = limits;
  if (most < -window && most > -Infinity) return most + target;
  if (most < window || !lowers) return 0;
  return Math.max(0, most - ceiling, Math.min(most - target, least));
}

function isBeyond(call: Call, operand: number, huge: number, lowers: boolean): boolean {
  return (lowers && !(largestOf(call, operand) < huge)) || mayBeTiny(call, operand, 1 / huge);
}

function isSuspect(call: Call, { root }: Limits, lowers: boolean): boolean {
  for (const i of call.routine.scaledInputs) {
    if (!isBeyond(call, i, root, lowers)) continue;
    // A Cholesky factor is only half as far out as its matrix.
    if (isRoot(call, i) || isBeyond(call, i, root * root, lowers)) return true;
  }
  return false;
}

/** Undefined for a problem that can be solved as it is. They are even, since roots take half. */
export function exponentsOf(call: Call, lowers: boolean): Exponents | undefined {
  const { routine, values } = call;
  const limits = limitsOf(routine);
  if (routine.signature.empty(values) || !isSuspect(call, limits, lowers)) return undefined;

  const [a, b] = UNITS.map((own) => 2 * Math.ceil(excessOf(spanOf(call, own), limits, lowers) / 2));
  return a === 0 && b === 0 ? undefined : [a, b];
}

/** The largest entry of a routine's matrices over the least that is not zero. */
export function spreadOf(call: Call): number {
  let [least, most] = [Infinity, 0];
  for (const i of call.routine.scaledInputs) {
    const sizes = call.places[i].magnitudes(call.regionsOf(i, 'entry'), true);
    least = Math.min(least, sizes?.[0] ?? least);
    most = Math.max(most, sizes?.[1] ?? most);
  }
  return most / least;
}

/** Whether no scaling could bring all of those entries well into range. */
export const isGraded = (call: Call): boolean => spreadOf(call) > limitsOf(call.routine).root ** 2;
