// The routines that make a plane rotation: rotg, lartg, lartgp and rotmg.
import { isComplex, partsOf, type Complex, type Precision } from '../../catalog/precision';
import { floats, input, output, overwritten, type Call, type Outputs } from '../call';
import { check, checkValue, hasNaN, isExceptional, type Check } from '../check';
import { EXCEPTIONAL, limitsOf, scaleFor } from '../limits';
import { conjugate, term, times } from '../naive/term';
import type { Random } from '../random';
import { all, real, subsuites, type Case, type Routine, type Source, type Suite } from '../suite';

/** An output that is a NaN in any part, or an infinity of either sign, or else these parts. */
type Expected = Record<string, 'NaN' | '±Inf' | readonly number[]>;

/** The value's direction, and its modulus once multiplied by `scale`. */
function polar([re, im]: Complex, scale: number) {
  const own = re === 0 && im === 0 ? 1 : scaleFor(Math.max(Math.abs(re), Math.abs(im)));
  const modulus = Math.hypot(re * own, im * own);
  const direction = modulus === 0 ? term(1) : term((re * own) / modulus, (im * own) / modulus);
  return { direction, modulus: Math.hypot(re * scale, im * scale) };
}

/** The rotation with c ≥ 0, as lartg and the complex rotg make it. */
function plainRotation(x: Complex, y: Complex) {
  const largest = Math.max(...[...x, ...y].map(Math.abs));
  if (largest === 0) return { c: [1], s: [0, 0], r: [0, 0] };
  const scale = scaleFor(largest);
  const [f, g] = [polar(x, scale), polar(y, scale)];
  const length = Math.hypot(f.modulus, g.modulus);
  const s = times(f.direction, conjugate(g.direction));
  return {
    c: [f.modulus / length],
    s: [s.re, s.im].map((part) => part * (g.modulus / length)),
    r: [f.direction.re, f.direction.im].map((part) => (part * length) / scale),
  };
}

function finiteRotation({ family, precision }: Routine, x: Complex, y: Complex): Expected {
  const rotation = plainRotation(x, y);
  if (family === 'lartg' || isComplex(precision)) return rotation;
  // The real forms differ only in the sign that they give r.
  const xLeads = Math.abs(x[0]) > Math.abs(y[0]);
  const sign = family === 'lartgp' ? 1 : Math.sign(xLeads ? x[0] : y[0]);
  const flip = sign * rotation.r[0] < 0 ? -1 : 1;
  const [c, s, r] = [rotation.c, rotation.s, rotation.r].map(([value]) => value * flip);
  const expected: Expected = { c: [c], s: [s], r: [r] };
  if (family === 'lartgp') return expected;
  if (xLeads || y[0] === 0) return { ...expected, z: [s] };
  if (x[0] === 0) return { ...expected, z: [1] };
  // When c underflows, 1/c says nothing.
  return Math.abs(c) < limitsOf(precision).leastNormal ? expected : { ...expected, z: [1 / c] };
}

function realTable([x]: Complex, [y]: Complex): Expected {
  if (hasNaN([x, y])) return { c: 'NaN', s: 'NaN', r: 'NaN', z: 'NaN' };
  if (Number.isFinite(y)) return { c: [1], s: [0], r: [x], z: [0] };
  if (Number.isFinite(x)) return { c: [0], s: [1], r: [y], z: [1] };
  return { c: 'NaN', s: 'NaN', r: '±Inf', z: 'NaN' };
}

function complexTable(x: Complex, y: Complex): Expected {
  if (hasNaN([...x, ...y])) return { c: 'NaN', s: 'NaN', r: 'NaN' };
  if (!isExceptional(y)) return { c: [1], s: [0, 0], r: x };
  const r = [Infinity, 0];
  if (isExceptional(x)) return { c: 'NaN', s: 'NaN', r };
  if (Number.isFinite(y[1])) return { c: [0], s: [Math.sign(y[0]), 0], r };
  return { c: [0], s: Number.isFinite(y[0]) ? [0, -Math.sign(y[1])] : 'NaN', r };
}

function checkAll(precision: Precision, expected: Expected, outputs: Outputs): Check[] {
  const { epsilon, leastNormal, leastSubnormal } = limitsOf(precision);
  return Object.entries(expected).map(([name, value]) => {
    const actual = outputs[name];
    const fault = isExceptional(actual) ? 'wrong' : 'lost';
    if (value === 'NaN') return check(name, actual, value, hasNaN(actual), fault);
    if (value === '±Inf')
      return check(name, actual, value, Math.abs(actual[0]) === Infinity, fault);
    const size = Math.max(...value.map(Math.abs));
    // Beside the other of the two, which is then 1, a subnormal c or s is nothing.
    const floor = name === 'r' ? 2 * leastSubnormal : leastNormal;
    const tolerance = Number.isFinite(size) ? 8 * epsilon * size + floor : 0;
    return checkValue(name, actual, floats(precision, value.slice(0, actual.length)), tolerance);
  });
}

/** Whether c and s are a rotation that takes (x, y) to (r, 0), whatever the signs and phases. */
function isRotation(precision: Precision, x: Complex, y: Complex, outputs: Outputs): boolean {
  const { epsilon, leastSubnormal } = limitsOf(precision);
  const largest = Math.max(...[...x, ...y].map(Math.abs));
  const scale = largest === 0 ? 1 : scaleFor(largest);
  const scaled = (parts: ArrayLike<number>, by: number) =>
    term(parts[0] * by, parts.length > 1 ? parts[1] * by : 0);
  const [f, g, r] = [x, y, outputs.r].map((parts) => scaled(parts, scale));
  const [c, s] = [outputs.c, outputs.s].map((parts) => scaled(parts, 1));
  // The inverse rotation takes (r, 0) back to (x, y).
  const [first, second] = [times(c, r), times(conjugate(s), r)];
  const errors = [
    Math.hypot(c.re, s.re, s.im) - 1,
    Math.hypot(first.re - f.re, first.im - f.im),
    Math.hypot(second.re - g.re, second.im - g.im),
  ];
  const tolerance = 32 * epsilon + 2 * (leastSubnormal * scale);
  return errors.every((error) => Math.abs(error) <= tolerance);
}

/** Netlib 3.10 changed which of the rotations lartg and the complex rotg choose. */
function checkFinite(routine: Routine, x: Complex, y: Complex, outputs: Outputs): Check[] {
  const { family, precision } = routine;
  const checks = checkAll(precision, finiteRotation(routine, x, y), outputs);
  const hasChoice = family === 'lartg' || isComplex(precision);
  if (!hasChoice || !isRotation(precision, x, y, outputs)) return checks;
  return checks.map((each) => ({ ...each, allowed: true }));
}

function checkSomeExceptional(outputs: Outputs): Check[] {
  const names = Object.keys(outputs).join(', ');
  const holds = Object.values(outputs).some(isExceptional);
  return [check(names, holds ? 'so it is' : 'all finite', 'some Inf or NaN', holds, 'lost')];
}

function rotationCall({ family, precision }: Routine, x: Complex, y: Complex): Call {
  const parts = partsOf(precision);
  const scalar = (name: string, value: Complex) => input(name, precision, value.slice(0, parts));
  const cosineAndSine = [output('c', precision), output('s', precision, parts)];
  if (family !== 'rotg') {
    const r = output('r', precision, parts);
    return { arguments: [scalar('f', x), scalar('g', y), ...cosineAndSine, r] };
  }
  const second = parts === 1 ? overwritten(scalar('y', y), 'z') : scalar('y', y);
  return { arguments: [overwritten(scalar('x', x), 'r'), second, ...cosineAndSine] };
}

/** Finite values from 0 to near overflow, as `[re, im]`. */
export function finiteScalars(precision: Precision, random: Random): Complex[] {
  const { leastNormal, huge, largest, round } = limitsOf(precision);
  const sizes = [1, 3, leastNormal / 1024, leastNormal, 1 / huge, huge, largest / 4];
  const part = (size: number) => round(size * random.nearOne());
  const onAxis = [0, 1, -1, round(largest * 0.56)].map((re): Complex => [re, 0]);
  if (!isComplex(precision)) return [...onAxis, ...sizes.map((size): Complex => [part(size), 0])];
  const lopsided = [[0, 2], [part(1 / huge), part(huge)]] as const; // prettier-ignore
  return [...onAxis, ...lopsided, ...sizes.map((size): Complex => [part(size), part(size)])];
}

export function exceptionalScalars(precision: Precision): Complex[] {
  if (!isComplex(precision)) return EXCEPTIONAL.map((re) => [re, 0]);
  const parts = [...EXCEPTIONAL, 2];
  return parts.flatMap((re) => parts.map((im): Complex => [re, im])).filter(isExceptional);
}

function* rotationCases(routine: Routine, { random }: Source): Iterable<Case> {
  const { family, precision } = routine;
  const values = [...finiteScalars(precision, random), ...exceptionalScalars(precision)];
  for (const x of values) {
    for (const y of values) {
      const call = rotationCall(routine, x, y);
      const judgeBy = (expected: Expected) => (outputs: Outputs) =>
        checkAll(precision, expected, outputs);
      const label = hasNaN([...x, ...y]) ? 'NaN' : 'Inf';
      if (!isExceptional([...x, ...y])) {
        yield {
          label: 'finite data',
          call,
          judge: (outputs) => checkFinite(routine, x, y, outputs),
        };
      } else if (family === 'rotg') {
        yield {
          label,
          call,
          judge: judgeBy((isComplex(precision) ? complexTable : realTable)(x, y)),
        };
      } else {
        yield { label, call, judge: checkSomeExceptional };
      }
    }
  }
}

/** H must zero the second part of (x1, y1) and keep the weighted length of any vector. */
function checkModified(precision: Precision, inputs: number[], outputs: Outputs): Check[] {
  const [d1, d2, x1, y1] = inputs;
  const [flag, ...stored] = outputs.param;
  const implied = { 0: [1, undefined, undefined, 1], 1: [undefined, -1, 1], '-2': [1, 0, 0, 1] };
  const [h11, h21, h12, h22] = stored.map((value, i) => implied[flag as 0]?.[i] ?? value);
  const identity = (name: string, total: number, terms: number[]) => {
    const size = terms.reduce((sum, each) => sum + Math.abs(each), 0);
    const tolerance = 32 * limitsOf(precision).epsilon * size;
    return checkValue(name, [terms.reduce((sum, each) => sum + each)], [total], tolerance);
  };
  const [e1, e2] = [outputs.d1[0], outputs.d2[0]];
  return [
    identity('h11·x1 + h12·y1', outputs.x1[0], [h11 * x1, h12 * y1]),
    identity('h21·x1 + h22·y1', 0, [h21 * x1, h22 * y1]),
    identity('(HᵀDH)(1,1)', d1, [e1 * h11 * h11, e2 * h21 * h21]),
    identity('(HᵀDH)(2,2)', d2, [e1 * h12 * h12, e2 * h22 * h22]),
  ];
}

function* modifiedCases({ precision }: Routine, { random }: Source): Iterable<Case> {
  const callWith = ([d1, d2, x1, y1]: number[]): Call => ({
    arguments: [
      ...Object.entries({ d1, d2, x1 }).map(([name, v]) =>
        overwritten(input(name, precision, [v])),
      ),
      input('y1', precision, [y1]),
      { ...output('param', precision, 5), passed: 'array', returnedAs: undefined },
    ],
  });
  for (let left = 100; left > 0; left--) {
    const weight = () => Math.abs(random.nearOne()) * random.pick([1, 1, 1e-9, 1e9]);
    const part = () => random.nearOne() * random.pick([1, 1, 1, 0]);
    const inputs = [...floats(precision, [weight(), weight(), part(), part()])];
    const judge = (outputs: Outputs) => checkModified(precision, inputs, outputs);
    yield { label: 'finite data', call: callWith(inputs), judge };
  }
  for (const value of EXCEPTIONAL) {
    for (const others of [1, 0, -1]) {
      for (let position = 0; position < 4; position++) {
        const call = callWith([0, 1, 2, 3].map((i) => (i === position ? value : others)));
        yield { label: Number.isNaN(value) ? 'NaN' : 'Inf', call, judge: checkSomeExceptional };
      }
    }
  }
}

export const ROTATIONS: Suite = {
  name: 'rotations',
  summary:
    'The rotg tables, no needless overflow, and rotmg, lartg and lartgp ending with an exception in their output when there is one in their input.',
  routines: [
    ...subsuites('Level 1', all('rotg'), rotationCases),
    ...subsuites('Level 1', real('rotmg'), modifiedCases),
    ...subsuites('Auxiliary', all('lartg'), rotationCases),
    ...subsuites('Auxiliary', real('lartgp'), rotationCases),
  ],
};
