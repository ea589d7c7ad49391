// i?amax and i?max1, under the case labels of Demmel et al., "Proposed Consistent Exception
// Handling for the BLAS and LAPACK".
import { isComplex, partsOf, type FloatArray, type Precision } from '../../catalog/precision';
import { vectorArguments } from '../call';
import { check } from '../check';
import { limitsOf } from '../limits';
import { all, complex, subsuites, type Case, type Routine, type Scale } from '../suite';
import { alternating, fillings, infsAt, LENGTHS, nansAt } from './placements';
import { placements, planted, vectorOf } from './placements';
import { labelOf, randomVectors, strided, type StridedVector } from './random-vectors';

/** What ranks an element: NaN above Inf above any finite magnitude. */
function tierOf(re: number, im: number): number {
  if (Number.isNaN(re) || Number.isNaN(im)) return 2;
  return Number.isFinite(re) && Number.isFinite(im) ? 0 : 1;
}

function searchCase(routine: Routine, label: string, vector: StridedVector): Case {
  const { n, incx, x, elements } = vector;
  const { round, largest, epsilon, leastSubnormal } = limitsOf(routine.precision);
  const byModulus = routine.family === 'i?max1';
  const parts = partsOf(routine.precision);
  const re = (k: number) => elements[(k - 1) * parts];
  const im = (k: number) => (parts === 2 ? elements[2 * k - 1] : 0);
  const tier = (k: number) => tierOf(re(k), im(k));
  const magnitude = (k: number, scale = 1) => {
    const [a, b] = [Math.abs(re(k) * scale), Math.abs(im(k) * scale)];
    return round(byModulus ? Math.hypot(a, b) : a + b);
  };
  const beats = (k: number, best: number) => {
    if (tier(k) > 0 || tier(best) > 0) return tier(k) > tier(best);
    const scale = magnitude(best) > largest ? 0.25 : 1;
    return magnitude(k, scale) > magnitude(best, scale);
  };
  // A modulus is rounded, so either of two that are within a rounding may be the largest.
  const nearTie = (k: number, best: number) => {
    const [a, b] = [magnitude(k, 0.25), magnitude(best, 0.25)];
    const alike = Math.abs(re(k)) + Math.abs(im(k)) === Math.abs(re(best)) + Math.abs(im(best));
    return byModulus && !(alike && a === b) && b - a <= 2 * (epsilon * b + leastSubnormal);
  };

  return {
    label,
    call: { arguments: vectorArguments(n, x, incx), returns: 'position' },
    judge({ result: [found] }) {
      let best = n < 1 || incx < 1 ? 0 : 1;
      for (let k = 2; best > 0 && k <= n; k++) if (beats(k, best)) best = k;
      const holds = found === best || (best > 0 && tier(best) === 0 && nearTie(found, best));
      const fault = best > 0 && tier(best) > tier(found) ? 'lost' : 'wrong';
      return [check('result', `${found}`, `${best}`, holds, fault)];
    },
  };
}

/** The complex vectors A to D, in which |re| + |im| overflows at every other position. */
function overflowing(precision: Precision, n: number): [string, FloatArray][] {
  const { largest } = limitsOf(precision);
  const rising = (k: number) => (k + 2) / (k + 3);
  const falling = (k: number) => rising(n - k);
  const vector = (t: typeof rising, parity: number) =>
    vectorOf(precision, n, (k) => (k % 2 === parity ? [largest * t(k), largest * t(k)] : [-k, k]));
  return [
    ['A', vector(rising, 1)],
    ['B', vector(rising, 0)],
    ['C', vector(falling, 1)],
    ['D', vector(falling, 0)],
  ];
}

/** Families 1 to 3, on any vector. */
function* withExceptions(base: FloatArray, n: number): Iterable<[string, FloatArray]> {
  const parts = base.length / n;
  for (const placement of placements(n, [1, 2, n / 2, n])) {
    const nans = nansAt(placement);
    yield [`1${placement.letter}`, planted(base, parts, nans)];
    for (const infs of fillings(n, placement)) {
      yield [`2${placement.letter}`, planted(base, parts, nans, infs)];
    }
    yield ['3', planted(base, parts, infsAt(placement))];
  }
}

function* families(precision: Precision, n: number): Iterable<[string, FloatArray]> {
  const plain = vectorOf(precision, n, (k) => [alternating(k) * k]);
  yield* withExceptions(plain, n);
  if (!isComplex(precision)) return;
  for (const [letter, base] of overflowing(precision, n)) {
    yield [`4${letter}`, base];
    for (const [, x] of withExceptions(base, n)) yield [`5${letter}`, x];
  }
}

export function searches(scale: Scale) {
  return (['Level 1', 'Auxiliary'] as const).flatMap((group) =>
    subsuites(
      group,
      group === 'Level 1' ? all('i?amax') : complex('i?max1'),
      function* (routine, { random }) {
        const { precision } = routine;
        for (const n of scale === 'small' ? LENGTHS : []) {
          for (const [label, x] of families(precision, n)) {
            yield searchCase(routine, label, strided(precision, x, 1));
          }
        }
        for (const vector of randomVectors(precision, random, scale)) {
          yield searchCase(routine, labelOf(vector), vector);
        }
      },
    ),
  );
}
