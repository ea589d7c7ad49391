// The eigenvalues of a symmetric or Hermitian tridiagonal matrix, given by its two diagonals.
import { modulus } from '../blas/scalars';
import { isComplex, partsOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { describeShape, type Operand } from '../matrix/operand';
import { spoiled } from './arithmetic';
import { verifyEigenvectors, type Eigenpairs } from './eigen';
import { AsymmetryError } from './engine/errors';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import { mismatch, type Operation } from './engine/operation';
import { setZero } from './engine/steps';
import { verifyLengthAndOrder } from './invariants';
import { magnitude } from './magnitudes';
import { byRanks, checkIndices, findSubset, roundedDown } from './subset';

function checkShapes([d, e]: readonly Operand[]): void {
  for (const each of [d, e]) {
    if (each.vector) continue;
    throw new RangeError(`${each.label} must be a vector, but is ${describeShape(each)}`);
  }
  const length = Math.max(0, d.rows - 1);
  if (e.rows !== length) throw mismatch([d], e, `${length} entries`);
}

function noPairs(job: Job, n: number, count = 0): Eigenpairs {
  const values = spoiled(job.realVector(count));
  if (job.options.vectors === false) return { values };
  return { values, vectors: spoiled(job.matrix(n, count)) };
}

/** An interval is counted first, so that there is room only for the vectors in it. */
function solveReal(job: Job, d: Dense, e: Dense): Eigenpairs {
  const n = d.rows;
  const { indices = [0, n - 1], interval } = job.options;
  const ranks = Int32Array.of(indices[0], indices[1] + 1);
  const [low, high] = (interval ?? []).map((bound) => roundedDown(bound, job.precision));
  if (interval && n > 0) job.step('spectrum_ranks', n, d, e, low, high, ranks);
  if (ranks[0] === ranks[1]) return noPairs(job, n);
  const found = findSubset(job, n, byRanks(ranks[0], ranks[1]), (jobz, range, ...rest) =>
    job.lapack('stevx', jobz, range, n, d, e, ...rest),
  );
  // Counting and computing round differently, so a value may have strayed just out of the interval.
  const { data, rows } = found.values;
  for (let k = 0; interval && k < rows; k++) data[k] = Math.max(low, Math.min(data[k], high));
  return found;
}

/** T = P S Pᴴ for a real S, where the diagonal P has the running product of the phases of e. */
function solveComplex(job: Job, d: Dense, e: Dense): Eigenpairs {
  const n = d.rows;
  for (let k = 0; k < n; k++) {
    if (d.data[2 * k + 1] === 0) continue;
    throw new AsymmetryError(
      `${job.heading}: the matrix is not Hermitian: d is not real at row ${k + 1}`,
    );
  }
  const real = job.inPrecision(job.realPrecision);
  const sizes = real.vector(e.rows);
  for (let k = 0; k < e.rows; k++) sizes.data[k] = magnitude(e.data, true, k);
  const { values, vectors: given } = solveReal(real, real.copyOf(d), sizes);
  if (!given) return { values };

  const vectors = job.matrix(n, given.columns);
  for (let i = 0, [re, im] = [1, 0]; i < n; i++) {
    for (let k = i; k < n * given.columns; k += n) {
      vectors.data[2 * k] = re * given.data[k];
      vectors.data[2 * k + 1] = im * given.data[k];
    }
    const larger = i < e.rows ? Math.max(Math.abs(e.data[2 * i]), Math.abs(e.data[2 * i + 1])) : 0;
    if (larger === 0) continue;
    const [x, y] = [e.data[2 * i] / larger, e.data[2 * i + 1] / larger];
    [re, im] = [re * x - im * y, re * y + im * x];
    const size = modulus(re, im);
    [re, im] = [re / size, im / size];
  }
  return { values, vectors };
}

function verify(judge: Judge, { values, vectors }: Eigenpairs, d: Dense, e: Dense): void {
  const [n, parts] = [d.rows, partsOf(d.precision)];
  const half = setZero(judge.job.matrix(2, n));
  for (const [row, { data, rows }] of [d, e].entries()) {
    for (let k = 0; k < rows * parts; k++)
      half.data[(2 * Math.floor(k / parts) + row) * parts + (k % parts)] = data[k];
  }
  const t = judge.matrix(half, { form: 'P', rows: n, below: 1, above: 0 });
  if (values.rows === n) verifyLengthAndOrder(judge, values, 1, t);
  if (!vectors || vectors.columns === 0) return;
  verifyEigenvectors(judge, values, vectors, t);
  judge.expectOrthonormal('V', judge.matrix(vectors));
}

export const eighTridiagonal: Operation<Eigenpairs> = {
  name: 'eighTridiagonal',
  options: ['indices', 'interval', 'vectors', 'verify'],
  names: ['d', 'e'],
  a: 'matrix or vector',
  checkShapes,
  compute(job, d, e) {
    const { indices } = job.options;
    checkIndices(job.name, job.options, d.rows);
    if (!job.admits({ d, e }))
      return noPairs(job, d.rows, indices ? indices[1] - indices[0] + 1 : d.rows);
    return isComplex(job.precision) ? solveComplex(job, d, e) : solveReal(job, d, e);
  },
  verify,
  variant: ({ vectors, indices, interval }) =>
    vectors === false && (indices ?? interval)
      ? { ...eighTridiagonal, verify: undefined }
      : undefined,
};
