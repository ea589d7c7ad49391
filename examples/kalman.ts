// A Kalman filter finds the speed of a cart, 1.5, from noisy readings of its position.
//
//   npx tsx examples/kalman.ts
import { add, diag, expm, eye, matmul, solve, transpose } from 'blas-ec';
import { normal } from './random';

const dt = 0.1;
// The state is position and speed, and one step of x' = A x multiplies it by e^(A dt).
const step = expm([
  [0, dt],
  [0, 0],
]);
const sensor = [[1, 0]];
const [processNoise, sensorNoise] = [diag([1e-6, 1e-6]), [[0.25]]];

let state = [0, 0];
let covariance = diag([100, 100]);
for (let k = 1; k <= 300; k++) {
  state = matmul(step, state);
  covariance = add(matmul(matmul(step, covariance), transpose(step)), processNoise);

  const reading = [1.5 * k * dt + 0.5 * normal()];
  const surprise = add(reading, matmul(sensor, state), { scale: -1 });
  const seen = matmul(sensor, covariance);
  const spread = add(matmul(seen, transpose(sensor)), sensorNoise);
  const gain = transpose(solve(spread, seen, { positiveDefinite: true }));
  state = add(state, matmul(gain, surprise));
  covariance = matmul(add(eye(2), matmul(gain, sensor), { scale: -1 }), covariance);
}

console.log(`speed: ${state[1].toFixed(3)} ± ${Math.sqrt(covariance[1][1]).toFixed(3)}`);
