// nrm2, under the case labels of the same paper as amax.ts, and lassq.
import { isComplex, partsOf, type FloatArray, type Precision } from '../../catalog/precision';
import { input, overwritten, vectorArguments } from '../call';
import { check, checkValue, hasNaN, type Check } from '../check';
import { limitsOf, scaleFor } from '../limits';
import { all, subsuites, withComplex, type Case, type Scale } from '../suite';
import {
  alternating,
  fillings,
  infsAt,
  LENGTHS,
  nansAt,
  placements,
  planted,
  vectorOf,
} from './placements';
import { labelOf, randomVectors, strided, type StridedVector } from './random-vectors';

/** Scaled by a power of two and summed with compensation, so that it is good to the last place. */
function norm(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) return NaN;
    if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
  }
  if (largest === 0 || largest === Infinity) return largest;
  const scale = scaleFor(largest);
  let [sum, lost] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const square = (values[i] * scale) ** 2 + lost;
    const next = sum + square;
    lost = square - (next - sum);
    sum = next;
  }
  return Math.sqrt(sum) / scale;
}

/** Allows what a plain running sum can lose: the subject here is range, not summation. */
function checkNorm(precision: Precision, output: string, actual: number, of: ArrayLike<number>) {
  const { epsilon, leastSubnormal, round } = limitsOf(precision);
  const expected = round(norm(of));
  const ulps = 4 + of.length / 4;
  const tolerance = Number.isFinite(expected) ? ulps * epsilon * expected + leastSubnormal : 0;
  return checkValue(output, [actual], [expected], tolerance);
}

function normCase(precision: Precision, label: string, vector: StridedVector): Case {
  const { n, x, incx, elements } = vector;
  return {
    label,
    call: { arguments: vectorArguments(n, x, incx), returns: 'real' },
    judge: ({ result }) => [checkNorm(precision, 'result', result[0], elements)],
  };
}

/** Family 1, by sub-case: entry k is (-1)^k times this. */
function magnitudes(precision: Precision, n: number): [string, (k: number) => number][] {
  const { blue, leastNormal, leastSubnormal, largest } = limitsOf(precision);
  const [b, B] = blue;
  return [
    ['a', () => b / 2],
    ['b', () => leastNormal],
    ['c', () => leastSubnormal],
    ['d', () => (2 * B) / n],
    ['e', () => 2 * B],
    ['f', (k) => (k % 2 === 0 ? -7 * b : -b)],
    ['g', (k) => (k % 2 === 0 ? -7 * B : -B)],
    ['h', () => largest * (2 / Math.sqrt(n))],
  ];
}

function* families(precision: Precision, n: number): Iterable<[string, FloatArray]> {
  // Complex entries lie on the two axes by turns, so their norm is that of the real ones.
  const signed = (magnitude: (k: number) => number) =>
    vectorOf(precision, n, (k) => {
      const value = alternating(k) * magnitude(k);
      return isComplex(precision) && k % 2 === 0 ? [0, value] : [value, 0];
    });
  const bases = [signed((k) => k)];
  for (const [letter, magnitude] of magnitudes(precision, n)) {
    bases.push(signed(magnitude));
    yield [`1${letter}`, signed(magnitude)];
  }
  const parts = partsOf(precision);
  for (const placement of placements(n, [1, 2, n / 16, n / 2, n])) {
    const [infs, nans] = [infsAt(placement), nansAt(placement)];
    const backgrounds = [[], ...fillings(n, placement)];
    for (const base of bases) {
      yield ['2', planted(base, parts, infs)];
      for (const filling of backgrounds) yield ['3', planted(base, parts, nans, filling)];
    }
  }
}

function lassqCase(precision: Precision, vector: StridedVector, start: readonly number[]): Case {
  const { n, x, incx, elements } = vector;
  const [scale, sumsq] = ['scale', 'sumsq'].map((name, i) =>
    overwritten(input(name, precision, [start[i]])),
  );
  const terms = [...elements, scale.values[0] * Math.sqrt(sumsq.values[0])];
  return {
    label: labelOf(vector),
    call: { arguments: [...vectorArguments(n, x, incx), scale, sumsq] },
    judge(outputs): Check[] {
      const pair = [outputs.scale[0], outputs.sumsq[0]];
      const actual = limitsOf(precision).round(pair[0] * Math.sqrt(pair[1]));
      // The pair is meant to hold a sum whose root is out of range.
      if (terms.every(Number.isFinite) && (hasNaN(pair) || pair.includes(Infinity))) {
        return [check('scale, sumsq', pair.join(', '), 'finite', false, 'leaked')];
      }
      return [checkNorm(precision, 'scale·√sumsq', actual, terms)];
    },
  };
}

export function norms(scale: Scale) {
  const names = withComplex('nrm2', 'scnrm2', 'dznrm2');
  return subsuites('Level 1', names, function* ({ precision }, { random }) {
    for (const n of scale === 'small' ? LENGTHS : []) {
      for (const [label, x] of families(precision, n)) {
        yield normCase(precision, label, strided(precision, x, 1));
      }
    }
    for (const vector of randomVectors(precision, random, scale)) {
      yield normCase(precision, labelOf(vector), vector);
    }
  });
}

export const SUMS_OF_SQUARES = subsuites(
  'Auxiliary',
  all('lassq'),
  function* ({ precision }, { random }) {
    const { huge } = limitsOf(precision);
    // prettier-ignore
    const starts = [[1, 0], [0, 1], [1, 0], [0, 1], [2, 3], [huge, 2], [1 / huge, 2], [1, NaN], [NaN, 1], [1, Infinity]];
    for (const vector of randomVectors(precision, random, 'small')) {
      yield lassqCase(precision, vector, random.pick(starts));
    }
  },
);
