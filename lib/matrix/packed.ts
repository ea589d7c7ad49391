// Row-major arrays without gaps, of any number of dimensions, and the nested arrays that match them.
import type { FloatArray } from '../catalog/precision';
import type { Packed } from './types';

export function packed(data: FloatArray, shape: number[], complex: boolean): Packed {
  const stride = shape.slice();
  for (let d = shape.length - 1, step = 1; d >= 0; step *= shape[d--]) stride[d] = step;
  return { data, shape, stride, offset: 0, complex };
}

function lineOf(data: FloatArray, start: number, length: number, complex: boolean): unknown[] {
  if (complex) {
    return Array.from({ length }, (_, k) => ({
      re: data[start + 2 * k],
      im: data[start + 2 * k + 1],
    }));
  }
  const line = new Array<number>(length);
  for (let k = 0; k < length; k++) line[k] = data[start + k];
  return line;
}

/** The entries from `start` on, nested by the dimensions from `depth` on. With none, one entry. */
export function nest(
  data: FloatArray,
  start: number,
  shape: readonly number[],
  complex: boolean,
  depth = 0,
): unknown {
  if (depth === shape.length)
    return complex ? { re: data[start], im: data[start + 1] } : data[start];
  const length = shape[depth];
  if (depth === shape.length - 1) return lineOf(data, start, length, complex);
  let step = complex ? 2 : 1;
  for (let d = depth + 1; d < shape.length; d++) step *= shape[d];
  const parts = new Array<unknown>(length);
  for (let k = 0; k < length; k++) {
    const at = start + k * step;
    parts[k] =
      depth === shape.length - 2
        ? lineOf(data, at, shape[depth + 1], complex)
        : nest(data, at, shape, complex, depth + 1);
  }
  return parts;
}
