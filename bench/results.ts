// What a suite is, and what it finds.
import type { Precision } from '#lib/catalog/precision';
import { race, warmUp, type Contender } from './timing';

export interface Row {
  work: string;
  /** What `value` is, such as "speed over nblas". */
  measure: string;
  value: number;
  unit: '×' | '%' | ' ms' | ' MB';
  detail: string;
  /** The page gives one line to all the rows of a group. */
  group?: string;
}

/** One point of the plot. */
export interface Point {
  operation: string;
  library: string;
  n: number;
  gflops: number;
}

/** One cell of the grid against today's vendors. */
export interface Cell {
  work: string;
  precision: Precision;
  /** An order, or a shape such as "10,000 × 200". */
  size: string;
  /** The peer's time over ours. */
  speed: number;
  peer: string;
  detail: string;
}

export type Finding = Row | Point | Cell;

export interface Case {
  name: string;
  run(): Promise<Finding[]>;
}

export const distinct = <Item>(items: Item[]): Item[] => [...new Set(items)];

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

function formatSeconds(seconds: number): string {
  const units = ['s', 'ms', 'µs', 'ns'];
  const step = Math.min(3, Math.max(0, Math.ceil(-Math.log10(seconds) / 3)));
  return `${Number((seconds * 1000 ** step).toPrecision(3))} ${units[step]}`;
}

export const against = (ours: number, theirs: number): string =>
  `${formatSeconds(ours)} against ${formatSeconds(theirs)}`;

/** A speed is the peer's time over ours. A time, which suits a cost, is ours over the peer's. */
export type Ratio = 'speed' | 'time';

export function ratioRow(
  work: string,
  ours: number,
  peer: string,
  theirs: number,
  ratio: Ratio = 'speed',
): Row {
  return {
    work,
    measure: `${ratio} over ${peer}`,
    value: ratio === 'time' ? ours / theirs : theirs / ours,
    unit: '×',
    detail: against(ours, theirs),
  };
}

export type Rival = [Contender | undefined, Ratio?];

/** A case that races our call against each rival that is installed. */
export function versus(work: string, setUp: () => [ours: Contender, ...Rival[]]): Case {
  return {
    name: work,
    async run() {
      const [ours, ...all] = setUp();
      const rivals = all.filter((rival): rival is [Contender, Ratio?] => rival[0] !== undefined);
      const contenders = [ours, ...rivals.map(([rival]) => rival)];
      await warmUp(contenders);
      const [time, ...times] = await race(contenders);
      return rivals.map(([{ name }, ratio], i) => ratioRow(work, time, name, times[i], ratio));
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
): Row {
  return {
    work,
    measure: `share of ${limitName}`,
    value: (100 * rate) / limit,
    unit: '%',
    detail: `${(rate / 1e9).toFixed(1)} of ${(limit / 1e9).toFixed(1)} ${unit}`,
  };
}
