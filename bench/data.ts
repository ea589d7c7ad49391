// Seeded inputs, the same for every contender and every run.

/** Uniform in (-1, 1). */
export function fillRandom<Data extends Float32Array | Float64Array>(data: Data, seed = 1): Data {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  for (let i = 0; i < data.length; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    data[i] = state / 2 ** 31;
  }
  return data;
}

export const random = (length: number, seed = 1) => fillRandom(new Float64Array(length), seed);

export function rowsOf(data: Float64Array, columns: number): number[][] {
  return Array.from({ length: data.length / columns }, (_, i) =>
    Array.from(data.subarray(i * columns, (i + 1) * columns)),
  );
}
