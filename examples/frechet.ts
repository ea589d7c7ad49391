// The Fréchet distance between two Gaussians, each fitted to a sample:
//   d² = ‖μ₁ − μ₂‖² + tr(Σ₁ + Σ₂ − 2 √(Σ₁ Σ₂)).
//
//   npx tsx examples/frechet.ts
import { add, kron, matmul, norm, scale, sqrtm, trace } from 'blas-ec';
import { normal } from './random';

// The third feature is the sum of the others, so the covariances are singular. The second sample is
// the first's kind, but twice as wide and moved by 1: d² = 1 + tr Σ₁ = 5.
const count = 20_000;
const ones = new Array<number>(count).fill(1);
const samples = [1, 2].map((width) =>
  ones.map(() => {
    const [x, y] = [width * normal(), width * normal()];
    return [x + width - 1, y, x + y];
  }),
);

const [first, second] = samples.map((rows) => {
  const mean = scale(matmul(ones, rows), 1 / count);
  const centred = add(rows, kron(ones, [mean]), { scale: -1 });
  const covariance = scale(matmul(centred, centred, { transposeA: true }), 1 / (count - 1));
  return { mean, covariance };
});

const [between, within] = [second, first].map((other) => {
  // The product is not symmetric, and rounding can make its zero eigenvalue negative.
  const root = sqrtm(matmul(first.covariance, other.covariance));
  const spread = trace(first.covariance) + trace(other.covariance) - 2 * trace(root);
  return Math.sqrt(norm(add(first.mean, other.mean, { scale: -1 })) ** 2 + Math.max(spread, 0));
});
console.log(`true: ${Math.sqrt(5).toFixed(3)}\nestimated: ${between.toFixed(3)}`);
console.log(`from the first to itself: ${within.toFixed(3)}`);
