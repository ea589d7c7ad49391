// How many cases a routine gets, and how large they are.
import { arrayTypeOf, partsOf } from '../../catalog/precision';
import type { Routine, Scale } from '../suite';

/** Cases whose dimensions lie in one range. */
export interface Round {
  /** For each scenario. */
  count: number;
  /** How many of the scenarios, taken at random, when it is not all. */
  scenarios?: number;
  dimensions: readonly [least: number, most: number];
  /** When set, each dimension is instead from this range half of the time. */
  or?: readonly [least: number, most: number];
  /** Dimensions that are not left to chance. */
  fixed?: Record<string, number | undefined>;
  compact?: boolean;
}

function small({ group }: Routine, variants: number): Round[] {
  const mostForMatrices = group === 'Level 2' ? 20 : 10;
  const most = group === 'Level 1' ? 150 : mostForMatrices;
  return [
    { count: Math.max(8, variants / 2), dimensions: [1, 2], compact: true },
    { count: Math.max(8, variants), dimensions: [2, 4] },
    { count: 3, dimensions: [5, most] },
  ];
}

/** Past the lengths at which kernels unroll and block, and at which level 3 takes threads. */
function large({ group }: Routine, variants: number): Round[] {
  if (group === 'Level 1') {
    return [
      { count: 1, dimensions: [200, 2000], compact: true },
      { count: 1, dimensions: [200, 2000], scenarios: 2 },
    ];
  }
  if (group === 'Level 2') return [{ count: Math.ceil(variants / 4), dimensions: [25, 150] }];
  return [
    { count: Math.ceil(variants / 6), dimensions: [13, 100] },
    { count: 1, dimensions: [260, 400], or: [40, 140], scenarios: 1 },
  ];
}

/** Beyond a core's own cache, where levels 1 and 2 take threads and gemm packs A in several goes. */
function huge({ group, family, precision }: Routine): Round[] {
  const elements = 1.6e6 / (arrayTypeOf(precision).BYTES_PER_ELEMENT * partsOf(precision));
  const around = (n: number) => [Math.ceil(n), Math.ceil(1.05 * n)] as const;
  const once = { count: 1, scenarios: 1 };
  if (group === 'Level 1') return [{ ...once, dimensions: around(elements), compact: true }];
  if (group === 'Level 2') return [{ ...once, dimensions: around(Math.sqrt(2 * elements)) }];
  return family === 'gemm'
    ? [{ ...once, dimensions: [30, 60], fixed: { m: Math.ceil(elements / 70), k: 256 } }]
    : [];
}

/** Each takes the routine and its number of combinations of options. */
export const ROUNDS: Record<Scale, (routine: Routine, variants: number) => Round[]> = {
  small,
  large,
  huge,
};
