// The matrix exponential by scaling and squaring: e^A = r(A / 2^s)^(2^s), where r is the Padé
// approximant of degree 13. The choice of s, and the care for triangular matrices, follow Al-Mohy and
// Higham, "A new scaling and squaring algorithm for the matrix exponential" (SIMAX 31, 2009).
import { timesPowerOfTwo } from '../blas/scalars';
import { isComplex, overflowThreshold, partsOf } from '../catalog/precision';
import { lengthOf, type Dense } from '../matrix/dense';
import { balance, unbalance } from './balance';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';
import { isFinite } from './engine/own-reports';
import { copyCorner, oneNorm, setZero } from './engine/steps';
import { binaryExponentOf, magnitude, scaleByPowerOfTwo } from './magnitudes';

const DEGREE = 13;

/** r(x) = p(x) / p(-x), and these are p's coefficients. */
const PADE = [1];
for (let k = 0; k < DEGREE; k++) PADE.push((PADE[k] * (DEGREE - k)) / ((2 * DEGREE - k) * (k + 1)));

/** Where ‖Aᵏ‖^(1/k) is below this for large k, r(A) is e^A to within rounding. */
const REACH = 4.25;
/** r(x) differs from e^x by about this times x²⁷. */
const LEADING_ERROR = PADE[DEGREE] ** 2 / (2 * DEGREE + 1);

/** As a binary exponent. */
const FAR_OUT_OF_RANGE = 4000;
/** Beyond this, a power of two makes Inf or 0 of anything, whatever the balancing was. */
const SATURATED = 2 ** 40;

function product(job: Job, x: Dense, y: Dense, target = job.matrix(x.rows, x.rows)): Dense {
  job.step('gemm', 'N', 'N', x.rows, x.rows, x.rows, 1, x, y, 0, target);
  return target;
}

function addToDiagonal({ rows, data, precision }: Dense, value: number): void {
  for (let k = 0; k < rows; k++) data[k * (rows + 1) * partsOf(precision)] += value;
}

function addMultiple(target: Dense, factor: number, { data }: Dense): void {
  for (let k = 0, length = lengthOf(target); k < length; k++) target.data[k] += factor * data[k];
}

/** How many more halvings keep the error small, were no cancellation to help in A²⁷. */
function halvingsForRounding(a: Dense): number {
  const n = a.rows;
  const complex = isComplex(a.precision);
  const sizes = Float64Array.from({ length: n * n }, (_, k) => magnitude(a.data, complex, k));
  // The 1-norm of a power of |A| is the largest entry of (1, …, 1) times that power.
  let sums = new Float64Array(n).fill(1);
  let logError = Math.log2(LEADING_ERROR / oneNorm(a)) + 53;
  for (let power = 0; power <= 2 * DEGREE; power++) {
    const previous = sums;
    sums = previous.map((_, j) => {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += previous[i] * sizes[i + j * n];
      return sum;
    });
    const largest = sums.reduce((x, y) => Math.max(x, y));
    if (largest === 0) return 0;
    logError += Math.log2(largest);
    sums = sums.map((sum) => sum / largest);
  }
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
  const further = halvingsForRounding(a);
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

/**
 * Squares s times. The powers may rise far out of range and then fall back, so each is kept as a
 * matrix times 2^exponent. Also counts the squarings that were done before the range was left.
 */
function square(job: Job, start: Dense, s: number, triangular?: Dense) {
  const n = start.rows;
  const room = Math.floor((Math.log2(overflowThreshold(start.precision)) - Math.log2(n)) / 2) - 3;
  let [x, spare] = [start, job.matrix(n, n)];
  let exponent = 0;
  let inRange = 0;
  for (let left = s; ; left--) {
    if (triangular && Math.abs(exponent) < SATURATED) mendDiagonal(x, triangular, left, exponent);
    if (left === 0) return { x, exponent, inRange };
    const size = binaryExponentOf(x);
    if (Math.abs(size + exponent) < FAR_OUT_OF_RANGE) inRange++;
    // As near to its true scale as its square allows, so that small entries are not lost.
    const wanted = Math.min(Math.max(size + exponent, -room / 4), room);
    const shift = Number.isFinite(size) ? Math.round(wanted - size) : 0;
    scaleByPowerOfTwo(x, shift);
    exponent = Math.min(Math.max(2 * (exponent - shift), -SATURATED), SATURATED);
    [x, spare] = [product(job, x, x, spare), x];
  }
}

export const expm: Operation = {
  name: 'expm',
  options: ['illConditioned', 'info'],
  a: 'square',
  compute(job, a) {
    const n = a.rows;
    job.checkOperand(a);
    if (n === 0 || !isFinite(a)) return { ...a, data: a.data.fill(NaN, 0, lengthOf(a)) };
    const balanced = balance(job, a);
    const { b, exponents, triangular } = balanced;
    // Unbalancing can make the largest entries of those that only high powers of B reach.
    const least = exponents.some((exponent) => exponent !== 0) ? Math.ceil(Math.log2(n / 4)) : 0;
    const small = copyCorner(b, job.matrix(n, n));
    const { s, powers } = scaleDown(job, small, least);
    const start = approximant(job, small, powers);
    const { x, exponent, inRange } = square(job, start, s, triangular ? b : undefined);
    const result = unbalance(job, balanced, x, exponent);
    // Each squaring can double the error.
    if (job.watchesCondition && !triangular) job.judgeCondition(2 ** inRange, n);
    return result;
  },
  stack: { results: ({ n }) => [{ shape: [n, n] }] },
};
