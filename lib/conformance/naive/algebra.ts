// The two formulas that levels 2 and 3 come down to: a sum of products, and substitution.
import type { Matrix, Operand } from './operand';
import { conjugate, isZero, negated, ONE, over, plus, times, ZERO, type Term } from './term';

/** About how many terms one case evaluates. Past it only a sample of the outputs is checked. */
const TERM_BUDGET = 40_000;

/** `trans` is 'N', 'T' or 'C'. */
export function op(trans: string, a: Matrix): Matrix {
  if (trans === 'N') return a;
  const at = (i: number, j: number) => {
    const entry = a.at(j, i);
    return entry && trans === 'C' ? conjugate(entry) : entry;
  };
  return { rows: a.cols, cols: a.rows, at };
}

/** All of an output's rows (axis 0) or columns, or about `wanted` of them and its landmarks. */
export function sample(output: Operand, axis: 0 | 1, wanted = TERM_BUDGET / 4): number[] {
  const count = axis === 0 ? output.rows : output.cols;
  const lines: number[] = [];
  if (count <= wanted) {
    for (let line = 0; line < count; line++) lines.push(line);
    return lines;
  }
  // Multiples of the golden ratio spread evenly and fall in step with no block size.
  for (let k = 0; k < wanted; k++) lines.push(Math.floor(((k * 0.6180339887) % 1) * count));
  lines.push(count - 1, ...output.landmarks.map((position) => position[axis]));
  return [...new Set(lines)].filter((line) => line >= 0 && line < count);
}

/** The sum of left(i, k)·right(k, j). */
export function inner(left: Matrix, right: Matrix, i = 0, j = 0): Term {
  let sum = ZERO;
  for (let k = 0; k < left.cols; k++) {
    const a = left.at(i, k);
    const b = a && right.at(k, j);
    if (a && b) sum = plus(sum, times(a, b));
  }
  return sum;
}

export type Product = readonly [alpha: Term, left: Matrix, right: Matrix];

/** c ← beta·c + the products. A factor of 0 leaves what it multiplies unread. */
export function update(c: Operand, beta: Term, ...products: Product[]): void {
  const active = products.filter(([alpha, left]) => !isZero(alpha) && left.cols > 0);
  c.maySkip = active.length === 0 && beta.re === 1 && beta.im === 0;
  const entries = TERM_BUDGET / (1 + products[0][1].cols * products.length);
  const rows = sample(c, 0, Math.max(Math.sqrt(entries), entries / c.cols));
  const results: [number, number, Term][] = [];
  for (const j of sample(c, 1, entries / rows.length)) {
    for (const i of rows) {
      if (!c.stores(i, j)) continue;
      let sum = isZero(beta) ? ZERO : times(beta, c.get(i, j));
      for (const [alpha, left, right] of active) {
        sum = plus(sum, times(alpha, inner(left, right, i, j)));
      }
      results.push([i, j, sum]);
    }
  }
  // Only now, since c may be one of the factors.
  for (const result of results) c.set(...result);
}

/** b ← x, where a·x = alpha·b (side 'L') or x·a = alpha·b, for a triangular a. */
export function solve(side: string, a: Matrix, upper: boolean, b: Operand, alpha = ONE): void {
  const left = side === 'L';
  const system = left ? a : op('T', a);
  const n = a.rows;
  const order = Array.from({ length: n }, (_, step) => (upper === left ? n - 1 - step : step));
  for (const line of sample(b, left ? 1 : 0, Math.max(3, (2 * TERM_BUDGET) / (n * n)))) {
    const x: Term[] = [];
    for (const i of order) {
      const [row, column] = left ? [i, line] : [line, i];
      let sum = times(alpha, b.get(row, column));
      for (let step = 0; step < x.length; step++) {
        const entry = system.at(i, order[step]);
        if (entry) sum = plus(sum, negated(times(entry, x[step])));
      }
      x.push(b.set(row, column, isZero(alpha) ? ZERO : over(sum, system.at(i, i) as Term)));
    }
  }
}
