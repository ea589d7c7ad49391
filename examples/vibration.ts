// A string of length 1, fixed at both ends, in finite elements: its lowest tones and its sag.
//
//   npx tsx examples/vibration.ts
import { eigh, solveBanded } from 'blas-ec';

const n = 199;
const h = 1 / (n + 1);
const filled = (value: number) => new Array<number>(n).fill(value);
const tridiagonal = (middle: number, beside: number) =>
  filled(0).map((_, i) => filled(0).map((_, j) => [middle, beside][Math.abs(i - j)] ?? 0));

// K v = ω² M v. The exact frequencies are π, 2π and 3π.
const [stiffness, mass] = [tridiagonal(2 / h, -1 / h), tridiagonal((4 * h) / 6, h / 6)];
const { values } = eigh(stiffness, { b: mass, indices: [0, 2], vectors: false });
console.log(`ω / π: ${values.map((value) => (Math.sqrt(value) / Math.PI).toFixed(3)).join(' ')}`);

// K u = f for an even load, from K's three diagonals. The exact sag in the middle is 1/8.
const bands = [filled(-1 / h), filled(2 / h), filled(-1 / h)];
const sag = solveBanded(bands, filled(h), { lower: 1, upper: 1 });
console.log(`sag: ${sag[(n - 1) / 2].toFixed(3)}`);
