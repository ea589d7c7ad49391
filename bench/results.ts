// What a suite is, and what it finds.
import { race, warmUp, type Contender } from './timing';

export type Target = { atLeast: number } | { atMost: number };

export interface Row {
  work: string;
  /** What `value` is, such as "speed over nblas". */
  measure: string;
  value: number;
  unit: '×' | '%' | ' ms' | ' MB';
  target?: Target;
  detail: string;
  /** The page gives one line to all the rows of a group. */
  group?: string;
  /** A target for the group's geometric mean. */
  mean?: Target;
}

/** One point of the plot. */
export interface Point {
  operation: string;
  library: string;
  n: number;
  gflops: number;
}

export type Finding = Row | Point;

export interface Case {
  name: string;
  run(): Promise<Finding[]>;
}

export function meetsTarget({ value, target }: Row): boolean {
  return !target || ('atLeast' in target ? value >= target.atLeast : value <= target.atMost);
}

function formatSeconds(seconds: number): string {
  const units = ['s', 'ms', 'µs', 'ns'];
  const step = Math.min(3, Math.max(0, Math.ceil(-Math.log10(seconds) / 3)));
  return `${Number((seconds * 1000 ** step).toPrecision(3))} ${units[step]}`;
}

/** Compares two times. A target that is an upper bound is on our time; otherwise, on our speed. */
export function ratioRow(
  work: string,
  ours: number,
  peer: string,
  theirs: number,
  target?: Target,
): Row {
  const ofTime = target && 'atMost' in target;
  return {
    work,
    measure: `${ofTime ? 'time' : 'speed'} over ${peer}`,
    value: ofTime ? ours / theirs : theirs / ours,
    unit: '×',
    target,
    detail: `${formatSeconds(ours)} against ${formatSeconds(theirs)}`,
  };
}

export type Rival = [Contender | undefined, Target?];

/** A case that races our call against each rival that is installed. */
export function versus(work: string, setUp: () => [ours: Contender, ...Rival[]]): Case {
  return {
    name: work,
    async run() {
      const [ours, ...all] = setUp();
      const rivals = all.filter((rival): rival is [Contender, Target?] => rival[0] !== undefined);
      const contenders = [ours, ...rivals.map(([rival]) => rival)];
      await warmUp(contenders);
      const [time, ...times] = await race(contenders);
      return rivals.map(([{ name }, target], i) => ratioRow(work, time, name, times[i], target));
    },
  };
}

/** Our rate as a percentage of the machine's. Rates are per second. */
export function shareRow(
  work: string,
  limitName: string,
  rate: number,
  limit: number,
  unit: 'GFLOP/s' | 'GB/s',
  atLeast: number,
): Row {
  return {
    work,
    measure: `share of ${limitName}`,
    value: (100 * rate) / limit,
    unit: '%',
    target: { atLeast },
    detail: `${(rate / 1e9).toFixed(1)} of ${(limit / 1e9).toFixed(1)} ${unit}`,
  };
}
