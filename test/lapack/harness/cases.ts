// Draws legal options and sizes for a routine, and fills its arrays.
import { createRandom } from '../../support/random';
import {
  arraysOf,
  createCall,
  describeCall,
  fit,
  forEachElement,
  illegalArgument,
  isFloat,
  isLeadingDimension,
  partsOf,
  regionsOf,
  valuesOf,
} from './call';

const SIZES = [2, 3, 4, 5, 6, 7, 9];
const EDGE_SIZES = [0, 0, 1, 1, 2, 3];
const MIDDLING_SIZES = [3, 50, 50, 53, 64, 81, 100];
const ATTEMPTS = 400;

// Stands for every array while sizes are being drawn, since `legal` may look into arrays.
const PLACEHOLDER = new Float64Array(1024).fill(1);

const randomFor = (routine, purpose) =>
  createRandom(`${routine.name} ${purpose}${process.env.SEED ?? ''}`);

/** Whether the argument is one value that goes in, be it passed in an array of length 1. */
export const isSetting = ({ kind, rank, intent }) =>
  kind !== 'array' || (rank === 0 && intent !== 'out');

function optionsOf(recipe, { name, type, letters }) {
  const given = recipe.choices?.[name];
  if (type === 'letter' && typeof given !== 'function') return [...(given ?? letters ?? 'UL')];
  return type === 'bool' && !given ? [false, true] : undefined;
}

/** Every combination of the routine's letters and booleans, shuffled. */
function optionSets(routine, recipe, random) {
  let sets = [{}];
  for (const argument of routine.passed.filter(isSetting)) {
    const options = optionsOf(recipe, argument);
    if (options) sets = sets.flatMap((set) => options.map((o) => ({ ...set, [argument.name]: o })));
  }
  return random.shuffled(sets);
}

function defaultValue(call, argument, sizes) {
  const { random } = call;
  if (argument.kind === 'select') return (value) => (value[0] ?? value) > 0;
  if (argument.type === 'letter') return (argument.letters ?? 'U')[0];
  if (argument.type === 'bool') return false;
  if (!isFloat(argument)) return random.pick(argument.name.startsWith('inc') ? [1, 2] : sizes);
  const draw = () => Math.fround(0.6 + random.signed() / 2);
  return partsOf(call, argument) === 2 ? [draw(), -draw()] : draw();
}

/** Gives a value to each setting that has none, and the least one plus `padding` to each `ld`. */
export function drawSettings(call, { choices = {}, sizes = SIZES, padding = 0 } = {}) {
  const missing = call.routine.passed.filter(({ name }) => call[name] === undefined);
  const dimensions = missing.filter((argument) => isLeadingDimension(call, argument));
  for (const argument of missing) {
    const choice = choices[argument.name];
    if (!isSetting(argument))
      call[argument.name] = argument.rank === 0 ? 0 : (choice ?? PLACEHOLDER);
    else if (dimensions.includes(argument)) call[argument.name] = 2 ** 20;
    else if (typeof choice === 'function') call[argument.name] = choice(call);
    else if (choice) call[argument.name] = call.random.pick(choice);
    else call[argument.name] = defaultValue(call, argument, sizes);
  }
  for (const argument of dimensions) {
    call[argument.name] = 1;
    const least = argument.least?.(valuesOf(call));
    if (least > 1024) call[argument.name] = least;
    while (illegalArgument(call) === argument && call[argument.name] < 1024) call[argument.name]++;
    call[argument.name] += padding;
  }
  return call;
}

function fillRandomly(call, argument, array) {
  const { random } = call;
  if (argument.type === 'int') return array.forEach((_, k) => (array[k] = k + 1));
  if (argument.type === 'bool') return array.forEach((_, k) => (array[k] = random.below(2)));
  for (let k = 0; k < array.length; k++) array[k] = random.signed();
  if (partsOf(call, argument) === 1) return;
  forEachElement(call, argument, regionsOf(call, argument, 'reads'), (index, parts) => {
    if (parts === 1) array[index + 1] = 0;
  });
}

/** Makes the arrays that a call lacks: random inputs, and outputs of zeros. */
export function allocate(call) {
  const isMade = ({ name }) => ArrayBuffer.isView(call[name]) && call[name] !== PLACEHOLDER;
  const missing = arraysOf(call).filter((argument) => !isMade(argument));
  // Integers first: other arrays' dimensions may depend on them.
  for (const argument of missing.sort((a, b) => isFloat(a) - isFloat(b))) {
    const setting = call[argument.name];
    call[argument.name] = undefined;
    const array = fit(call, argument);
    if (!array || argument.intent === 'out') continue;
    if (argument.rank > 0) fillRandomly(call, argument, array);
    else array.set(argument.type === 'letter' ? [setting.charCodeAt(0)] : [setting].flat());
  }
  return call;
}

/** A legal call with the given settings and the recipe's inputs, if one can be found. */
function drawCase(routine, recipe, random, given, shape) {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const call = { ...createCall(routine, random), ...given };
    drawSettings(call, { ...shape, choices: recipe.choices });
    const illegal = illegalArgument(call);
    // An illegal letter stays illegal whatever the sizes.
    if (illegal?.type === 'letter' && attempt > 20) return undefined;
    if ((illegal && isSetting(illegal)) || recipe.when?.(call) === false) continue;
    allocate(call);
    recipe.inputs?.(call);
    for (const argument of arraysOf(call)) fit(call, argument);
    if (!illegalArgument(call)) return call;
    throw new Error(`${describeCall(call)}: the recipe's ${illegalArgument(call).name} is illegal`);
  }
}

export const isEmpty = (call) => call.routine.signature.empty(valuesOf(call));

/** `count` calls, one per combination of options in turn. `shapeOf(k)` varies the k-th. */
function* drawCases(routine, recipe, random, count, shapeOf, sizes = {}) {
  const sets = optionSets(routine, recipe, random);
  const wanted = count(sets.length);
  let made = 0;
  for (let k = 0; made < wanted && k < 4 * Math.max(wanted, sets.length); k++) {
    const given = { ...sets[k % sets.length], ...sizes };
    const call = drawCase(routine, recipe, random, given, shapeOf(made));
    if (!call) continue;
    made++;
    yield call;
  }
  if (made === 0) throw new Error(`the recipe allows no legal call ${JSON.stringify(sizes)}`);
}

/** Small calls: each combination of options a few times, with empty and tiny sizes among them. */
export function smallCases(routine, recipe, effort) {
  const count = (sets) => Math.ceil(effort * Math.min(Math.max(12, 3 * sets), 48));
  const shapeOf = (k) => ({ sizes: k % 3 === 2 ? EDGE_SIZES : SIZES, padding: k % 5 < 3 ? 0 : 2 });
  return drawCases(routine, recipe, randomFor(routine, 'small'), count, shapeOf);
}

/** A few calls, with different options, that have something to compute. */
export function typicalCases(routine, recipe, most, purpose) {
  const busy = { ...recipe, when: (call) => !isEmpty(call) && recipe.when?.(call) !== false };
  const count = (sets) => Math.min(Math.max(2, sets), most);
  return drawCases(routine, busy, randomFor(routine, purpose), count, () => ({}));
}

/** Calls with different options, and with a dimension from 50 to 100. */
export function middlingCases(routine, recipe, most) {
  const dimensions = routine.passed.filter(
    ({ name, kind }) => kind === 'scalar' && /^[mnpq]$/.test(name),
  );
  if (dimensions.length === 0) return [];
  const choices = { ...recipe.choices };
  for (const { name } of dimensions) if (Array.isArray(choices[name])) choices[name] = undefined;
  const isMiddling = (call) => dimensions.some(({ name }) => call[name] >= 50);
  const when = (call) => isMiddling(call) && !isEmpty(call) && recipe.when?.(call) !== false;
  const count = (sets) => Math.min(Math.max(2, sets), most);
  const random = randomFor(routine, 'middling');
  const shapeOf = () => ({ sizes: MIDDLING_SIZES });
  return drawCases(routine, { ...recipe, choices, when }, random, count, shapeOf);
}

/** Calls at the recipe's `large` sizes. */
export function* largeCases(routine, recipe, effort) {
  const random = randomFor(routine, 'large');
  const count = (sets) => Math.min(sets, Math.ceil(effort));
  for (const sizes of [recipe.large ?? []].flat()) {
    yield* drawCases(routine, recipe, random, count, () => ({}), sizes);
  }
}
