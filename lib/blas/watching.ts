import { host } from '../host';

/** Whether BLAS_EC_TRACE asks for the first report, and for a count at each place. */
export const isTracing = !['', '0'].includes(host.setting('BLAS_EC_TRACE') ?? '');

/** Whether anybody may want reports from the BLAS. Until then, this is all that a call looks at. */
export const watching = { isOn: isTracing };
