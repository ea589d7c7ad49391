// A linear-quadratic regulator for a cart on a plane, checked by Lyapunov's equation.
//
//   npx tsx examples/lqr.ts
import { add, block, diag, eig, eye, matmul, norm, solve } from 'blas-ec';
import { solveLyapunov, solveRiccati, transpose, zeros } from 'blas-ec';

// x' = A x + B u, where the state is two positions and two speeds, and the inputs are forces.
const a = block([[zeros(2, 2), eye(2)], [zeros(2, 4)]]);
const b = block([[zeros(2, 2)], [eye(2)]]);

// The cost is the integral of xᵀ Q x + uᵀ R u. The feedback u = −K x makes it least.
const [q, r] = [diag([1, 16, 1, 20]), diag([1, 4])];
const x = solveRiccati(a, b, q, r);
const k = solve(r, matmul(b, x, { transposeA: true }));
console.log(
  `gain: ${[k[0][0], k[1][1], k[0][2], k[1][3]].map((gain) => gain.toFixed(3)).join(' ')}`,
);

const loop = add(a, matmul(b, k), { scale: -1 });
const { values: poles } = eig(loop, { vectors: false });
console.log(`slowest pole: ${Math.max(...poles.map(({ re }) => re)).toFixed(3)}`);

// Any stable feedback costs x₀ᵀ P x₀, where P solves Lyapunov's equation. For the best one, P is X.
const running = add(q, matmul(k, matmul(r, k), { transposeA: true }));
const p = solveLyapunov(transpose(loop), running);
console.log(`‖P − X‖ is below 1e-12: ${norm(add(p, x, { scale: -1 })) < 1e-12}`);
