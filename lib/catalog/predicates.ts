// Conditions that the catalog's formulas are written in.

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
