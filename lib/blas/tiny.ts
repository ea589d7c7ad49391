// Problems that a JavaScript loop finishes before a native call could begin. Each `fits` accepts only
// legal arguments, and leaves the rest to the addon and its messages.
import { lengthOf } from './validate';

const LONGEST_VECTOR = 64;
const MOST_TERMS = 64;
const N = 'N'.charCodeAt(0);

export function fitsVectors(
  n: number,
  x: Float64Array,
  incx: number,
  y: Float64Array,
  incy: number,
): boolean {
  return n <= LONGEST_VECTOR && incx === 1 && incy === 1 && n <= lengthOf(x) && n <= lengthOf(y);
}

export function tinyDot(n: number, x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += x[i] * y[i];
  return sum;
}

export function tinyAxpy(n: number, alpha: number, x: Float64Array, y: Float64Array): void {
  if (alpha === 0) return;
  for (let i = 0; i < n; i++) y[i] += alpha * x[i];
}

function holds(a: Float64Array, rows: number, cols: number, ld: number): boolean {
  return rows > 0 && cols > 0 && ld >= rows && (cols - 1) * ld + rows <= lengthOf(a);
}

/** Column-major. Takes character codes for the letters, and returns whether it did the work. */
// prettier-ignore
export function tryTinyGemm(
  transa: number, transb: number, m: number, n: number, k: number, alpha: number,
  a: Float64Array, lda: number, b: Float64Array, ldb: number, beta: number, c: Float64Array, ldc: number,
): boolean {
  if (m * n * k > MOST_TERMS || transa !== N || transb !== N || alpha === 0) return false;
  if (!holds(a, m, k, lda) || !holds(b, k, n, ldb) || !holds(c, m, n, ldc)) return false;
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < m; i++) {
      let sum = 0;
      for (let l = 0; l < k; l++) sum += a[i + l * lda] * b[l + j * ldb];
      const at = i + j * ldc;
      c[at] = beta === 0 ? alpha * sum : alpha * sum + beta * c[at];
    }
  }
  return true;
}
