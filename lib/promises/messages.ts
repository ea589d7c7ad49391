// What passes between a thread and its workers.
import type { Report } from '../checking/report';
import type { FormatError, ReadOptions, WriteOptions } from '../formats';
import type { OPERATIONS } from '../linalg/api';
import type { AnyOptions } from '../linalg/engine/options';
import type { Settings } from '../linalg/engine/settings';
import type { StackWork } from '../linalg/engine/stacked';
import type { Dense } from '../matrix/dense';
import type { Packed } from '../matrix/types';

export type OperationName = keyof typeof OPERATIONS;

export interface OperationWork {
  operation: OperationName;
  options: AnyOptions;
  settings: Settings;
  operands: Dense[];
}

export interface WorkOnStacks {
  operation: OperationName;
  stack: StackWork;
}

/** `name` is the path as the caller gave it. */
export type FileWork = { file: string; name: string } & (
  { read: ReadOptions } | { write: WriteOptions; matrix: Packed }
);

export interface RoutineWork {
  routine: string;
  args: unknown[];
  flags: [number, number];
  infoArray?: Int32Array;
  marked: boolean;
  /** Where a function of the caller's belongs in `args`, and the cell in which its answers come. */
  predicate?: { index: number; answer: Int32Array };
}

export const ANSWER = { pending: 0, no: 1, yes: 2 } as const;

export interface Request {
  /** What setBackend takes; undefined for the default. */
  backend: string | undefined;
  work: OperationWork | WorkOnStacks | RoutineWork | FileWork;
}

export interface RoutineResult extends Pick<RoutineWork, 'args' | 'infoArray'> {
  info: number;
}

export interface Failure extends Partial<Pick<FormatError, 'reason' | 'line' | 'file'>> {
  name: string;
  code?: string;
  message: string;
  report?: Report;
  index?: number;
  /** Of a system's error. */
  cause?: object;
}

export interface Reply {
  result?: unknown;
  /** Cloning an error would lose its class and its report. */
  failure?: Failure;
  reports: Report[];
  /** What BLAS_EC_TRACE has seen of a routine. */
  traced: Report[];
}

/** The buffers of the typed arrays in a value, which can move between threads without a copy. */
export function buffersOf(value: unknown, found = new Set<ArrayBuffer>()): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer) found.add(value.buffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const member of Object.values(value)) buffersOf(member, found);
  }
  return [...found];
}
