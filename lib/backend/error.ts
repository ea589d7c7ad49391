/** A back end is missing, cannot be loaded, or lacks a routine. The message says what to do. */
export class BackendError extends Error {
  override name = 'BackendError';
}

/** No engine can be had, or not the one that was named. */
export class LoadError extends BackendError {
  readonly code = 'ERR_BLAS_EC_LOAD';
}
