// The two ends of a call on a worker that operations and routines share.
import { BackendError } from '../backend/error';
import { currentSelection } from '../backend/selection';
import { deliver, type Context } from '../checking/context';
import { ERRORS } from '../linalg/engine/errors';
import type { Reply } from './messages';

export function currentBackendSelector(): string | undefined {
  const { library, named } = currentSelection();
  return named ? (library.backend.path ?? library.backend.name) : undefined;
}

function rebuild({ name, message, report }: Required<Reply>['failure']): Error {
  const Failure = ERRORS[name];
  if (Failure && report) return new Failure(message, report);
  const plain: Record<string, (new (message: string) => Error) | undefined> = {
    BackendError,
    RangeError,
    TypeError,
  };
  return new (plain[name] ?? Error)(message);
}

/** Hands a worker's reports to the caller's context, and throws what the worker did. */
export function conclude({ reports, failure }: Reply, context: Context | undefined): void {
  deliver(context, reports);
  if (!failure) return;
  const { index } = failure;
  throw Object.assign(rebuild(failure), index === undefined ? {} : { index });
}
