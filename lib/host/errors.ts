// What all our errors share: a label in the message, and JSON that loses nothing.

/** JSON has no Inf or NaN, and would write a typed array as an object. */
export function faithful(value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return Array.from(value as ArrayLike<unknown>, faithful);
  }
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, faithful(each)]));
}

function toJSON(this: object): unknown {
  const { name, message } = this as Partial<Error>;
  return faithful({ name, message, ...this });
}

/** The method is not enumerable, so the object still compares and clones as plain data. */
export function withJson<Target extends object>(target: Target): Target {
  return Object.defineProperty(target, 'toJSON', {
    value: toJSON,
    writable: true,
    configurable: true,
  });
}

export const escapeCharacter = (character: string): string =>
  `\\u{${character.codePointAt(0)?.toString(16)}}`;

/** Text of the user's, made unable to start a new line or to steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, escapeCharacter);
}

export const withLabel = (label: string | undefined, message: string): string =>
  label === undefined ? message : `[${printable(label)}] ${message}`;

let ambientLabel = (): string | undefined => undefined;

/** Contexts are known only to a higher layer. */
export function takeLabelsFrom(source: () => string | undefined): void {
  ambientLabel = source;
}

/** The stack begins with the message too. */
export function reword(error: Error, message: string): void {
  const { stack, message: earlier } = error;
  if (typeof stack === 'string') error.stack = stack.replace(earlier, () => message);
  error.message = message;
}

/** A label that is there already gives way only to one that says more. */
export function labelled<Failure extends Error>(error: Failure, label = ambientLabel()): Failure {
  const { label: earlier } = error as { label?: string };
  if (label?.startsWith(earlier ?? '')) {
    reword(error, withLabel(label, error.message.slice(withLabel(earlier, '').length)));
    Object.assign(error, { label });
  }
  return withJson(error);
}

/** An error that a program can tell by its code, which never changes as a message may. */
export abstract class CodedError extends Error {
  abstract readonly code: string;
  /** The labels of the contexts and the call, outermost first, joined with ` > `. */
  declare readonly label?: string;

  /** Has the message, and writes Inf and NaN as strings. */
  toJSON(): unknown {
    return toJSON.call(this);
  }
}
