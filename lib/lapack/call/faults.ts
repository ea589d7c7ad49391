// Fault injection. Finite inputs seldom raise an exception at a chosen inner point, so tests plant one.
import { checkInteger, complexOf, reject } from '../../blas/validate';
import type { Complex } from '../../catalog/precision';
import { listOf, Storage, type Region, type Regions } from '../../catalog/regions';
import type { Moment } from '../../checking/report';
import { findRoutine, type Routine } from './description';
import type { Place } from './place';

export interface FaultOptions {
  /** Such as `'dgetrf2'`: any routine with an INFO, called by the program or from another. */
  readonly routine: string;
  /** Before its inputs are checked (the default), or before its outputs are. */
  readonly when?: Moment;
  /** Which of its entries or exits from now on, counted from 1. By default the first. */
  readonly occurrence?: number;
  /** A floating-point array that it reads, or on exit defines. By default the first such. */
  readonly argument?: string;
  /** From 1, in the routine's own view of the argument. By default the first entry that counts. */
  readonly row?: number;
  readonly column?: number;
  /** By default NaN. */
  readonly value?: number | Complex;
}

export interface Fault {
  /** `'missed'` when the call came, but did not read or define that entry. */
  readonly state: 'waiting' | 'planted' | 'missed' | 'removed';
  remove(): void;
}

interface ArmedFault extends FaultOptions {
  readonly when: Moment;
  readonly value: number | Complex;
  /** How many more calls will come and go before this one. */
  remaining: number;
  state: Fault['state'];
}

/** A call, as far as planting a fault in it goes. */
interface Target {
  readonly routine: Routine;
  readonly places: readonly Place[];
  regionsOf(operand: number, when: Moment): Regions;
}

let waiting: ArmedFault[] = [];

export function hasFaults(): boolean {
  return waiting.length > 0;
}

function settle(fault: ArmedFault, state: Fault['state']): void {
  if (fault.state === 'waiting') fault.state = state;
  waiting = waiting.filter((other) => other !== fault);
}

function armedOf(options: FaultOptions): ArmedFault {
  const {
    routine: name,
    when = 'entry',
    occurrence = 1,
    argument,
    row,
    column,
    value = NaN,
  } = options;
  const refuse = (field: string, expected: string, got: unknown) =>
    reject(RangeError, 'injectFault', field, expected, got);
  const routine = findRoutine(name);
  if (!routine?.info) return refuse('routine', 'a LAPACK routine with an INFO', name);
  if (when !== 'entry' && when !== 'exit') refuse('when', "'entry' or 'exit'", when);
  for (const [field, count] of Object.entries({ occurrence, row, column })) {
    if (count === undefined) continue;
    checkInteger('injectFault', field, count);
    if (count < 1) refuse(field, 'at least 1', count);
  }
  const names = routine.operands
    .filter(
      (operand) =>
        operand.argument.kind === 'array' && (when === 'entry' ? operand.input : operand.output),
    )
    .map((operand) => operand.argument.name);
  if (argument !== undefined && !names.includes(String(argument).toLowerCase())) {
    refuse('argument', `one of ${name}'s arrays on ${when} (${names.join(', ')})`, argument);
  }
  return {
    ...{ routine: name, when, argument: argument?.toLowerCase(), row, column },
    value: typeof value === 'number' ? value : complexOf('injectFault', 'value', value),
    remaining: occurrence - 1,
    state: 'waiting',
  };
}

/** Arms one fault, for calls on this thread. It disarms itself when its moment comes. */
export function injectFault(options: FaultOptions): Fault {
  const fault = armedOf(options);
  waiting = [...waiting, fault];
  return {
    get state() {
      return fault.state;
    },
    remove: () => settle(fault, 'removed'),
  };
}

export function clearFaults(): void {
  for (const fault of waiting) settle(fault, 'removed');
}

/** The offset of the fault's entry, if the region holds it. */
function offsetIn(region: Region, ld: number, { row, column }: ArmedFault): number | undefined {
  const shifted = region.storage === Storage.Full;
  for (let j = 0; j < region.cols; j++) {
    if (column !== undefined && j !== column - 1 - (shifted ? region.col : 0)) continue;
    const i = row === undefined ? region.firstRow(j) : row - 1 - (shifted ? region.row : 0);
    if (i >= region.firstRow(j) && i < region.endRow(j)) return region.offset(i, j, ld);
  }
  return undefined;
}

function plant(call: Target, fault: ArmedFault): boolean {
  for (const [i, { argument }] of call.routine.operands.entries()) {
    // A scalar that a vendor passes may be a constant in read-only memory.
    if (argument.kind !== 'array' || (fault.argument ?? argument.name) !== argument.name) continue;
    const place = call.places[i];
    for (const region of listOf(call.regionsOf(i, fault.when))) {
      const offset = offsetIn(region, place.ld, fault);
      if (offset === undefined) continue;
      place.set(offset, fault.value);
      return true;
    }
  }
  return false;
}

export function plantFaults(call: Target, when: Moment): void {
  for (const fault of waiting) {
    if (fault.routine !== call.routine.name || fault.when !== when || fault.remaining-- > 0)
      continue;
    settle(fault, plant(call, fault) ? 'planted' : 'missed');
  }
}
