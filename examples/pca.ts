// Principal components of 10,000 points in 5 dimensions, which mostly vary along (0.6, 0.8, 0, 0, 0).
//
//   npx tsx examples/pca.ts
import { matmul, norm, svd, toRows, transpose } from 'blas-ec';
import { normal } from './random';

const direction = [0.6, 0.8, 0, 0, 0];
const [count, width] = [10_000, direction.length];

// A large matrix is best kept in one typed array, a row after another.
const points = { data: new Float64Array(count * width), shape: [count, width] };
for (let i = 0; i < count; i++) {
  const along = 3 * normal();
  points.data.set(
    direction.map((part) => 10 + along * part + 0.5 * normal()),
    i * width,
  );
}

const means = matmul(transpose(points), new Float64Array(count).fill(1 / count));
const centred = { ...points, data: points.data.map((value, k) => value - means[k % width]) };

const { s, vh } = svd(centred);
const first = toRows(vh)[0].map((part) => Math.abs(part).toFixed(2));
console.log(`first component: ${first.join(' ')}`);
console.log(`share of the variance: ${((s.data[0] / norm(s)) ** 2).toFixed(2)}`);
