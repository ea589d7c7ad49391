import { CodedError, escapeCharacter, labelled } from '../host/errors';

/** A file that cannot be read as a matrix. The message gives the file, the line and the cause. */
export class FormatError extends CodedError {
  override readonly name = 'FormatError';
  readonly code: string = 'ERR_BLAS_EC_FORMAT';

  constructor(
    readonly reason: string,
    readonly line?: number,
    readonly file?: string,
  ) {
    const place = [file, line && `line ${line}`].filter(Boolean).join(', ');
    super(place ? `${place}: ${reason}` : reason);
    labelled(this);
  }
}

/** A piece of a file, made short and safe to print. */
export function quote(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return `'${shown.replace(/\p{C}/gu, escapeCharacter)}'`;
}

export function quoteAll(names: readonly string[]): string {
  const more = names.length > 20 ? ` and ${names.length - 20} more` : '';
  return names.slice(0, 20).map(quote).join(', ') + more;
}
