// A JavaScript loop over a short vector ends before a native call could begin, however cheap we make
// that. Only legal arguments fit it; the rest are left to the addon and its messages.
import { longestShortVector } from '../generated/tuning';
import { isRouted } from './native';
import { lengthOf } from './validate';

export function fitLoop(
  n: number,
  x: Float64Array,
  incx: number,
  y: Float64Array,
  incy: number,
): boolean {
  if (n > longestShortVector || incx < 1 || incy < 1 || !isRouted()) return false;
  return (n - 1) * incx < lengthOf(x) && (n - 1) * incy < lengthOf(y);
}

export function shortDot(n: number, x: Float64Array, incx: number, y: Float64Array, incy: number) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += x[i * incx] * y[i * incy];
  return sum;
}

// prettier-ignore
export function shortAxpy(
  n: number, alpha: number, x: Float64Array, incx: number, y: Float64Array, incy: number,
): void {
  if (alpha === 0) return;
  for (let i = 0; i < n; i++) y[i * incy] += alpha * x[i * incx];
}
