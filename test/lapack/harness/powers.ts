// Scales a call's arguments as the catalog's `scales` clauses say, with arithmetic of its own.
import { listOf } from '#lib/catalog/regions';
import { copyOf, forEachElement, isFloat, regionsOf, valuesOf } from './call';

export const isSingle = (call) => call.eps > 1e-10;

/** The exponents of the largest number, the least normal one and the least of all. */
export const rangeOf = (call) => (isSingle(call) ? [127, -126, -149] : [1023, -1022, -1074]);

export function timesTwoTo(x, power) {
  for (; Math.abs(power) > 900; power -= 900 * Math.sign(power)) x *= 2 ** (900 * Math.sign(power));
  return x * 2 ** power;
}

/** Calls `visit(argument, index, power)` for the entries that follow the scale on entry or on exit. */
export function forEachScaled(call, when, [a, b], visit) {
  const values = valuesOf(call);
  for (const argument of call.routine.passed.filter((each) => isFloat(each) && each.scales)) {
    if (!argument.used(values)) continue;
    const parts = argument.scales[when](values, a, b);
    if (argument.kind === 'scalar') {
      if (when === 'entry') visit(argument, -1, parts[0][0]);
      continue;
    }
    const whole = regionsOf(call, argument, when === 'entry' ? 'reads' : 'defines');
    for (const [power, on = whole] of whole.length > 0 ? parts : []) {
      forEachElement(call, argument, listOf(on), (index, count) => {
        for (let k = 0; k < count; k++) visit(argument, index + k, power);
      });
    }
  }
}

/** A copy whose inputs, or else whose results, belong to the problem scaled by 2^A and 2^B. */
export function scaled(call, when, exponents) {
  const copy = copyOf(call);
  const round = isSingle(call) ? Math.fround : Number;
  forEachScaled(call, when, exponents, ({ name }, index, power) => {
    if (index < 0) copy[name] = round(timesTwoTo(call[name], power));
    else copy[name][index] = timesTwoTo(call[name][index], power);
  });
  return copy;
}

/** The exponent of the largest input that follows A alone, and likewise for B; undefined for none. */
export function sizesOf(call) {
  return [0, 1].map((own) => {
    const degrees = [];
    forEachScaled(call, 'entry', [own, 1 - own], (_, __, power) => degrees.push(power));
    let size = -Infinity;
    forEachScaled(call, 'entry', [1 - own, own], ({ name }, index, degree) => {
      const isPure = degrees.shift() === 0 && degree > 0 && index >= 0;
      if (isPure) size = Math.max(size, Math.log2(Math.abs(call[name][index])) / degree);
    });
    return size === -Infinity ? undefined : Math.floor(size);
  });
}

export const even = (exponent) => 2 * Math.floor(exponent / 2);
export const negated = (exponents) => exponents.map((exponent) => -exponent);
