// The errors that the manual allows a function to throw.
import * as everyday from 'blas-ec';

const { BackendError, FormatError, LinalgError } = everyday;

/** The refusals that do not start with the function's name. */
const UNNAMED = [
  [/^parseMatrix$/, /^options must be an object|^unknown option/],
  [/^formatMatrix$/, /^the matrix|^only \.npy can hold|^options must be an object|^unknown option/],
  [/^(eye|zeros)$/, /^a \d+×\d+ result is too large for plain arrays/],
];

/**
 * A bad argument is a TypeError or RangeError whose message starts with the function's name. That tells it
 * from one that JavaScript raised on tripping over the argument.
 */
export function isDocumented(entryPoint, name, error) {
  const { message } = error;
  if (error instanceof FormatError) return name === 'parseMatrix';
  if (error instanceof BackendError)
    return new RegExp(`^${name.replace(/_ec$/, '')} (is not available: |needs a vendor's)`).test(
      message,
    );

  const classes = [TypeError, RangeError, ...(name in everyday ? [LinalgError] : [])];
  if (!classes.some((Class) => error instanceof Class)) return false;
  // The shorthands of nblas choose a precision, and speak as that routine.
  const prefix = entryPoint === 'blas-ec/nblas' ? '[sd]?' : '(cblas_)?';
  const routine = name.replace(/^cblas_|_ec$/g, '');
  if (new RegExp(`^${prefix}${routine.replace(/^iamax$/, 'i[sd]?amax')}(_ec)?: `).test(message))
    return true;
  return UNNAMED.some(([names, text]) => names.test(name) && text.test(message));
}
