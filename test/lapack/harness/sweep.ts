// Inf, NaN and extreme values in every floating-point input: the call ends, and nothing is lost.
import {
  arraysOf,
  arrayTypeOf,
  copyOf,
  forEachElement,
  hasInfo,
  illegalArgument,
  indicesOf,
  invoke,
  isFloat,
  regionsOf,
  valuesOf,
} from './call';
import { largeCases, typicalCases } from './cases';
import { ensure } from './recipe';
import { expectSame, toleranceOf } from './results';

/** The floating-point inputs that the call reads, each with the indices read. */
function inputsOf(call) {
  const values = valuesOf(call);
  return call.routine.passed
    .filter((argument) => isFloat(argument) && argument.used(values))
    .map((argument) => ({
      argument,
      indices:
        argument.kind === 'array'
          ? indicesOf(call, argument, 'reads')
          : [...[call[argument.name]].flat().keys()],
    }))
    .filter(({ indices }) => indices.length > 0);
}

/** A copy in which `change` has been applied to some of an argument's entries. */
function planted(call, { name, kind }, indices, change) {
  const copy = copyOf(call);
  const entries = kind === 'array' ? copy[name] : [call[name]].flat();
  for (const k of indices) entries[k] = change(entries[k]);
  if (kind === 'scalar') copy[name] = entries.length === 2 ? entries : entries[0];
  return copy;
}

function outputsOf(call) {
  const outputs = call.routine.signature.returns ? [call.returned].flat() : [];
  for (const argument of arraysOf(call).filter(isFloat)) {
    for (const k of indicesOf(call, argument, 'defines')) outputs.push(call[argument.name][k]);
  }
  return outputs;
}

/** Makes the call, unless the catalog says that it must throw. */
export function survive(call, flags?) {
  const values = valuesOf(call);
  const throws = illegalArgument(call)
    ? !hasInfo(call)
    : arraysOf(call).some(({ used, valid }) => used(values) && valid?.(values) === false);
  return throws ? undefined : invoke(call, flags);
}

function expectTrace(call, argument, value, flags) {
  const illegal = illegalArgument(call);
  if (!survive(call, flags) || illegal) return;
  if (flags && hasInfo(call)) ensure(call.returned !== 0, 'INFO is 0 at [2, 1]');
  if (call.routine.signature.illPosed && hasInfo(call)) {
    ensure(call.info === -argument.position, `INFO is ${call.info}, not -${argument.position}`);
    ensure(outputsOf({ ...call, info: 0 }).every(Number.isNaN), 'an output is not NaN');
  } else if (call.info === 0 && !(argument.divisor && !Number.isNaN(value))) {
    const outputs = outputsOf(call);
    ensure(outputs.length === 0 || !outputs.every(Number.isFinite), 'the exception was lost');
  }
}

function plantExceptions(call, { attempt, note, effort }) {
  const { random } = call;
  for (const { argument, indices } of inputsOf(call)) {
    const places = new Set([indices[0], indices.at(-1), random.pick(indices)]);
    const plantings = [...(effort > 1 && indices.length < 200 ? indices : places)].flatMap((k) => [
      [[k], NaN],
      [[k], random.pick([Infinity, -Infinity])],
    ]);
    if (indices.length > 1) plantings.push([indices, NaN], [indices, Infinity]);
    for (const [where, value] of plantings) {
      const label = `${value} in ${argument.name}[${where.length > 1 ? 'all' : where}]`;
      const bad = planted(call, argument, where, () => value);
      const flags = random.below(4) === 0 ? [2, 1] : undefined;
      attempt(call, label, () => {
        expectTrace(bad, argument, value, flags);
        if (bad.incident === 'backstop' && Number.isNaN(value)) note(call, `backstop: ${label}`);
      });
    }
  }
}

/** Finite values that overflow, underflow or leave a problem degenerate need only be survived. */
function plantExtremes(call, { attempt }) {
  for (const { argument, indices } of inputsOf(call)) {
    const single = arrayTypeOf(call, argument) === Float32Array;
    const [huge, tiny] = single ? [3.4e38, 1e-40] : [1.79e308, 1e-310];
    const plantings = {
      'one huge entry': [[call.random.pick(indices)], () => huge],
      'huge entries': [indices, (x) => (Math.sign(x) || 0) * huge],
      'tiny entries': [indices, (x) => x * tiny],
      zeros: [indices, () => 0],
      ones: [indices, () => 1],
      'scattered zeros': [indices, (x) => Math.round(0.8 * x)],
    };
    for (const [label, [where, change]] of Object.entries(plantings)) {
      attempt(call, `${label} in ${argument.name}`, () => {
        survive(planted(call, argument, where, change));
      });
    }
  }
}

/** The indices of an array's regions, apart from those in its first column. */
function beyondFirstColumn(call, argument) {
  const indices = [];
  forEachElement(call, argument, regionsOf(call, argument, 'defines'), (index, parts, _, j) => {
    if (j > 0) indices.push(index, index + parts - 1);
  });
  return indices;
}

function spoilOneColumn(call, { attempt }) {
  const [b, x = b] = ['b', 'x'].map((name) => arraysOf(call).find((array) => array.name === name));
  if (!b || !(call.nrhs > 1) || call.routine.signature.illPosed) return;
  for (const value of [NaN, Infinity]) {
    attempt(call, `${value} in the first right-hand side`, () => {
      const clean = invoke(copyOf(call));
      const spoiled = invoke(planted(call, b, [0], () => value));
      const tolerance = toleranceOf(clean, clean[x.name].constructor);
      expectSame(x.name, spoiled[x.name], clean[x.name], beyondFirstColumn(clean, x), tolerance);
    });
  }
}

/** Blocked and divide and conquer code is reached only at large sizes. */
function plantInLarge(call, { attempt }) {
  const [{ argument, indices }] = inputsOf(call);
  const place = call.random.pick(indices);
  attempt(call, `NaN in ${argument.name}[${place}]`, () => {
    const bad = planted(call, argument, [place], () => NaN);
    expectTrace(bad, argument, NaN);
  });
}

export function testExceptions(routine, recipe, session) {
  const { effort } = session;
  for (const call of typicalCases(routine, recipe, Math.ceil(3 * effort), 'sweep')) {
    plantExceptions(call, session);
    plantExtremes(call, session);
    spoilOneColumn(call, session);
  }
  if (effort < 1) return;
  const [large] = largeCases(routine, recipe, 1);
  if (large) plantInLarge(large, session);
}
