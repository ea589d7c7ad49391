// The five lowest modes of a string of length 1, fixed at both ends, with a million points.
//
//   npx tsx examples/string.ts
import { eighTridiagonal, slice } from 'blas-ec';

// −u″ = ω² u, in second differences. The exact frequencies are π, 2π, 3π and so on.
const n = 1_000_000;
const h = 1 / (n + 1);
const diagonal = new Float64Array(n).fill(2 / h ** 2);
const beside = new Float64Array(n - 1).fill(-1 / h ** 2);
const { values, vectors } = eighTridiagonal(diagonal, beside, { indices: [0, 4] });
console.log(
  `ω / π: ${Array.from(values, (value) => (Math.sqrt(value) / Math.PI).toFixed(4)).join(' ')}`,
);

// Each mode has one more point at rest than the last.
const nodes = Array.from(values, (_, k) => {
  const { data: shape } = slice(vectors, [], [k, k + 1]);
  return shape.filter((height, i) => i > 0 && height < 0 !== shape[i - 1] < 0).length;
});
console.log(`nodes: ${nodes.join(' ')}`);
