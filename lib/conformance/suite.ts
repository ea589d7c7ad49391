// What a suite is: a list of routines, and for each a repeatable stream of cases.
import { PRECISIONS, type Precision } from '../catalog/precision';
import type { Call, Layout, Outputs } from './call';
import type { Check } from './check';
import type { Random } from './random';

export const GROUPS = ['Level 1', 'Level 2', 'Level 3', 'Auxiliary', 'LAPACK'] as const;

export type Group = (typeof GROUPS)[number];

export interface Routine {
  name: string;
  /** The name without its precision, such as `gemm` or `i?amax`. */
  family: string;
  precision: Precision;
  group: Group;
}

/** The label of cases whose increment is 0, or negative where Netlib then does nothing. */
export const DEGENERATE = 'increment ≤ 0';

export interface Case {
  label: string;
  call: Call;
  judge: (outputs: Outputs) => Check[];
  /** With these options, blas-ec cannot do without a vendor's LAPACK. */
  needsVendor?: boolean;
}

export interface Source {
  random: Random;
  layout: Layout;
}

export interface Subsuite extends Routine {
  /** Small cases come first. The same source must give the same cases. */
  cases(source: Source): Iterable<Case>;
}

/** Suites at the last two scales are slow. */
export type Scale = 'small' | 'large' | 'huge';

export interface Suite {
  name: string;
  summary: string;
  /** Whether its calls take so long that it runs only when named. */
  slow?: boolean;
  /** The processor time that a call may take, if its problems are not tiny. */
  seconds?: number;
  routines: Subsuite[];
}

/** A family's name, in which `?` or else the start takes the prefix, and the members' names. */
export type Names = readonly [family: string, members: Partial<Record<Precision, string>>];

function named(family: string, precisions: readonly Precision[]): Names {
  const nameIn = (p: Precision) => (family.includes('?') ? family.replace('?', p) : p + family);
  return [family, Object.fromEntries(precisions.map((p) => [p, nameIn(p)]))];
}

export const all = (family: string) => named(family, PRECISIONS);
export const real = (family: string) => named(family, ['s', 'd']);
export const complex = (family: string) => named(family, ['c', 'z']);

/** A family whose complex members have names of their own. */
export function withComplex(family: string, c: string, z: string): Names {
  return [family, { ...real(family)[1], c, z }];
}

export function subsuites(
  group: Group,
  [family, members]: Names,
  cases: (routine: Routine, source: Source) => Iterable<Case>,
): Subsuite[] {
  return (Object.entries(members) as [Precision, string][]).map(([precision, name]) => {
    const routine = { name, family, precision, group };
    return { ...routine, cases: (source) => cases(routine, source) };
  });
}
