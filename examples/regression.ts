// Fits y = 2 - 3 t + 0.5 t² to noisy data, with a standard error for each coefficient.
//
//   npx tsx examples/regression.ts
import { eye, lstsq, norm, qr, solveTriangular } from 'blas-ec';
import { normal } from './random';

const times = Array.from({ length: 200 }, (_, i) => i / 20);
const design = times.map((t) => [1, t, t * t]);
const y = times.map((t) => 2 - 3 * t + 0.5 * t * t + 0.1 * normal());

const { x: coefficients, residuals, rank } = lstsq(design, y);
const noise = residuals[0] / Math.sqrt(y.length - rank);

// The covariance is σ² (XᵀX)⁻¹ = σ² R⁻¹ R⁻ᵀ, so each error is σ times the length of a row of R⁻¹.
const errors = solveTriangular(qr(design).r, eye(3)).map((row) => noise * norm(row));

coefficients.forEach((value, k) =>
  console.log(`t^${k}: ${value.toFixed(3)} ± ${errors[k].toFixed(3)}`),
);
