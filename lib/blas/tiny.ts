// Problems that a JavaScript loop finishes before a native call could begin. Each `fits` accepts only
// legal arguments, and leaves the rest to the addon and its messages.
import { lengthOf } from './validate';

const LONGEST_VECTOR = 128;
const MOST_TERMS = 125;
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

function update(c: Float64Array, at: number, product: number, beta: number): void {
  c[at] = beta === 0 ? product : product + beta * c[at];
}

/** Column-major. Takes character codes for the letters, and returns whether it did the work. */
// prettier-ignore
export function tryTinyGemm(
  transa: number, transb: number, m: number, n: number, k: number, alpha: number,
  a: Float64Array, lda: number, b: Float64Array, ldb: number, beta: number, c: Float64Array, ldc: number,
): boolean {
  if (m * n * k > MOST_TERMS || transa !== N || transb !== N || alpha === 0) return false;
  if (!holds(a, m, k, lda) || !holds(b, k, n, ldb) || !holds(c, m, n, ldc)) return false;
  // Two rows and two columns at a time, which halves the loads. An odd last one is its own partner.
  for (let j = 0; j < n; j += 2) {
    const right = j + 1 < n ? 1 : 0;
    for (let i = 0; i < m; i += 2) {
      const down = i + 1 < m ? 1 : 0;
      let s00 = 0, s10 = 0, s01 = 0, s11 = 0;
      for (let l = 0, inA = i, inB = j * ldb; l < k; l++, inA += lda, inB++) {
        const a0 = a[inA], a1 = a[inA + down], b0 = b[inB], b1 = b[inB + right * ldb];
        s00 += a0 * b0;
        s10 += a1 * b0;
        s01 += a0 * b1;
        s11 += a1 * b1;
      }
      const at = i + j * ldc;
      update(c, at, alpha * s00, beta);
      if (down) update(c, at + 1, alpha * s10, beta);
      if (right) update(c, at + ldc, alpha * s01, beta);
      if (down & right) update(c, at + ldc + 1, alpha * s11, beta);
    }
  }
  return true;
}
