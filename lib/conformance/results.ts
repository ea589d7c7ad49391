// What a comparison finds. `blas-ec compare --json` prints a Comparison as it is.
import type { Backend } from '../backend/library';
import type { Fault } from './check';
import type { Routine } from './suite';

/** Goes up when a change to the JSON or to the cases makes old baselines incomparable. */
export const FORMAT_VERSION = 1;

export interface Tally {
  passed: number;
  failed: number;
  /** The failures that are wrong by any standard. The others depart from the proposal. */
  wrong: number;
  /** Cases not run because one with the same label had cost the process. */
  skipped: number;
  faults: Partial<Record<Fault, number>>;
}

export interface LabelResult extends Tally {
  suite: string;
  label: string;
}

export interface Example {
  fault: Fault;
  suite: string;
  label: string;
  /** Which of the routine's cases in that suite it is, from 0. */
  index: number;
  /** How many numbers the input has. */
  size: number;
  /** Each as rows of text. The arrays are left out when the input is large. */
  inputs: { name: string; rows: string[][] }[];
  outputs: { name: string; expected: string; actual: string; fault?: Fault }[];
  /** None if it would have to spell out a large input. */
  snippet?: { language: 'c' | 'js'; source: string; command: string };
}

export interface RoutineResult extends Routine, Tally {
  cases: LabelResult[];
  /** The smallest failing case for each kind of fault. */
  examples: Example[];
}

export interface Column extends Tally {
  /** Without those that the library lacks. */
  routines: RoutineResult[];
}

export interface Probe {
  name: string;
  /** Through what the arithmetic was reached. */
  through: string;
  finding: string;
  warning: boolean;
  /** The operand and the result behind a warning. */
  detail?: string;
}

export interface Throughput {
  routine: string;
  n: number;
  /** In GFLOP/s. */
  raw: number;
  consistent: number;
}

export interface BackendResult extends Backend {
  /** Its name, told apart from the others of the same comparison. */
  title: string;
  raw: Column;
  consistent: Column;
  arithmetic: Probe[];
  speed?: Throughput[];
}

export interface Regression {
  backend: string;
  column: 'raw' | 'consistent';
  routine: string;
  description: string;
}

/** A routine's cases in the suites for which the baseline does not have it. */
export interface Uncompared extends Tally {
  backend: string;
  column: 'raw' | 'consistent';
  routine: string;
  suites: string[];
}

export interface Comparison {
  version: number;
  machine: { platform: string; processor: string; node: string };
  suites: { name: string; summary: string }[];
  /** Earlier releases did not, and do not say. */
  soilsStack?: boolean;
  backends: BackendResult[];
  /** Of the C++ in blas-ec's own addon. */
  arithmetic: Probe[];
  regressions?: Regression[];
  uncompared?: Uncompared[];
}

export function total(tallies: readonly Tally[]): Tally {
  const sum: Tally = { passed: 0, failed: 0, wrong: 0, skipped: 0, faults: {} };
  for (const { passed, failed, wrong, skipped, faults } of tallies) {
    sum.passed += passed;
    sum.failed += failed;
    sum.wrong += wrong;
    sum.skipped += skipped;
    for (const [fault, count] of Object.entries(faults) as [Fault, number][]) {
      sum.faults[fault] = (sum.faults[fault] ?? 0) + count;
    }
  }
  return sum;
}
