// The two ends of a call on a worker that operations and routines share.
import { BackendError } from '../backend/error';
import { currentSelection } from '../backend/selection';
import { deliver, type Context } from '../checking/context';
import { FormatError } from '../formats';
import { ERRORS } from '../linalg/engine/errors';
import type { Settings } from '../linalg/engine/settings';
import { announce } from '../linalg/engine/warnings';
import type { Failure, Reply } from './messages';

export function currentBackendSelector(): string | undefined {
  const { library, named } = currentSelection();
  return named ? (library.backend.path ?? library.backend.name) : undefined;
}

function rebuild({ name, message, report, reason, line, file, cause }: Failure): Error {
  const Known = ERRORS[name];
  if (Known && report) return new Known(message, report);
  if (reason !== undefined) return new FormatError(reason, line, file);
  if (cause) return new Error(message, { cause });
  const plain: Record<string, (new (message: string) => Error) | undefined> = {
    BackendError,
    RangeError,
    TypeError,
  };
  return new (plain[name] ?? Error)(message);
}

/** Hands a worker's reports to the caller's context, and throws what the worker did. */
export function conclude(
  { reports, failure }: Reply,
  context: Context | undefined,
  settings?: Settings,
): void {
  if (settings) announce(context, settings, reports);
  else deliver(context, reports);
  if (!failure) return;
  const { index } = failure;
  throw Object.assign(rebuild(failure), index === undefined ? {} : { index });
}
