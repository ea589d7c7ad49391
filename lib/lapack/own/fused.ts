// One of our routines as a plan, which the engine tries in one crossing. If that succeeds, no check
// would have had anything to say. Otherwise nothing has changed, and a call with all the checks can
// explain why.
import { runsVendor } from '../../backend/selection';
import type { View } from '../../blas/native';
import { arrayTypeName, isInt32 } from '../../blas/validate';
import { full, listOf, none, type Region } from '../../catalog/regions';
import { allClean } from '../../checking/check';
import { LEGACY_FLAGS, type Flags } from '../../checking/flags';
import type { Request } from '../../checking/request';
import { mostPlanned } from '../../generated/tuning';
import { NO_ENTRIES, valuesOf } from '../call/arguments';
import { Call } from '../call/call';
import { isFloating, type ArrayParameter, type Routine } from '../call/description';
import { hasFaults } from '../call/faults';
import type { Implementation } from '../call/implementation';
import { Memo } from '../plan/memo';
import { bytesOf, giveUp, record, type Passage, type Recorder } from '../plan/recorder';
import type { Plan } from '../plan/replay';

export interface Planned {
  readonly plan: Plan;
  /** The arguments that a replay takes, in its order. */
  readonly arrays: readonly { index: number; typeName: string; elementBytes: number }[];
  /** The others, which may be absent. */
  readonly unused: readonly ArrayParameter[];
  /** The operands of which a check would have found nothing to look at. */
  readonly unchecked: readonly number[];
  /** Of the last call that asked for an infoArray. */
  flags: Flags | undefined;
  infoArray: Int32Array;
}

const isSame = (x: Region, y: Region) =>
  x.rows === y.rows && x.cols === y.cols && x.below === y.below && x.above === y.above;

/** Its scalars must make a short key, and its regions must not depend on its results. */
export function isFusible({ signature, passed, hasIntegerOutputs, info }: Routine): boolean {
  const isPlain = ({ kind, type }: { kind: string; type?: string }) =>
    kind === 'array' || type === 'int' || type === 'letter';
  const isOurs = signature.ours === 'always' || signature.ours === 'by-default';
  return (
    isOurs &&
    !signature.unplanned &&
    info !== undefined &&
    !hasIntegerOutputs &&
    passed.every(isPlain)
  );
}

export class Fused {
  private readonly memo: Memo<Planned | undefined>;
  private readonly isAlwaysOurs: boolean;
  private readonly scalars: readonly { index: number; isLetter: boolean; isSize: boolean }[];
  private readonly hasRulesForContents: boolean;

  /** `byRows` is for nlapack, whose matrices are row-major. */
  constructor(
    private readonly routine: Routine,
    private readonly driver: Pick<Implementation, 'record'>,
    private readonly byRows = false,
  ) {
    this.scalars = routine.passed
      .filter((argument) => argument.kind === 'scalar')
      .map(({ index, type, least }) => ({ index, isLetter: type === 'letter', isSize: !least }));
    this.memo = new Memo(this.scalars.length);
    this.isAlwaysOurs = routine.signature.ours === 'always';
    this.hasRulesForContents = routine.arrays.some(({ argument }) => argument.valid);
  }

  /** For these sizes and options, if they are legal and no size is above `most`. */
  planFor(args: readonly unknown[], most = 2 ** 30): Planned | undefined {
    const { scalars, memo } = this;
    if (hasFaults()) return undefined;
    for (let i = 0; i < scalars.length; i++) {
      const { index, isLetter, isSize } = scalars[i];
      const value = args[index];
      if (isLetter && typeof value === 'string') memo.set(i, value.charCodeAt(0) | 0);
      else if (!isLetter && isInt32(value) && (value <= most || !isSize)) memo.set(i, value);
      else return undefined;
    }
    return (memo.find() ?? memo.keep(this.recordFor(args))).value;
  }

  /** Tries a small call of a user's, and tells if it is done. The engine sees to the lengths. */
  attempt(args: readonly unknown[], request?: Request): boolean {
    if (!this.isAlwaysOurs && runsVendor()) return false;
    const planned = this.planFor(args, mostPlanned);
    if (!planned) return false;
    const { plan, arrays, unused } = planned;
    for (let i = 0; i < arrays.length; i++) {
      if (arrayTypeName(args[arrays[i].index]) !== arrays[i].typeName) return false;
    }
    if ((unused.length > 0 || this.hasRulesForContents) && !this.isValid(args, unused))
      return false;
    plan.begin();
    for (let i = 0; i < arrays.length; i++) plan.passItem(i, args[arrays[i].index] as View);
    if (!plan.runOnce()) return false;
    if (request?.infoArray) this.writeInfo(request.infoArray, request.flags, planned);
    return true;
  }

  private isValid(args: readonly unknown[], unused: readonly ArrayParameter[]): boolean {
    for (const { argument, typeName } of unused) {
      const value = args[argument.index];
      if (value !== null && value !== undefined && arrayTypeName(value) !== typeName) return false;
    }
    if (!this.hasRulesForContents) return true;
    const values = valuesOf(this.routine, args);
    return this.routine.arrays.every(
      ({ argument }) => !argument.used(values) || argument.valid?.(values) !== false,
    );
  }

  private writeInfo(target: Int32Array, flags: Flags, planned: Planned): void {
    if (flags !== planned.flags) {
      planned.infoArray = allClean(this.routine, flags, planned.unchecked);
      planned.flags = flags;
    }
    const { infoArray } = planned;
    for (let i = 0; i < infoArray.length; i++) target[i] = infoArray[i];
  }

  private recordFor(args: readonly unknown[]): Planned | undefined {
    const { routine, byRows } = this;
    const { firstIllegal, empty, vendorOnly } = routine.signature;
    const scalars = routine.passed.map(({ kind, index }) =>
      kind === 'array' ? null : args[index],
    );
    const given = valuesOf(routine, scalars);
    const used = routine.arrays.filter(({ argument }) => argument.used(given));

    const values = [...given];
    for (const { argument } of used) {
      if (argument.ld < 0) continue;
      if (byRows && (given[argument.ld] as number) < argument.cols(given)) return undefined;
      values[argument.ld] = Math.max(1, argument.rows(given));
    }
    if (firstIllegal(byRows ? values : given) > 0 || empty(given) || vendorOnly?.(given)) {
      return undefined;
    }

    const call = new Call(routine, values, LEGACY_FLAGS);
    const plan = record(routine.precision, (recorder) => {
      const passages = used.map((array, i) => this.passageOf(recorder, array, i, given));
      used.forEach(({ argument }, i) => (values[argument.index] = passages[i].copy));
      used.forEach((array, i) => this.exchange(recorder, call, array, passages[i]));
      (this.driver.record ?? giveUp)(call);
    });
    if (!plan) return undefined;
    const arrays = used.map((array) => ({
      index: array.argument.index,
      typeName: array.typeName,
      elementBytes: bytesOf(this.elementOf(array)),
    }));
    const isUnchecked = (i: number) =>
      call.regionsOf(i, 'entry') === none && call.regionsOf(i, 'exit') === none;
    const unused = routine.arrays.filter((array) => !used.includes(array));
    const unchecked = [...routine.operands.keys()].filter(isUnchecked);
    return { plan, arrays, unused, unchecked, flags: undefined, infoArray: NO_ENTRIES };
  }

  private elementOf({ argument: { type } }: ArrayParameter) {
    return isFloating(type) ? this.routine.precisionOf(type) : 'int';
  }

  private passageOf(
    recorder: Recorder,
    parameter: ArrayParameter,
    array: number,
    given: readonly unknown[],
  ): Passage {
    const { argument } = parameter;
    const element = this.elementOf(parameter);
    const rows = Math.max(0, argument.rows(given));
    const columns = Math.max(0, argument.cols(given));
    const isMatrix = argument.ld >= 0;
    const ld = isMatrix ? (given[argument.ld] as number) : rows;
    const bytes = rows * columns * bytesOf(element);
    const copy = element === 'int' ? recorder.reserveUnchecked(bytes) : recorder.reserve(bytes);
    recorder.multiplyAdds += rows * columns * rows;
    return { array, element, rows, columns, ld, byRows: this.byRows && isMatrix, copy };
  }

  /** What is read and then overwritten goes back too, as if the work had been done in place. */
  private exchange(recorder: Recorder, call: Call, { argument }: ArrayParameter, passage: Passage) {
    const operand = this.routine.operands.findIndex((each) => each.argument === argument);
    const whole = [full(passage.rows, passage.columns)];
    const read = operand < 0 ? whole : listOf(call.regionsOf(operand, 'entry'));
    const defined = operand < 0 ? whole : listOf(call.regionsOf(operand, 'exit'));
    const hermitian = this.routine.signature.hermitian ?? false;
    for (const region of argument.intent === 'out' ? [] : read) {
      recorder.load(passage, region, hermitian && region.symmetric);
      if (argument.intent === 'in' || defined.some((other) => isSame(region, other))) continue;
      recorder.store(passage, region);
    }
    for (const region of argument.intent === 'in' ? [] : defined) recorder.store(passage, region);
  }
}
