// Draws a routine's options, sizes and other scalars, until the catalog calls them legal.
import type { PassedArgument } from '../../../catalog/signature';
import { NO_ENTRIES } from '../../../lapack/call/arguments';
import { isFloating, type Routine } from '../../../lapack/call/description';
import type { Random } from '../../random';

/** The arguments as the catalog's formulas see them, with no arrays yet. */
export type Settings = unknown[];

type Option = string | number;

/** By the index of its argument, and then the shape. */
type Combination = (Option | undefined)[];

type Draw = (random: Random, earlier: (name: string) => number) => number;

/** A routine with more combinations of options gets enough of them to try each option's values. */
const USUAL_CALLS = 6;
const LEAST_CALLS = 3;

/** After so many tries, a combination of options, or one option's value, is taken to be illegal. */
const TRIES = 60;

/** The sign of m - n is drawn like an option. */
const SHAPES = [1, -1, 0];

const among =
  (...choices: number[]): Draw =>
  (random) =>
    random.pick(choices);
const between =
  (least: number, most: number): Draw =>
  (random) =>
    random.integer(least, most);
const sameAs =
  (name: string): Draw =>
  (_, earlier) =>
    earlier(name);

/** Mostly around 64, a common block size, since the time grows as the cube. */
const order: Draw = (random) =>
  random.chance(0.2) ? random.integer(90, 100) : random.integer(50, 67);

/** By the names of the arguments. */
const DRAWS_BY_NAME: [names: string, draw: Draw][] = [
  ['m n', order],
  ['k l p q', between(10, 66)],
  ['nrhs ncc ncvt nru mv', among(1, 3, 70)],
  ['kl ku kd ka kb', among(1, 2, 7, 40)],
  ['mb nb mb1 nb1 nb2', among(8, 32, 70)],
  ['incx incv il ilo k1', among(1, 2)],
  ['iu ifst ilst k2', between(10, 50)],
  // gebak would take the scale factors beyond ihi for rows.
  ['ihi', (_, earlier) => Math.min(earlier('n'), earlier('m') || Infinity)],
  ['mm nzc', sameAs('n')],
  ['ltb', (random, earlier) => random.pick([4, 100]) * earlier('n')],
  ['tsize', among(12_000)],
  ['smlsiz', among(25)],
  ['vl abstol', among(0)],
  ['vu', among(8)],
  ['tol', among(-1)],
  ['rcond tola tolb', among(2 ** -16)],
];

const DRAW_OF = new Map(
  DRAWS_BY_NAME.flatMap(([names, draw]) => names.split(' ').map((name) => [name, draw])),
);

/** Where sizes must fit each other in ways that the routine does not check. */
const DRAWS_BY_FAMILY: Record<string, Record<string, Draw | undefined> | undefined> = {
  gebak: { ilo: among(1) },
  ggbak: { ilo: among(1) },
  tgsja: { p: order, k: among(0), l: sameAs('n') },
};

const INTEGER_OPTIONS: Record<string, number[] | undefined> = {
  itype: [1, 2, 3],
  ijob: [0, 1, 2, 3, 4, 5],
  isgn: [1, -1],
  sqre: [0, 1],
};

/** One value that goes in, even if it travels in an array. */
const isScalarInput = (argument: PassedArgument) =>
  argument.kind === 'scalar' ||
  (argument.kind === 'array' && argument.rank === 0 && argument.intent !== 'out');

function optionsOf(argument: PassedArgument): Option[] | undefined {
  if (argument.kind === 'select' || !isScalarInput(argument)) return undefined;
  // The norm X is blas-ec's own.
  if (argument.name === 'norm') return [...(argument.letters ?? '').replace('X', '')];
  if (argument.type === 'letter') return [...(argument.letters ?? 'ULA')];
  return argument.type === 'bool' ? [0, 1] : INTEGER_OPTIONS[argument.name];
}

/** Every combination, in a random order. */
function combinationsOf({ passed, indices }: Routine, random: Random): Combination[] {
  const hasShape = [indices.m, indices.n].every((index = -1) => passed[index]?.kind === 'scalar');
  let combinations: Combination[] = [[]];
  for (const options of [...passed.map(optionsOf), hasShape ? SHAPES : undefined]) {
    const choices = options ?? [undefined];
    combinations = combinations.flatMap((start) => choices.map((each) => [...start, each]));
  }
  const keyed = combinations.map((combination) => ({ combination, key: random.fraction() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ combination }) => combination);
}

/** Gives each matrix the least leading dimension, so that its last column ends where it does. */
export function fitLeadingDimensions({ arrays }: Routine, values: Settings): void {
  for (const { argument } of arrays) {
    if (argument.ld >= 0) values[argument.ld] = Math.max(1, argument.rows(values));
  }
}

/** Undefined if what is drawn has another shape, or is illegal. */
function drawOnce(routine: Routine, options: Combination, random: Random): Settings | undefined {
  const values: Settings = [];
  const earlier = (name: string) => Number(values[routine.indices[name] ?? -1]);
  const shape = options.at(-1);
  const own = DRAWS_BY_FAMILY[routine.signature.realFamily];
  for (const argument of routine.passed) {
    const { name, index } = argument;
    if (argument.kind === 'select' || !isScalarInput(argument)) {
      values[index] = NO_ENTRIES;
      continue;
    }
    const usual = isFloating(argument.type) ? 0.5 : 1;
    const draw = own?.[name] ?? DRAW_OF.get(name) ?? among(usual);
    const twin = shape === 0 && /^[mn]$/.test(name) && (earlier('m') || earlier('n'));
    values[index] = options[index] ?? (twin || draw(random, earlier));
  }
  if (shape !== undefined && Math.sign(earlier('m') - earlier('n')) !== shape) return undefined;
  fitLeadingDimensions(routine, values);
  return routine.signature.firstIllegal(values) === 0 ? values : undefined;
}

/** Settings for a few calls, among which each option takes each of its legal values. */
export function legalSettings(routine: Routine, random: Random): Settings[] {
  const combinations = combinationsOf(routine, random);
  const chosen = new Map<number, Settings>();
  const tries = new Map<string, number>();
  const keysOf = (k: number) => combinations[k].map((option, index) => `${index} ${option}`);
  const choose = (k: number) => {
    let values: Settings | undefined;
    for (let left = TRIES; left > 0 && !values; left--) {
      values = drawOnce(routine, combinations[k % combinations.length], random);
    }
    if (values) chosen.set(k, values);
    return values !== undefined;
  };

  for (const k of combinations.keys()) {
    const wanted = keysOf(k).filter((key) => (tries.get(key) ?? 0) < TRIES);
    if (wanted.length === 0) continue;
    const isLegal = choose(k);
    for (const key of wanted) tries.set(key, isLegal ? TRIES : (tries.get(key) ?? 0) + 1);
  }
  const count = Math.max(LEAST_CALLS, Math.min(USUAL_CALLS, combinations.length));
  for (let k = 0; chosen.size < count && k < count * combinations.length; k++) {
    if (!chosen.has(k)) choose(k);
  }
  return [...chosen.values()];
}
