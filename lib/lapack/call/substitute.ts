// A call's work, done with some of its arguments replaced. The call itself is what gets checked, so
// that the caller hears only of the arguments that it passed.
import { arrayTypeOf, partsOf, type FloatArray } from '../../catalog/precision';
import { leadingDimension, leastElements } from './arguments';
import { Call, placesOf } from './call';
import type { FloatOperand } from './description';
import type { Implementation } from './implementation';

/** Arguments by name. */
export type Changes = Readonly<Record<string, unknown>>;

export class Substitute extends Call {
  /** Runs at once. `given` has the arguments of `original` as its caller passed them. */
  constructor(
    private readonly original: Call,
    given: readonly unknown[],
    changes: Changes,
    implementation: Implementation,
  ) {
    const { routine, values, check } = original;
    const changed = (list: readonly unknown[]) =>
      routine.passed.map(({ name, index }) => changes[name] ?? list[index]);
    super(routine, changed(values), check);
    // Unchanged, the arrays need no second scan.
    const isSame = Object.keys(changes).length === 0;
    this.places = isSame ? original.places : placesOf(routine, this.values);
    implementation.run(this, changed(given));
  }

  override begin(): boolean {
    return true;
  }

  override finish(legacyInfo: number): void {
    this.outcome = legacyInfo;
  }

  /** Ends the original call as this one ended, once the results are in its arrays. */
  settle(): void {
    const { original } = this;
    for (const { argument, floating } of this.routine.arrays) {
      if (!floating) original.values[argument.index] = this.values[argument.index];
    }
    original.spoiled = this.spoiled;
    original.forgetOutputs();
    original.finish(this.outcome);
  }
}

/** Copies an array argument's rows and columns, but not what lies between its columns. */
export function copyOperand(
  { values }: Call,
  { argument, precision }: FloatOperand,
  from: FloatArray,
  to: FloatArray,
): void {
  if (argument.kind !== 'array' || !argument.used(values)) return;
  const parts = partsOf(precision);
  const [run, step] = [parts * argument.rows(values), parts * leadingDimension(argument, values)];
  for (let j = argument.cols(values) - 1; j >= 0; j--) {
    for (let k = j * step; k < j * step + run; k++) to[k] = from[k];
  }
}

export function copyOfOperand(call: Call, operand: FloatOperand): FloatArray {
  const { argument, precision } = operand;
  const elements = argument.kind === 'array' ? leastElements(argument, call.values) : 0;
  const copy = new (arrayTypeOf(precision))(elements * partsOf(precision));
  copyOperand(call, operand, call.values[argument.index] as FloatArray, copy);
  return copy;
}
