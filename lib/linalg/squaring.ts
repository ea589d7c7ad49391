// The matrix exponential by scaling and squaring: e^A = r(A / 2^s)^(2^s), where r is the Padé
// approximant of degree 13. The choice of s, and the care for triangular matrices, follow Al-Mohy and
// Higham, "A new scaling and squaring algorithm for the matrix exponential" (SIMAX 31, 2009).
import { timesPowerOfTwo } from '../blas/scalars';
import { overflowThreshold, partsOf } from '../catalog/precision';
import { createDense, type Dense } from '../matrix/dense';
import { allocate } from '../matrix/scratch';
import { addMultiple, addToDiagonal, product } from './arithmetic';
import type { Job } from './engine/job';
import { oneNorm, scaleByPowerOfTwo, setZero, step } from './engine/steps';
import { binaryExponentOf } from './magnitudes';

const DEGREE = 13;

/** r(x) = p(x) / p(-x), and these are p's coefficients. */
const PADE = [1];
for (let k = 0; k < DEGREE; k++) PADE.push((PADE[k] * (DEGREE - k)) / ((2 * DEGREE - k) * (k + 1)));

/** Where ‖Aᵏ‖^(1/k) is below this for large k, r(A) is e^A to within rounding. */
const REACH = 4.25;
/** r(x) differs from e^x by about this times x²⁷. */
const LEADING_ERROR = PADE[DEGREE] ** 2 / (2 * DEGREE + 1);

/** Beyond this, a power of two makes Inf or 0 of anything, whatever the balancing was. */
const SATURATED = 2 ** 40;

/** Gives log₂ ‖|A|ᵏ‖₁ for k = 1, 2, … in turn: the largest entry of (1, …, 1) times that power. */
function normsOfPowers(job: Job, a: Dense, magnitudes: Dense): () => number {
  const n = a.rows;
  const { precision } = magnitudes;
  job.step('store_magnitudes', n, n, a, magnitudes);
  let [sums, spare] = [0, 1].map(() => createDense(allocate, precision, n, 1));
  sums.data.fill(1);
  let logarithm = 0;
  return () => {
    step(precision, 'view_times', true, false, 'G', n, n, n, n, magnitudes, sums, spare);
    [sums, spare] = [spare, sums];
    let largest = 0;
    for (let j = 0; j < n; j++) largest = Math.max(largest, sums.data[j]);
    for (let j = 0; largest > 0 && j < n; j++) sums.data[j] /= largest;
    return (logarithm += Math.log2(largest));
  };
}

/** How many more halvings keep the error small, were no cancellation to help in A²⁷. */
function halvingsForRounding(job: Job, a: Dense): number {
  const next = normsOfPowers(job, a, job.matrix(a.rows, a.rows, job.realPrecision));
  const first = next();
  let last = first;
  for (let power = 1; power <= 2 * DEGREE; power++) last = next();
  if (last === -Infinity) return 0;
  const logError = Math.log2(LEADING_ERROR) + 53 + last - first;
  return Math.max(0, Math.ceil(logError / (2 * DEGREE)));
}

/** Divides A by 2^s, and gives s with the second, fourth and sixth powers of what is left. */
function scaleDown(job: Job, a: Dense, least: number) {
  // The first halvings only keep the powers in range.
  const room = Math.floor(Math.log2(overflowThreshold(a.precision)) / (DEGREE + 1));
  const first = Math.max(0, binaryExponentOf(a) + Math.ceil(Math.log2(a.rows)) - room);
  scaleByPowerOfTwo(a, -first);
  const a2 = product(job, a, a);
  const a4 = product(job, a2, a2);
  const powers = [a2, a4, product(job, a2, a4)];

  const [n2, n4, n6] = powers.map(oneNorm);
  const d8 = Math.min(n4 * n4, n2 * n6) ** (1 / 8);
  const growth = Math.max(d8, Math.min(n6 ** (1 / 6), (n4 * n6) ** (1 / 10)));
  let more = Math.max(0, least - first, Math.ceil(Math.log2(growth / REACH)));
  scaleByPowerOfTwo(a, -more);
  const further = halvingsForRounding(job, a);
  scaleByPowerOfTwo(a, -further);
  more += further;
  powers.forEach((power, k) => scaleByPowerOfTwo(power, -more * (2 * k + 2)));
  return { s: first + more, powers };
}

/** With p(A) = V + U, its even and odd terms, r(A) = I + 2 (V - U)⁻¹ U. */
function approximant(job: Job, a: Dense, powers: Dense[]): Dense {
  const n = a.rows;
  /** The sum of PADE[k + 2j] A^2j, for j from 0 to 6. */
  const everyOther = (k: number) => {
    const high = setZero(job.matrix(n, n));
    powers.forEach((power, j) => addMultiple(high, PADE[k + 2 * j + 8], power));
    const sum = product(job, powers[2], high);
    powers.forEach((power, j) => addMultiple(sum, PADE[k + 2 * j + 2], power));
    addToDiagonal(sum, PADE[k]);
    return sum;
  };
  const u = product(job, a, everyOther(1));
  const v = everyOther(0);
  addMultiple(v, -1, u);
  job.lapack('gesv', n, n, v, job.integers(n), u);
  scaleByPowerOfTwo(u, 1);
  addToDiagonal(u, 1);
  return u;
}

/** The diagonal of e^(B / 2^s) × 2^-exponent is known exactly, for a triangular B. */
function mendDiagonal(x: Dense, b: Dense, s: number, exponent: number): void {
  const parts = partsOf(x.precision);
  for (let k = 0; k < x.rows; k++) {
    const at = k * (x.rows + 1) * parts;
    const power = timesPowerOfTwo(b.data[at], -s);
    const isInRange = power > -708 && power < 709.7;
    const size = isInRange
      ? timesPowerOfTwo(Math.exp(power), -exponent)
      : Math.exp(power - exponent * Math.LN2);
    const angle = parts === 2 ? timesPowerOfTwo(b.data[at + 1], -s) : 0;
    x.data[at] = size * Math.cos(angle);
    if (parts === 2) x.data[at + 1] = size * Math.sin(angle);
  }
}

/** The matrix x × 2^exponent. */
export interface Power {
  x: Dense;
  exponent: number;
  /** About how many of its bits the squarings may have spoiled, at worst. */
  bitsAtRisk: number;
}

/**
 * Squares s times. The powers may rise far out of range and then fall back, so each is kept apart
 * from an exponent. A squaring can double the relative error, and multiply it by what cancels.
 */
function square(job: Job, start: Dense, s: number, triangular?: Dense): Power {
  const n = start.rows;
  const room = Math.floor((Math.log2(overflowThreshold(start.precision)) - Math.log2(n)) / 2) - 3;
  const magnitudes = job.matrix(n, n, job.realPrecision);
  let [x, spare] = [start, job.matrix(n, n)];
  let exponent = 0;
  let bitsAtRisk = s;
  for (let left = s; ; left--) {
    if (triangular && Math.abs(exponent) < SATURATED) mendDiagonal(x, triangular, left, exponent);
    if (left === 0) return { x, exponent, bitsAtRisk };
    const size = binaryExponentOf(x);
    // As near to its true scale as its square allows, so that small entries are not lost.
    const wanted = Math.min(Math.max(size + exponent, -room / 4), room);
    const shift = Number.isFinite(size) ? Math.round(wanted - size) : 0;
    scaleByPowerOfTwo(x, shift);
    exponent = Math.min(Math.max(2 * (exponent - shift), -SATURATED), SATURATED);
    [x, spare] = [product(job, x, x, { into: spare }), x];
    if (triangular) continue;
    const next = normsOfPowers(job, spare, magnitudes);
    next();
    // Terms of random sign cancel by √n, and so do the errors in them.
    const cancelled = next() - Math.log2(oneNorm(x) * Math.sqrt(n));
    if (cancelled > 0) bitsAtRisk += cancelled;
  }
}

/** e^B, with at least `least` squarings. */
export function scaleAndSquare(job: Job, b: Dense, least: number, isTriangular: boolean): Power {
  const small = job.copyOf(b);
  const { s, powers } = scaleDown(job, small, least);
  return square(job, approximant(job, small, powers), s, isTriangular ? b : undefined);
}
