// What a reporter is told, and how that is put in words.
import type { Complex } from '../catalog/precision';

export type Moment = 'entry' | 'exit';

/** The first Inf or NaN of an argument, in column-major order. */
export interface Finding {
  /** As the routine's signature names it: `'a'`. */
  readonly argument: string;
  readonly when: Moment;
  /** From 1. Both are 0 when the argument is known to be exceptional but was not scanned. */
  readonly row: number;
  readonly column: number;
  readonly value: number | Complex;
}

export interface Origin {
  /** The routines that were running, outermost first. */
  readonly path: readonly string[];
  readonly finding: Finding;
}

/** A place in the user's code. */
export interface Caller {
  readonly file: string;
  /** From 1. */
  readonly line: number;
}

/** How large an operand was when the call began. */
export interface OperandSize {
  readonly name: string;
  readonly shape: readonly number[];
  /** Its largest finite |re| or |im|. Absent if the flags asked for no look at it. */
  readonly largest?: number;
}

/** Plain data, which can be cloned to another thread. In JSON, its Inf and NaN are strings. */
export interface Report {
  /** Such as `'dgesv'`. */
  readonly routine: string;
  readonly info: number;
  /** A copy, cut to the routine's length. */
  readonly infoArray: Int32Array;
  readonly message: string;
  /** The routines that were running, outermost first. It ends with `routine`. */
  readonly path: readonly string[];
  /** One for each exceptional argument on entry, then one for each on exit. */
  readonly findings: readonly Finding[];
  /** The earliest finding in this call and those that it made. */
  readonly origin?: Origin;
  /** In a stack or a batch, the item that it is about, from 0. */
  readonly index?: number;
  readonly operands?: readonly OperandSize[];
  /** The labels of the contexts and the call, outermost first, joined with ` > `. */
  readonly label?: string;
  /** The innermost call in the user's own code. */
  readonly caller?: Caller;
}

export function describeNumber(value: number | Complex): string {
  if (typeof value === 'number') return String(value).replace('Infinity', 'Inf');
  return `(${value.map(describeNumber).join(', ')})`;
}

function describeFinding({ argument, when, row, column, value }: Finding): string {
  const name = argument.toUpperCase();
  if (row === 0) return `${name} has an Inf or NaN on ${when}`;
  return `${name} has ${describeNumber(value)} at row ${row}, column ${column} on ${when}`;
}

function roughly(size: number): string {
  const rounded = Number(size.toPrecision(3));
  // Rounding can carry the very largest numbers out of range.
  if (rounded === Infinity) return size.toPrecision(3);
  return rounded < 1e6 ? String(rounded) : rounded.toExponential();
}

export function describeSize({ name, shape, largest }: OperandSize): string {
  const size = largest === undefined ? '' : `up to ${roughly(largest)}`;
  const extent = shape.length === 1 ? `length ${shape[0]}` : shape.join('×');
  return `${name} (${[extent, size].filter(Boolean).join(', ')})`;
}

/** A recursive routine is named once, however deep it went. */
export function describePath(path: readonly string[]): string {
  return path.filter((name, depth) => name !== path[depth - 1]).join(' → ');
}

/** `causes` are what the report's other fields cannot say, such as the legacy INFO's meaning. */
export function composeMessage(report: Omit<Report, 'message'>, causes: readonly string[]): string {
  const { routine, info, path, findings, origin } = report;
  const caller = path.length > 1 ? ` (called from ${describePath(path.slice(0, -1))})` : '';
  const facts = [...causes, ...findings.map(describeFinding)].join('; ');
  const source =
    origin && origin.path.length > path.length
      ? ` It was first seen in ${describePath(origin.path)}, where ${describeFinding(origin.finding)}.`
      : '';
  return `${routine}${caller}: INFO = ${info}: ${facts}.${source}`;
}
