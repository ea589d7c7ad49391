// Seeded random numbers, so that the examples print the same each time.

let state = 1;

/** Between 0 and 1. */
export function uniform(): number {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}

/** With mean 0 and variance 1, by the method of Box and Muller. */
export function normal(): number {
  return Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}
