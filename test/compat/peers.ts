// The real nblas and nlapack, and the means to make one call to both them and us.
import { createRequire } from 'node:module';
import { expect } from 'vitest';
import { peerPath } from '../support/peers';

// LAPACKE's search for NaNs reads past the end of a packed unit triangle, and may find one there.
process.env.LAPACKE_NANCHECK = '0';

export const peer = (name) => createRequire(import.meta.url)(peerPath(name));

/** Calls a function on copies of the arguments; gives its result, then every argument after it. */
export function outcomeOf(routine, args) {
  const copies = args.map((value) => (ArrayBuffer.isView(value) ? value.slice() : value));
  return [routine(...copies), ...copies];
}

/** Each value must match in type and, relative to the largest entry of its array, in size. */
export function expectSameOutcome(ours, theirs, tolerance, label) {
  theirs.forEach((value, position) => {
    const where = `${label}, ${position === 0 ? 'the result' : `argument ${position}`}`;
    if (typeof ours[position] !== typeof value) expect.fail(`${where} is no ${typeof value}`);
    if (value === undefined) return;
    const [actual, expected] = [ours[position], value].map((x) => (x.length >= 0 ? [...x] : [x]));
    const scale = Math.max(1, ...expected.map(Math.abs));
    const close = (x, k) => Math.abs(x - expected[k]) <= tolerance * scale;
    if (!actual.every(close)) expect.fail(`${where}: ${actual} is not ${expected}`);
  });
}

export const toleranceOf = (Type) => (Type === Float32Array ? 1e-4 : 1e-12);
