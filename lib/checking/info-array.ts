// The layout and the codes of an infoArray: a header, then an entry for each floating-point
// argument, then one for each call site.

export const HEADER_LENGTH = 6;

/** An argument that was not checked, or a call site that was not checked or not reached. */
export const UNCHECKED = -1;
export const CLEAN = 0;

// An argument's entry is a sum of these.
export const ON_ENTRY = 1;
export const ON_EXIT = 2;

/** A call site's entry when the callee's arguments were clean, but a deeper call signalled. */
export const DEEPER = 1;

/** A call site's entry, from the sum over all the callee's arguments. */
export function siteCode(argumentCodes: number): number {
  return argumentCodes + 1;
}
