import { isSingle, type Precision } from '../catalog/precision';

export interface Limits {
  epsilon: number;
  /** OV, the largest finite number. */
  largest: number;
  /** UN, the least normal number. */
  leastNormal: number;
  leastSubnormal: number;
  /** A number whose square is far beyond OV, while it is itself far below. */
  huge: number;
  /** Blue's b and B: whatever lies between them is safe to square and sum. */
  blue: readonly [number, number];
  round: (value: number) => number;
}

const SINGLE: Limits = {
  epsilon: 2 ** -23,
  largest: (2 - 2 ** -23) * 2 ** 127,
  leastNormal: 2 ** -126,
  leastSubnormal: 2 ** -149,
  huge: 1e28,
  blue: [2 ** -63, 2 ** 52],
  round: Math.fround,
};

const DOUBLE: Limits = {
  epsilon: Number.EPSILON,
  largest: Number.MAX_VALUE,
  leastNormal: 2 ** -1022,
  leastSubnormal: Number.MIN_VALUE,
  huge: 1e230,
  blue: [2 ** -511, 2 ** 486],
  round: (value) => value,
};

export function limitsOf(precision: Precision): Limits {
  return isSingle(precision) ? SINGLE : DOUBLE;
}

export const EXCEPTIONAL = [NaN, Infinity, -Infinity] as const;

/** A power of two that brings the largest of some finite values near 1, and is itself finite. */
export function scaleFor(largest: number): number {
  return 2 ** Math.min(1000, -Math.floor(Math.log2(largest)));
}
