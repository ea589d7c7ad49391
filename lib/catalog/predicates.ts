// Conditions that the catalog's formulas are written in.
export * from './spectra';

export function oneOf(letter: string, letters: string): boolean {
  return letters.includes(letter);
}

/** Whether the first `count` integers lie between `least` and `most`. */
export function within(values: Int32Array, count: number, least: number, most: number): boolean {
  for (let i = 0; i < count; i++) {
    if (values[i] < least || values[i] > most) return false;
  }
  return true;
}

/** A bound on the depth of the divide and conquer SVD of order n, whose leaves have order `leaf`. */
export function treeLevels(n: number, leaf = 25): number {
  return Math.max(1, Math.floor(Math.log2(n / (leaf + 1))) + 1);
}

/** Whether none of the first `count` scale factors is zero or negative. */
export function positive(values: ArrayLike<number>, count: number): boolean {
  // An array that is too short is refused later, and must not be run past for long here.
  for (let i = 0; i < count && (values[i] as number | undefined) !== undefined; i++) {
    if (values[i] <= 0) return false;
  }
  return true;
}

/** Whether an expert driver got as far as a solution: n + 1 only warns of ill conditioning. */
export function solved(info: number, n: number): boolean {
  return info === 0 || info === n + 1;
}

/** Whether each of a tridiagonal matrix's pivots is its own row or the next. */
export function adjacentPivots(ipiv: Int32Array, n: number): boolean {
  for (let row = 1; row <= n; row++) {
    if (ipiv[row - 1] < row || ipiv[row - 1] > Math.min(n, row + 1)) return false;
  }
  return true;
}

/** Whether pivots name rows, and the negative ones, which mark 2 × 2 blocks, come in pairs. */
export function blockPivots(ipiv: Int32Array, n: number): boolean {
  for (let k = 0; k < n; k++) {
    if (ipiv[k] > 0) continue;
    if (ipiv[k] === 0 || ++k === n || ipiv[k] >= 0) return false;
  }
  return within(ipiv, n, -n, n);
}

/** The pivots that laswp reads, as far as the array goes. */
export function swaps(ipiv: Int32Array, k1: number, k2: number, incx: number): number[] {
  const rows = [];
  for (let k = 0; incx !== 0 && k <= k2 - k1; k++) {
    const row = ipiv[k1 - 1 + k * Math.abs(incx)] as number | undefined;
    if (row === undefined) break;
    rows.push(row);
  }
  return rows;
}

/** The last row that laswp touches. */
export function lastSwapped(ipiv: Int32Array, k1: number, k2: number, incx: number): number {
  return swaps(ipiv, k1, k2, incx).reduce((last, row) => Math.max(last, row, k2), 0);
}

/** Whether the first n integers are 1 to n in some order. */
export function permutation(values: Int32Array, n: number): boolean {
  const seen = new Uint8Array(n);
  for (let i = 0; i < n; i++) seen[values[i] - 1] = 1;
  return !seen.includes(0);
}
