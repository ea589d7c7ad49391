import { FormatError, quote, quoteAll } from './errors';

/** Which of the matrices in a file to read. One that is alone need not be named. */
export function chooseMember(names: string[], member: string | undefined, kind: string): number {
  if (member === undefined) {
    if (names.length === 1) return 0;
    throw new FormatError(
      `the file holds the ${kind} ${quoteAll(names)}; choose one with member (--member)`,
    );
  }
  const index = names.indexOf(member);
  if (index < 0) {
    throw new FormatError(`member ${quote(member)} is not among the ${kind}: ${quoteAll(names)}`);
  }
  if (names.lastIndexOf(member) > index) {
    throw new FormatError(`several ${kind} are called ${quote(member)}`);
  }
  return index;
}
