import { Random } from '#lib/conformance/random';

/** A seeded source of random numbers, for data too bulky to draw through fast-check. */
export function createRandom(seed) {
  const random = new Random(String(seed));
  return {
    /** An integer from 0 to count - 1. */
    below: (count) => random.integer(0, count - 1),
    signed: () => random.signed(),
    pick: (choices) => random.pick(choices),
    shuffled: (items) =>
      items
        .map((item) => [random.fraction(), item])
        .sort(([x], [y]) => x - y)
        .map(([, item]) => item),
  };
}
