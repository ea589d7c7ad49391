// Valid input gives the right results, whatever lies in the entries that are not read.
import {
  arraysOf,
  arrayTypeOf,
  copyOf,
  hasInfo,
  indicesOf,
  invoke,
  isFloat,
  partsOf,
  valuesOf,
} from './call';
import { isEmpty, largeCases, smallCases } from './cases';
import { ensure } from './recipe';

/** A copy with NaN in every floating-point entry that the catalog says is not read. */
function poisoned(call) {
  const copy = copyOf(call);
  const values = valuesOf(call);
  for (const argument of call.routine.passed.filter(isFloat)) {
    const { name, kind } = argument;
    if (kind === 'scalar' && !argument.used(values)) {
      copy[name] = partsOf(call, argument) === 2 ? [NaN, NaN] : NaN;
    } else if (kind === 'array' && copy[name]) {
      copy[name].fill(NaN);
      for (const index of indicesOf(call, argument, 'reads')) copy[name][index] = call[name][index];
    }
  }
  return copy;
}

/** In units of n ε, where n is the call's largest size. */
const BOUND = 16;

/** Enough to tell a convention from rounding. Single precision has no digits to spare for that. */
const SENSITIVE = 1e-10;

const EPSILONS = { Float32Array: 2 ** -23, Float64Array: 2 ** -52 };

/** How far an array of this type may be from another computation of it, relative to its largest entry. */
export function toleranceOf(call, Type) {
  const sizes = ['m', 'n', 'k', 'p'].map((name) => call[name]).filter(Number.isInteger);
  return BOUND * Math.max(2, ...sizes) * (EPSILONS[Type?.name] ?? 0);
}

/** Throws unless the arrays agree at the indices. */
export function expectSame(label, actual, expected, indices, tolerance) {
  const size = indices.reduce((most, k) => Math.max(most, Math.abs(expected[k])), 1);
  const agrees = (k) =>
    actual[k] === expected[k] || Math.abs(actual[k] - expected[k]) <= tolerance * size;
  const wrong = indices.find((k) => !agrees(k));
  ensure(
    wrong === undefined,
    `${label}: [${wrong}] is ${actual?.[wrong]}, not ${expected?.[wrong]}`,
  );
}

const moduli = (array, parts) =>
  array?.map((x, k) => (parts === 1 ? Math.abs(x) : Math.hypot(x, array[k ^ 1])));

function expectSameOutputs(source, actual, expected, { varies = [], phases = [], sensitive = [] }) {
  ensure(actual.info === expected.info, `INFO is ${actual.info}, but ${expected.info} ${source}`);
  const { returns } = actual.routine.signature;
  if (returns) {
    const [x, y] = [actual, expected].map(({ returned }) => [returned].flat());
    const Type = arrayTypeOf(actual, { type: returns });
    expectSame(`the value ${source}`, x, y, [...x.keys()], toleranceOf(actual, Type));
  }
  for (const argument of arraysOf(actual)) {
    const { name } = argument;
    if (varies.includes(name) || expected.unknown?.includes(argument)) continue;
    if (listsFailures(argument) && actual.info === 0) continue;
    // An empty problem may leave its outputs as they were.
    const isSet = (k) => !isEmpty(actual) || !Number.isNaN(actual[name][k]);
    const indices = indicesOf(actual, argument, 'defines').filter(isSet);
    const [x, y] = [actual, expected].map((call) =>
      phases.includes(name) ? moduli(call[name], partsOf(actual, argument)) : call[name],
    );
    const tolerance = toleranceOf(actual, x?.constructor);
    if (!sensitive.includes(name)) expectSame(`${name} ${source}`, x, y, indices, tolerance);
    else if (x instanceof Float64Array) expectSame(`${name} ${source}`, x, y, indices, SENSITIVE);
  }
}

/** Inputs come back as they went in, and the padding below a matrix is never written. */
function expectUntouched(after, before) {
  const values = valuesOf(before);
  for (const argument of arraysOf(before).filter(({ name }) => before[name])) {
    const { name, intent, ld } = argument;
    const parts = partsOf(before, argument);
    const rows = argument.rows(values);
    const isFixed = (k) =>
      intent === 'in' || (ld >= 0 && Math.floor(k / parts) % values[ld] >= rows);
    const changed = before[name].findIndex((old, k) => {
      return old !== after[name][k] && !Object.is(old, after[name][k]) && isFixed(k);
    });
    ensure(changed < 0, `${name}[${changed}] was overwritten`);
  }
}

const listsFailures = ({ name }) => name.startsWith('ifail');

function expectNoFailures(after) {
  for (const { name } of arraysOf(after).filter(listsFailures)) {
    ensure(!after[name]?.some(Boolean), `${name} is ${after[name]}`);
  }
}

function judge(call, recipe, reference) {
  const before = poisoned(call);
  const after = invoke(copyOf(before), [2, 1]);
  ensure(!after.incident, `incident: ${after.incident}`);
  ensure(after.info === 0 || (after.info > 0 && recipe.mayFail), `INFO is ${after.info}`);
  if (hasInfo(call)) ensure(after.returned === after.info, `INFO at [2, 1] is ${after.returned}`);
  expectUntouched(after, before);
  if (after.info === 0) expectNoFailures(after);
  if (reference) expectSameOutputs('against LAPACKE', after, reference(call), recipe);
  if (!reference || recipe.varies || recipe.sensitive) {
    ensure(recipe.check || isEmpty(call), 'LAPACKE cannot judge this, so the recipe needs a check');
    expectSameOutputs('against a call without NaNs', after, invoke(copyOf(call)), recipe);
  }
  if (!isEmpty(call) && after.info === 0) recipe.check?.(after, call);
}

export function testResults(routine, recipe, { attempt, referenceFor, effort }) {
  const large = effort < 1 ? [] : largeCases(routine, recipe, effort);
  let reference;
  for (const call of [...smallCases(routine, recipe, effort), ...large]) {
    if (recipe.lapacke !== false) reference ??= referenceFor(call);
    // Many of LAPACKE's wrappers end in XERBLA on an empty problem, by passing on a workspace of 0.
    const suits = !isEmpty(call) && (recipe.lapacke ? recipe.lapacke(call) : true);
    attempt(call, 'valid input', () => judge(call, recipe, suits && reference));
  }
}
