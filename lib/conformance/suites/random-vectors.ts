// Strided vectors of any length and magnitude, for the routines that reduce a vector to one value.
import { partsOf, type FloatArray, type Precision } from '../../catalog/precision';
import { EXCEPTIONAL, limitsOf } from '../limits';
import { stridedStorage } from '../naive/storage';
import type { Random } from '../random';
import { DEGENERATE, type Scale } from '../suite';
import { vectorOf } from './placements';

export interface StridedVector {
  n: number;
  incx: number;
  /** The array to pass, with NaN in its gaps. */
  x: FloatArray;
  /** The n elements in order. */
  elements: FloatArray;
}

export function strided(precision: Precision, dense: FloatArray, incx: number): StridedVector {
  const parts = partsOf(precision);
  const n = dense.length / parts;
  if (incx === 1) return { n, incx, x: dense, elements: dense };
  const { length, offset } = stridedStorage(n, incx);
  const x = vectorOf(precision, length, () => [NaN, NaN]);
  const indexOf = (i: number) => offset(Math.floor(i / parts), 0) * parts + (i % parts);
  dense.forEach((value, i) => (x[indexOf(i)] = value));
  return { n, incx, x, elements: dense.map((_, i) => x[indexOf(i)]) };
}

/** Any sign and payload, which matter to a kernel that compares floats by their bits. */
function plantAnyNaN(x: FloatArray, index: number, random: Random): void {
  const words = new Uint32Array(x.buffer);
  const [sign, payload] = [random.pick([0, 0x80000000]), random.integer(1, 0xfffff)];
  if (x instanceof Float32Array) words[index] = sign | 0x7fc00000 | payload;
  else words.set([payload, sign | 0x7ff80000 | payload], 2 * index);
}

function randomElements(precision: Precision, n: number, random: Random): FloatArray {
  const { huge, largest, leastNormal, blue } = limitsOf(precision);
  const scales = [1, 1, 1, huge, 1 / huge, largest / 2, leastNormal / 64, ...blue];
  const [usual, rare] = [random.pick(scales), random.pick(scales)];
  const ties = random.chance(0.3);
  const draw = () =>
    (random.chance(2 / n) ? rare : usual) * (ties ? random.integer(-2, 2) / 2 : random.nearOne());
  const x = vectorOf(precision, n, () => [draw(), draw()]);
  for (let left = n && random.pick([0, 0, 0, 1, 2, 3]); left > 0; left--) {
    const [index, value] = [random.integer(0, x.length - 1), random.pick(EXCEPTIONAL)];
    if (Number.isNaN(value)) plantAnyNaN(x, index, random);
    else x[index] = value;
  }
  return x;
}

export const labelOf = ({ incx }: StridedVector) => (incx > 0 ? 'random' : DEGENERATE);

/** How many vectors, from which length to which. */
// prettier-ignore
const ROUNDS: Record<Scale, number[][]> = {
  small: [[60, 0, 4], [90, 0, 300]],
  large: [[12, 2000, 20_000]],
  huge: [[2, 400_000, 420_000]],
};

export function* randomVectors(
  precision: Precision,
  random: Random,
  scale: Scale,
): Iterable<StridedVector> {
  for (const [count, least, most] of ROUNDS[scale]) {
    for (let left = count; left > 0; left--) {
      const n = random.integer(least, most);
      const incx = random.pick(scale === 'small' ? [1, 1, 1, 1, 2, 3, 0, -1, -2] : [1, 1, 1, 2]);
      yield strided(precision, randomElements(precision, n, random), incx);
    }
  }
}
