/** A back end is missing, cannot be loaded, or lacks a routine. The message says what to do. */
export class BackendError extends Error {
  override name = 'BackendError';
}
