// A well-conditioned problem, scaled by powers of two as far as the range goes, gets the scaled answer.
import { getBackend, setBackend } from 'blas-ec';
import {
  arraysOf,
  copyOf,
  hasInfo,
  illegalArgument,
  indicesOf,
  invoke,
  isFloat,
  valuesOf,
} from './call';
import { typicalCases } from './cases';
import { even, forEachScaled, negated, rangeOf, scaled, sizesOf, timesTwoTo } from './powers';
import { ensure, load } from './recipe';
import { eigenvalues } from './spectra';
import { toleranceOf } from './results';

const ESTIMATES = /^(rcondv?|ferr|dif|sep)$/;

/** Where the largest entries of A and B go, as exponents. */
function targetsOf(call, effort) {
  const { random } = call;
  const [top, normal, bottom] = rangeOf(call);
  const anywhere = () => bottom + 14 + random.below(top - bottom - 13);
  const subnormal = () => bottom + 14 + random.below(normal - bottom - 14);
  const root = () => random.pick([1, -1]) * (top / 2 + 4 - random.below(top / 16));
  const ends = [
    [top, top],
    [subnormal(), subnormal()],
  ];
  const others = [
    [top, 0],
    [0, top],
    [normal, normal],
    [subnormal(), 0],
    [0, subnormal()],
    [root(), root()],
    [root() / 2, root() / 2],
    [anywhere(), anywhere()],
  ];
  // So mild a scaling is left to the routine, which thus vouches for the catalog's powers.
  const mild = [8, -4];
  return [mild, ...ends, ...random.shuffled(others).slice(0, Math.ceil(4 * effort))];
}

/** The exponents of the largest and the least power that the results take, and of the largest result. */
function reachOf(expected, exponents) {
  const reach = { lowest: 0, largest: -Infinity };
  forEachScaled(expected, 'exit', exponents, ({ name }, index, power) => {
    reach.lowest = Math.min(reach.lowest, power);
    reach.largest = Math.max(reach.largest, Math.log2(Math.abs(expected[name][index])) + power);
  });
  return reach;
}

function expectSameOutputs(actual, expected, exponents, ignored) {
  // A subnormal result is rounded to the spacing of the subnormals.
  const spacings = new Map();
  forEachScaled(expected, 'exit', exponents, ({ name }, index, power) =>
    spacings.set(`${name} ${index}`, timesTwoTo(2, rangeOf(actual)[2] - power)),
  );
  for (const argument of arraysOf(expected).filter(({ name }) => !ignored.includes(name))) {
    const { name } = argument;
    const indices = indicesOf(expected, argument, 'defines');
    const size = indices.reduce((most, k) => Math.max(most, Math.abs(expected[name][k])), 1);
    for (const k of indices) {
      const [x, y] = [actual[name][k], expected[name][k]];
      const rounding =
        toleranceOf(expected, expected[name].constructor) * size +
        (spacings.get(`${name} ${k}`) ?? 0);
      const allowed = isFloat(argument) ? rounding + (ESTIMATES.test(name) ? y / 2 : 0) : 0;
      ensure(
        x === y || Math.abs(x - y) <= allowed,
        `${name}[${k}] is ${x} once scaled back, not ${y}`,
      );
    }
  }
}

/** Only the ratio of a pencil's α to its β is fixed, so they are compared by the chordal metric. */
function expectSameRatios(actual, expected) {
  const [[a, b], [c, d]] = [actual, expected].map((call) => [
    eigenvalues(call),
    load(call, 'beta'),
  ]);
  for (let k = 0; k < actual.n; k++) {
    const [alpha, beta, gamma, delta] = [a, b, c, d].map((column) => column.block(k, 0, 1, 1));
    const sizes = Math.hypot(alpha.norm(), beta.norm()) * Math.hypot(gamma.norm(), delta.norm());
    const distance = alpha.times(delta).minus(beta.times(gamma)).norm() / sizes;
    ensure(distance < Math.sqrt(actual.eps), `eigenvalue ${k + 1} is off by ${distance}`);
  }
}

function judge(call, recipe, exponents) {
  const extreme = scaled(call, 'entry', exponents);
  // Subnormals round the data, so the problem to compare with is the rounded one.
  const ordinary = scaled(extreme, 'entry', negated(exponents));
  let fits = !illegalArgument(extreme);
  forEachScaled(ordinary, 'entry', exponents, ({ name }, index) => {
    const [now, was] = [ordinary, call].map((c) => (index < 0 ? c[name] : c[name][index]));
    fits &&= Math.abs(now - was) < 2 ** -8;
  });
  if (!fits) return;
  const expected = invoke(copyOf(ordinary), [1, 1]);
  const actual = invoke(extreme, [1, 1]);
  ensure(!actual.incident, `incident: ${actual.incident}`);
  if (expected.info !== 0) return;

  const [top, normal] = rangeOf(call);
  const { lowest, largest } = reachOf(expected, exponents);
  const shrinks = arraysOf(call).find((argument) => argument.shrinks)?.name;
  const isUnfit = largest > top - 1 && !shrinks;
  if (!hasInfo(call) && isUnfit) return;
  if (hasInfo(call) && actual.returned !== 0) {
    // LU and Cholesky do not scale down, so an overflow on their way is reported.
    const mayOverflow =
      call.routine.signature.ours === 'always' ? Math.max(...exponents) > top - 16 : false;
    return ensure(
      isUnfit || mayOverflow || recipe.rescaled?.includes('info'),
      `INFO is ${actual.returned}`,
    );
  }
  const restored = scaled(actual, 'exit', negated(exponents));
  for (const { name, intent = 'in' } of call.routine.passed) {
    if (intent === 'in') restored[name] = ordinary[name];
  }
  const { varies = [], phases = [], sensitive = [], rescaled = [], builtin } = recipe;
  const ignored = [
    ...varies,
    ...phases,
    ...sensitive,
    ...rescaled,
    ...(builtin?.varies ?? []),
    ...(builtin?.phases ?? []),
  ];
  const hasRatios = call.routine.operands.some(
    ({ argument }) => argument.name === 'beta' && argument.scales,
  );
  if (hasRatios) ignored.push('alpha', 'alphar', 'alphai', 'beta');
  const isShrunk = shrinks && actual[shrinks].some((factor) => factor !== 1);
  if (isShrunk) ensure(largest > top / 2, `it shrank the solution by ${actual[shrinks][0]}`);
  else expectSameOutputs(restored, expected, exponents, ignored);
  const isExact = lowest > normal + 30 && exponents.every((exponent) => exponent > normal + 30);
  if (isExact && hasRatios && !rescaled.includes('beta')) expectSameRatios(restored, expected);
  if (isExact && largest < 1.9 * top) recipe.check?.(restored, ordinary);
}

/** Whether a named vendor's call gives just the bits that ours does, and so was left to ours. */
function isLeftToUs(extreme) {
  const { name, path } = getBackend();
  const { ours, vendorOnly } = extreme.routine.signature;
  if (name === 'builtin' || ours !== 'by-default' || vendorOnly?.(valuesOf(extreme))) return false;
  const theirs = invoke(copyOf(extreme), [1, 1]);
  setBackend('builtin');
  const own = invoke(copyOf(extreme), [1, 1]);
  setBackend(path);
  return arraysOf(own).every(({ name: array }) => String(own[array]) === String(theirs[array]));
}

/**
 * Our order of eigenvalues and our bases need not be those that the vendor gives at an ordinary scale.
 * Such a call is judged where it has our own results to compare with: on the built-in back end.
 */
function judgeUnlessOurs(call, recipe, exponents) {
  try {
    judge(call, recipe, exponents);
  } catch (error) {
    if (!recipe.builtin || !isLeftToUs(scaled(call, 'entry', exponents))) throw error;
  }
}

export function testScales(routine, recipe, { attempt, effort }) {
  if (routine.scaledInputs.length === 0) return;
  for (const call of typicalCases(routine, recipe, Math.ceil(3 * effort), 'scales')) {
    const sizes = sizesOf(call);
    for (const targets of targetsOf(call, effort)) {
      const exponents = sizes.map((size, k) => (size === undefined ? 0 : even(targets[k] - size)));
      attempt(call, `scaled by 2^${exponents.join(' and 2^')}`, () =>
        judgeUnlessOurs(call, recipe, exponents),
      );
    }
  }
}
