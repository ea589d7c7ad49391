import { CodedError, labelled } from '../host/errors';

/** A back end is missing, cannot be loaded, or lacks a routine. The message says what to do. */
export class BackendError extends CodedError {
  override name = 'BackendError';
  readonly code: string = 'ERR_BLAS_EC_BACKEND';

  constructor(message?: string, options?: ErrorOptions) {
    super(message, options);
    labelled(this);
  }
}

/** No engine can be had, or not the one that was named. */
export class LoadError extends BackendError {
  override readonly code = 'ERR_BLAS_EC_LOAD';
}
