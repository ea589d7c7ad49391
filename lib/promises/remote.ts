// The two ends of a call on a worker that operations and routines share.
import { BackendError } from '../backend/error';
import { currentSelection } from '../backend/selection';
import type { Scope } from '../checking/context';
import { deliver, provenanceIn, trace } from '../checking/delivery';
import { FormatError } from '../formats';
import { AsymmetryError, ERRORS, NOT_HERMITIAN } from '../linalg/engine/errors';
import type { Failure, Reply } from './messages';

export function currentBackendSelector(): string | undefined {
  const { library, named } = currentSelection();
  return named ? (library.backend.path ?? library.backend.name) : undefined;
}

function rebuild({ name, code, message, report, reason, line, file, cause }: Failure): Error {
  const Known = ERRORS[name];
  if (Known && report) return new Known(message, report);
  if (code === NOT_HERMITIAN) return new AsymmetryError(message);
  if (reason !== undefined) return new FormatError(reason, line, file);
  if (cause) return new Error(message, { cause });
  const plain: Record<string, (new (message: string) => Error) | undefined> = {
    BackendError,
    RangeError,
    TypeError,
  };
  return new (plain[name] ?? Error)(message);
}

/** Throws what a worker did, if anything. */
export function rethrow(failure: Failure | undefined): void {
  if (!failure) return;
  const { index } = failure;
  throw Object.assign(rebuild(failure), index === undefined ? {} : { index });
}

/** Hands over the reports of a routine that was called with this stack, and throws what it did. */
export function conclude(reply: Reply, scope: Scope | undefined, stack: Error): void {
  const provenance = provenanceIn(scope, stack);
  trace(scope, reply.traced, provenance);
  deliver(scope, reply.reports, provenance);
  rethrow(reply.failure);
}
