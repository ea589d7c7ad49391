// Least squares for columns of very different sizes, by QR of A with each scaled to one size.
import { isComplex, overflowThreshold } from '../catalog/precision';
import { lengthOf, type Dense } from '../matrix/dense';
import type { Job } from './engine/job';
import { columnExponents, copyCorner, scaleLines, setZero } from './engine/steps';
import { magnitude } from './magnitudes';
import { cutoffOf } from './rank';
import { singularValuesOf } from './svd';

const negated = (exponents: Int32Array) => exponents.map((exponent) => -exponent);

function hasFullRank(job: Job, factors: Dense): boolean {
  const { rows: m, columns: n, data, precision } = factors;
  for (let k = 0; k < n; k++) {
    if (magnitude(data, isComplex(precision), k * (m + 1)) === 0) return false;
  }
  if (job.options.rcond !== undefined) return true;
  const { data: s } = singularValuesOf(job, copyCorner(factors, setZero(job.matrix(n, n)), 'U'));
  return s[n - 1] > cutoffOf(job.options, precision, m, n) * s[0];
}

/** Destroys B. */
function solveFactored(job: Job, factors: Dense, tau: Dense, b: Dense): Dense {
  const { rows: m, columns: n } = factors;
  job.lapack('ormqr', 'L', isComplex(job.precision) ? 'C' : 'T', m, b.columns, n, factors, tau, b);
  job.lapack('trtrs', 'U', 'N', 'N', n, b.columns, factors, b);
  return copyCorner(b, job.matrix(n, b.columns));
}

/** Undefined unless x is unique, since the scaling would change which x is the shortest. */
export function fitEvenly(job: Job, given: Dense, b: Dense): Dense | undefined {
  const { rows: m, columns: n } = given;
  const ofA = negated(columnExponents(given));
  const a = scaleLines(job.copyOf(given), undefined, ofA);
  const [factors, tau] = [job.copyOf(a), job.vector(n)];
  job.lapack('geqrf', m, n, factors, tau);
  if (!hasFullRank(job, factors)) return undefined;

  // This x has the size of b times the new condition number, which must not overflow.
  const most = Math.log2(overflowThreshold(job.precision)) / 2;
  const ofB = columnExponents(b).map((exponent) => (Math.abs(exponent) > most ? exponent : 0));
  const residual = scaleLines(job.copyOf(b), undefined, negated(ofB));
  const x = solveFactored(job, factors, tau, job.copyOf(residual));
  // One step of refinement costs little, and often gains a digit.
  job.step('gemm', 'N', 'N', m, b.columns, n, -1, a, x, 1, residual);
  const correction = solveFactored(job, factors, tau, residual);
  for (let k = 0, length = lengthOf(x); k < length; k++) x.data[k] += correction.data[k];
  return { ...scaleLines(x, ofA, ofB), vector: b.vector };
}
