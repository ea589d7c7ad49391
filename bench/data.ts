// Seeded inputs, the same for every contender and every run.
import { Random } from '#lib/conformance/random';

export function fillRandom<Data extends Float32Array | Float64Array>(data: Data, seed = 1): Data {
  const source = new Random(`${seed}`);
  for (let i = 0; i < data.length; i++) data[i] = source.signed();
  return data;
}

export const random = (length: number, seed = 1) => fillRandom(new Float64Array(length), seed);

export function rowsOf(data: Float64Array, columns: number): number[][] {
  return Array.from({ length: data.length / columns }, (_, i) =>
    Array.from(data.subarray(i * columns, (i + 1) * columns)),
  );
}

function symmetrize(data: Float64Array, n: number): Float64Array {
  for (let start = 0; start < data.length; start += n * n) {
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) data[start + j * n + i] = data[start + i * n + j];
    }
  }
  return data;
}

/** Square matrices that the function of this name takes. */
export function matrices(name: string, count: number, n: number, seed = 1): Float64Array {
  const data = random(count * n * n, seed);
  return name === 'eigh' ? symmetrize(data, n) : data;
}
