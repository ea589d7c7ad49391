/** A seeded source of random numbers, for data too bulky to draw through fast-check. */
export function createRandom(seed) {
  let counter = seed;
  // A Weyl sequence through a 32-bit mixer.
  const uniform = () => {
    let bits = (counter = (counter + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(uniform() * count);
  return {
    /** An integer from 0 to count - 1. */
    below,
    /** Uniform in [-1, 1). */
    signed: () => 2 * uniform() - 1,
    pick: (choices) => choices[below(choices.length)],
    shuffled: (items) =>
      items
        .map((item) => [uniform(), item])
        .sort(([x], [y]) => x - y)
        .map(([, item]) => item),
  };
}
