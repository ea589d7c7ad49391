// One call of a routine, whether a user's, one in our own call trees, or one inside a vendor.
import { arrayTypeOf, isComplex, type Complex, type FloatArray } from '../../catalog/precision';
import {
  full,
  listOf,
  none,
  Storage,
  vector,
  type Region,
  type Regions,
} from '../../catalog/regions';
import type { ArrayArgument } from '../../catalog/signature';
import { Check, type Subject } from '../../checking/check';
import { How, type Flags } from '../../checking/flags';
import { CLEAN, HEADER_LENGTH, ON_ENTRY } from '../../checking/info-array';
import type { Finding, Moment, OperandSize } from '../../checking/report';
import { leadingDimension, lengthsOf } from './arguments';
import { isFloating, type Routine, type Shape } from './description';
import { hasFaults, plantFaults } from './faults';
import { Place } from './place';

const SCALAR = vector(1);

/** The places of a user's arguments. A scalar gets an array of its own. */
export function placesOf({ operands }: Routine, values: readonly unknown[]): Place[] {
  const places = new Array<Place>(operands.length);
  for (let i = 0; i < operands.length; i++) {
    const { argument, precision } = operands[i];
    const value = values[argument.index];
    if (argument.kind === 'array') {
      places[i] = new Place(precision, value as FloatArray, 0, leadingDimension(argument, values));
    } else {
      places[i] = new Place(precision, new (arrayTypeOf(precision))(2), 0, 1);
      places[i].set(0, value as number | Complex);
    }
  }
  return places;
}

export class Call implements Subject {
  readonly check: Check;
  readonly shape: Shape | undefined;
  /** One for each of the routine's operands, once the arguments are known to be legal. */
  places: readonly Place[] = [];
  /** The outputs were filled with NaN, in place of results. */
  spoiled = false;
  /** The legacy INFO, once there is one. It decides which outputs are defined. */
  outcome = 0;
  /** What a function returns. */
  value: number | Complex | undefined = undefined;
  private empty = false;
  /** For each operand, kept only if there may be a report. */
  private largestOnEntry: (number | undefined)[] | undefined = undefined;

  /**
   * An outermost call has flags; an inner one a caller, and a call site in that caller. One that
   * does another's work shares its check.
   */
  constructor(
    readonly routine: Routine,
    readonly values: unknown[],
    origin: Flags | Call | Check,
    site = -1,
  ) {
    this.shape = routine.shapeOf(values);
    if (origin instanceof Call) this.check = origin.check.inner(this, site);
    else this.check = origin instanceof Check ? origin : new Check(this, origin);
  }

  /** The value of the argument with this name, if the routine has one. */
  argument(name: string): unknown {
    const index = this.routine.indices[name];
    return index === undefined ? undefined : this.values[index];
  }

  /** The values of these integer or real arguments. */
  numbers(...names: string[]): number[] {
    return names.map((name) => this.argument(name) as number);
  }

  /** How many entries each array must have, once the arguments are known to be legal. */
  lengths(): readonly number[] {
    const { routine, values, shape } = this;
    return shape ? (shape.lengths ??= lengthsOf(routine, values)) : lengthsOf(routine, values);
  }

  /** Takes the caller's word for the inputs whose entries in an armed infoArray are 0 or 1. */
  trust(infoArray: Int32Array): void {
    for (const [i, { input }] of this.routine.operands.entries()) {
      const mark = infoArray[HEADER_LENGTH + i];
      if (input && (mark === CLEAN || mark === ON_ENTRY)) this.places[i].assume(mark === ON_ENTRY);
    }
  }

  /** Checks the inputs. Returns false if the problem is empty. */
  begin(): boolean {
    this.empty = this.routine.signature.empty(this.values);
    if (this.empty) return false;
    if (hasFaults()) plantFaults(this, 'entry');
    this.check.enter();
    return true;
  }

  /** Checks the outputs and settles INFO. */
  finish(legacyInfo: number): void {
    this.outcome = legacyInfo;
    if (this.empty || (legacyInfo < 0 && !this.spoiled)) {
      this.check.conclude(legacyInfo);
      return;
    }
    if (hasFaults()) plantFaults(this, 'exit');
    this.check.leave(legacyInfo);
  }

  /** Call this before or after writing to the outputs. */
  forgetOutputs(): void {
    const { operands } = this.routine;
    for (let i = 0; i < operands.length; i++) if (operands[i].output) this.places[i].forget();
  }

  /** Fills the outputs with NaN: what the routine would have defined, or might have. */
  spoil(): void {
    this.spoiled = true;
    const { returns } = this.routine.signature;
    const isPair = returns && isFloating(returns) && isComplex(this.routine.precisionOf(returns));
    if (returns) this.value = isPair ? [NaN, NaN] : NaN;
    for (const [i, place] of this.places.entries()) {
      for (const region of listOf(this.regionsOf(i, 'exit'))) place.fill(region, NaN);
    }
  }

  /** What the routine reads of an operand, or has defined. */
  regionsOf(operand: number, when: Moment): Regions {
    const { shape, outcome, spoiled, routine } = this;
    const isUsual = when === 'entry' || !(outcome !== 0 || spoiled || routine.hasIntegerOutputs);
    if (!shape || !isUsual) return this.evaluate(operand, when);
    const known = when === 'entry' ? shape.reads : shape.defines;
    return (known[operand] ??= this.evaluate(operand, when));
  }

  /** Scans an operand, whatever is known of it. */
  scan(operand: number, when: Moment): Place {
    const place = this.places[operand];
    place.scan(this.regionsOf(operand, when), this.routine.signature.hermitian ?? false);
    return place;
  }

  inspect(operand: number, when: Moment): Finding | null | undefined {
    const regions = this.regionsOf(operand, when);
    if (regions === none) return undefined;
    const place = this.places[operand];
    const { hermitian = false } = this.routine.signature;
    if (place.exception === undefined) place.scan(regions, hermitian);
    if (when === 'entry' && this.check.flags.how >= How.Report)
      (this.largestOnEntry ??= [])[operand] = place.largestFinite(regions, hermitian);
    return (
      place.exception && {
        argument: this.routine.operands[operand].argument.name,
        when,
        ...place.exception,
      }
    );
  }

  sizes(): OperandSize[] {
    const { routine, values, places, largestOnEntry } = this;
    return routine.operands.flatMap(({ argument, input }, i) => {
      if (!input || places.length === 0 || !argument.used(values)) return [];
      const extents =
        argument.kind === 'array' ? [argument.rows(values), argument.cols(values)] : [];
      const shape = extents.slice(0, argument.kind === 'array' && argument.ld >= 0 ? 2 : 1);
      const largest = largestOnEntry?.[i];
      return { name: argument.name, shape, ...(largest !== undefined && { largest }) };
    });
  }

  lastLegacyInfo(): number {
    return Math.max(0, this.routine.info?.value(this.values) ?? 0);
  }

  explain(legacyInfo: number): string {
    const { args, meaning = 'the computation failed' } = this.routine.signature;
    if (legacyInfo > 0) return meaning.replaceAll('INFO', String(legacyInfo));
    if (this.spoiled) return 'an Inf or NaN makes the problem ill-posed, so its outputs are NaN';
    const argument = args.at(-legacyInfo - 1);
    if (argument && !('index' in argument)) {
      return "the workspace needed is too large for the back end's 32-bit integers";
    }
    return `argument ${-legacyInfo}, ${argument?.name}, has an illegal value`;
  }

  private evaluate(operand: number, when: Moment): Regions {
    const { argument } = this.routine.operands[operand];
    const { values } = this;
    if (!argument.used(values)) return none;
    if (argument.kind === 'scalar') return when === 'entry' ? SCALAR : none;
    if (when === 'entry') return argument.reads(values);
    if (this.spoiled && argument.intent === 'out')
      return full(argument.rows(values), argument.cols(values));
    const regions = argument.defines(values, this.spoiled ? 0 : this.outcome);
    if (!this.routine.hasIntegerOutputs || regions === none) return regions;
    return listOf(regions).map((region) => this.confined(region, argument));
  }

  /** A routine that fails may leave a count unset, which must not lead a scan out of the array. */
  private confined(region: Region, argument: ArrayArgument): Region {
    if (region.storage !== Storage.Full || region.stride !== 0) return region;
    const rows = Math.min(region.rows, argument.rows(this.values) - region.row);
    const cols = Math.min(region.cols, argument.cols(this.values) - region.col);
    if (region.row < 0 || region.col < 0) return full(0, 0);
    return rows === region.rows && cols === region.cols ? region : region.with({ rows, cols });
  }
}
