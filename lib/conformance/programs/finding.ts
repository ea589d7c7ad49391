// What a program is written from.
import type { Backend } from '../../backend/library';
import type { Call } from '../call';
import type { Check, Fault } from '../check';
import type { Example } from '../results';
import type { SubjectName } from '../subject';
import type { Routine } from '../suite';

export interface Reproduction {
  subject: SubjectName;
  backend: Backend;
}

/** A case that has failed. */
export interface Finding {
  routine: Routine;
  call: Call;
  checks: Check[];
  /** The worst among the checks, which is what the program is to show. */
  fault: Fault;
}

export type Snippet = NonNullable<Example['snippet']>;

/** The names of the arrays at which the call strayed in that way. */
export function strayedAt({ checks, fault }: Finding, where: 'within' | 'beside' | 'past') {
  return checks.flatMap((each) =>
    each.fault === fault && each.stray?.where === where ? each.stray.array : [],
  );
}
