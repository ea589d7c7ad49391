// What passes between the supervisor and the child process that calls a library.
import type { Fault } from '../check';
import type { Example, LabelResult } from '../results';
import type { SubjectName } from '../subject';

/** The child's descriptors, after the usual three. */
export const RESULTS = 3;
export const MARKER = 4;

/** What the marker file holds, as two 32-bit integers, outside any call. */
export const IDLE = -1;

/** A case that cost a child its life. */
export interface Casualty {
  index: number;
  fault: Fault;
  detail: string;
  /** It has seemed to hang, and is to be tried once more, behind guard pages. */
  inDoubt?: boolean;
}

/** One routine in one suite. */
export interface Chore {
  suite: string;
  routine: string;
  casualties: Casualty[];
}

export interface Target {
  /** A back end's name or path. */
  selector: string;
  subject: SubjectName;
  /** Another seed gives other random cases. */
  seed?: string;
  threads?: number;
  /** As in a Call. */
  keepsStack?: boolean;
}

/** Sent on standard input. */
export interface Assignment extends Target {
  chores: Chore[];
}

/** Sent as one line for each chore, in order. It has no cases when the routine is missing. */
export interface ChoreResult {
  cases: LabelResult[];
  examples: Example[];
}
