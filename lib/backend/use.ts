/** What a call does to an array, which tells an engine that works on copies what to copy. */
export enum Use {
  Read,
  /** It may be read as well. */
  Write,
  /** It is read, and never changes, so a copy of it may be kept. */
  Constant,
}
