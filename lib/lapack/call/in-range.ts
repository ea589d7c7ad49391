// Solves a problem that lies near overflow or underflow by way of a scaled copy. Powers of two are
// exact, and the catalog says by which of them each result follows.
import { timesPowerOfTwo } from '../../blas/scalars';
import {
  isSingle,
  leastSubnormal,
  overflowThreshold,
  type Complex,
  type FloatArray,
  type Precision,
} from '../../catalog/precision';
import { listOf, type Regions } from '../../catalog/regions';
import { checkContents } from './arguments';
import type { Call } from './call';
import { exponentsOf, partsOnEntry, type Exponents } from './exponents';
import type { Implementation } from './implementation';
import { Place } from './place';
import { copyOfOperand, copyOperand, Substitute, type Changes } from './substitute';

/** A nonzero imaginary part says that two real columns hold one complex vector. */
const MARKS_PAIRS = /^(wi|alphai)$/;

/** A bound or a tolerance keeps its sign, and stays finite if it was. */
function scaledScalar(value: number, power: number, precision: Precision): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const size = timesPowerOfTwo(Math.abs(value), power);
  const kept =
    Math.sign(value) *
    Math.min(Math.max(size, leastSubnormal(precision)), overflowThreshold(precision));
  return isSingle(precision) ? Math.fround(kept) : kept;
}

/** The caller's predicate must see its own eigenvalues. It takes an entry of each output in turn. */
function scaledPredicate({ routine, values }: Call, [a, b]: Exponents): Changes {
  if (!routine.select?.used(values)) return {};
  const predicate = values[routine.select.index] as (...eigenvalue: unknown[]) => unknown;
  const outputs = routine.operands.filter(({ input }) => !input);
  const round = isSingle(routine.precision) ? Math.fround : Number;
  const restored = (value: number | Complex, k: number) => {
    const power = outputs[k].argument.scales?.exit(values, a, b)[0][0] ?? 0;
    const restore = (part: number) => round(timesPowerOfTwo(part, power));
    return typeof value === 'number' ? restore(value) : value.map(restore);
  };
  return {
    [routine.select.name]: (...eigenvalue: (number | Complex)[]) =>
      predicate(...eigenvalue.map(restored)),
  };
}

function scaledInput(call: Call, i: number, exponents: Exponents): FloatArray | number | undefined {
  const operand = call.routine.operands[i];
  const { argument, precision, input, output } = operand;
  if (!input || !argument.scales || !argument.used(call.values)) return undefined;
  const parts = partsOnEntry(call, i, exponents);
  if (argument.kind === 'scalar')
    return scaledScalar(call.values[argument.index] as number, -parts[0][0], precision);
  if (!output && parts.every(([power]) => power === 0)) return undefined;

  const copy = new Place(precision, copyOfOperand(call, operand), 0, call.places[i].ld);
  for (const [power, regions] of parts) {
    // A zero would change the structure: it splits a 2 × 2 block, or makes a triangle singular.
    copy.keepFromZero(regions, -power);
    copy.scale(regions, -power);
  }
  return copy.data;
}

function partsOnExit(substitute: Call, i: number, [a, b]: Exponents): [number, Regions][] {
  const { argument, output } = substitute.routine.operands[i];
  const defined = output ? substitute.regionsOf(i, 'exit') : [];
  if (!argument.scales || listOf(defined).length === 0) return [];
  return argument.scales.exit(substitute.values, a, b).map(([power, on = defined]) => [power, on]);
}

/** A routine that may shrink its solution, and say by how much, does so rather than overflow. */
function shrinkToFit(substitute: Call, [a, b]: Exponents): Exponents {
  const { operands, precision } = substitute.routine;
  const factor = operands.findIndex(
    ({ argument }) => argument.kind === 'array' && argument.shrinks,
  );
  if (factor < 0) return [a, b];
  const highest = isSingle(precision) ? 127 : 1023;
  let excess = 0;
  for (const [i, place] of substitute.places.entries()) {
    if (partsOnExit(substitute, i, [0, 1]).every(([power]) => power === 0)) continue;
    for (const [power, regions] of partsOnExit(substitute, i, [a, b])) {
      const largest = place.magnitudes(regions)?.[1] ?? 0;
      excess = Math.max(excess, Math.floor(Math.log2(largest)) + power - highest);
    }
  }
  substitute.places[factor].scale(substitute.regionsOf(factor, 'exit'), -excess);
  return [a, b - excess];
}

/** A routine that fails may leave an input as it was, where a result would have been. */
function isUntouched(call: Call, substitute: Call, i: number, exponents: Exponents): boolean {
  const before = scaledInput(call, i, exponents);
  const after = substitute.places[i].data;
  return typeof before === 'object' && before.every((part, k) => Object.is(part, after[k]));
}

function runScaled(
  implementation: Implementation,
  call: Call,
  args: readonly unknown[],
  exponents: Exponents,
): undefined {
  const { operands } = call.routine;
  checkContents(call.routine, call.values);
  call.begin();
  const inputs = operands.map(({ argument }, i) => [
    argument.name,
    scaledInput(call, i, exponents),
  ]);
  const changes = {
    ...(Object.fromEntries(inputs) as Changes),
    ...scaledPredicate(call, exponents),
  };
  const substitute = new Substitute(call, args, changes, implementation);

  const final = shrinkToFit(substitute, exponents);
  for (const [i, place] of substitute.places.entries()) {
    const parts = partsOnExit(substitute, i, final);
    if (
      parts.length === 0 ||
      (substitute.outcome > 0 && isUntouched(call, substitute, i, exponents))
    )
      continue;
    for (const [power, regions] of parts) {
      if (MARKS_PAIRS.test(operands[i].argument.name)) place.keepFromZero(regions, power);
      place.scale(regions, power);
    }
    if (operands[i].input) copyOperand(substitute, operands[i], place.data, call.places[i].data);
  }
  substitute.settle();
}

/** Unless it `lowers`, it only scales tiny data up, which takes no scan of ordinary data. */
export function inRange(implementation: Implementation, { lowers = true } = {}): Implementation {
  return {
    ...implementation,
    run(call, args) {
      const exponents = exponentsOf(call, lowers);
      if (!exponents) return implementation.run(call, args);
      runScaled(implementation, call, args, exponents);
      return undefined;
    },
  };
}
