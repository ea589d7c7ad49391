// A pencil A - λ B may be singular for every λ, and then has no eigenvalues to speak of. Its Schur
// form has a pair (α, β) of zeros, which rounding leaves merely small.
import { epsilonOf, isComplex } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { addMultiple, adjoint } from './arithmetic';
import type { Job } from './engine/job';
import { columnExponents, oneNorm, scaleLines } from './engine/steps';
import { bringNearOne, magnitude } from './magnitudes';

/** Values of λ that are as unlikely as any to be eigenvalues. */
const TRIALS = [0.7548776662466927, -1.324717957244746];

/** Brings the largest entry of each column of the two matrices near 1. */
function evenColumns(pencil: Dense[]): void {
  const [ofA, ofB] = pencil.map(columnExponents);
  const exponents = ofA.map((exponent, j) => -Math.max(exponent, ofB[j]));
  for (const matrix of pencil) scaleLines(matrix, undefined, exponents);
}

/** An estimate of 1 / (`size` ‖A⁻¹‖₁), which says how near A is to singular. It destroys A. */
export function distanceToSingular(job: Job, a: Dense, size: number): number {
  const [n, rcond] = [a.rows, job.realVector(1)];
  if (job.step('getrf', n, n, a, job.integers(n)) !== 0) return 0;
  job.step('gecon', '1', n, a, size, rcond);
  return rcond.data[0];
}

/** Whatever the scales of its rows and columns, which alone could make a pair small. */
function isSingular(job: Job, given: readonly Dense[]): boolean {
  const copies = given.map((matrix) => job.copyOf(matrix));
  copies.forEach(bringNearOne);
  evenColumns(copies);
  const [a, b] = copies.map((matrix) => adjoint(job, matrix));
  evenColumns([a, b]);
  const size = oneNorm(a) + oneNorm(b);
  return TRIALS.every(
    (value) =>
      distanceToSingular(job, addMultiple(job.copyOf(a), -value, b), size) <
      4 * epsilonOf(job.precision),
  );
}

/** `sizes` has the largest entries of A and B, and the job can recall them. */
export function requireRegular(job: Job, alpha: Dense, beta: Dense, sizes: number[]): void {
  const n = alpha.rows;
  const shareOf = ({ data, precision }: Dense, k: number, size: number) =>
    size === 0 ? 0 : magnitude(data, isComplex(precision), k) / size;
  let least = Infinity;
  let vanishes = false;
  for (let k = 0; k < n; k++) {
    least = Math.min(least, Math.max(shareOf(alpha, k, sizes[0]), shareOf(beta, k, sizes[1])));
    vanishes ||= shareOf(alpha, k, 1) === 0 && shareOf(beta, k, 1) === 0;
  }
  const epsilon = epsilonOf(job.precision);
  if (!(least <= Math.sqrt(epsilon))) return;
  const given = job.recall();
  if (vanishes || (given ? isSingular(job, given) : least <= n * epsilon)) {
    job.failAsSingular('a - λ b is singular for every λ', n);
  }
}
