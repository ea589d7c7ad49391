// Systems whose matrix is triangular or banded.
import { checkpoint } from '../backend/stop';
import { partsOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { storeNorm } from './condition';
import type { Job } from './engine/job';
import { rightHandSide, type Operation } from './engine/operation';
import { adjointOf, transposeOf } from './engine/operators';
import { reportEmptyTriangle, reportUnstableFactors } from './engine/own-reports';
import { setZero } from './engine/steps';
import { solutionOf, verifySolution } from './solve';

/** A lower triangle that is passed with no `triangle` would be taken for its diagonal. */
function checkHalf(job: Job, a: Dense): void {
  const n = a.rows;
  const isEmpty = (below: number, above: number) =>
    job.step('view_norm', 'X', 'G', n, n, below, above, a) === 0;
  // Most upper triangles show themselves at their first entry off the diagonal.
  if (job.options.triangle || n < 2 || a.data[n * partsOf(a.precision)] !== 0) return;
  if (isEmpty(-1, n) && !isEmpty(n, -1)) job.doubt(reportEmptyTriangle(job.name, n));
}

export const solveTriangular: Operation<Dense> = {
  name: 'solveTriangular',
  options: ['triangle', 'transpose', 'unitDiagonal', 'illConditioned', 'verify', 'info'],
  a: 'square',
  b: rightHandSide,
  reads: 'a',
  compute(job, a, b) {
    const { triangle, transpose, unitDiagonal } = job.options;
    const turned = transpose === 'conjugate' ? 'C' : 'T';
    const trans = transpose ? turned : 'N';
    const uplo = triangle === 'lower' ? 'L' : 'U';
    const diag = unitDiagonal ? 'U' : 'N';
    job.lapack('trtrs', uplo, trans, diag, a.rows, b.columns, a, b);
    if (!job.watchesCondition) return b;
    checkHalf(job, a);
    job.judgeCondition(1 / job.step('triangle_rcond', uplo, diag, a.rows, a), a.rows);
    return b;
  },
  verify(judge, x, a, b) {
    const { triangle = 'upper', transpose, unitDiagonal } = judge.job.options;
    const read = judge.triangle(a, triangle, unitDiagonal);
    const turned = transpose === 'conjugate' ? adjointOf(read) : transposeOf(judge.job, read);
    verifySolution(judge, transpose ? turned : read, x, b);
  },
  stack: { results: (problem) => [solutionOf(problem)] },
};

/** Either count of diagonals gives the other. */
function widthsOf({ name, options }: Job, diagonals: number): [number, number] {
  if (options.lower === undefined && options.upper === undefined && diagonals !== 1) {
    throw new TypeError(`${name}: give lower and upper, the numbers of diagonals on each side`);
  }
  const { lower = Math.max(diagonals - 1 - (options.upper ?? 0), 0) } = options;
  const { upper = Math.max(diagonals - 1 - lower, 0) } = options;
  if (lower + upper + 1 === diagonals) return [lower, upper];
  throw new RangeError(
    `${name}: with lower ${lower} and upper ${upper}, bands must have ${lower + upper + 1} rows, but has ${diagonals}`,
  );
}

/** Copies the entries that lie inside the matrix, and leaves `spare` rows of zeros above them. */
function copyBands(job: Job, bands: Dense, upper: number, spare: number): Dense {
  const { rows, columns: n, data, precision } = bands;
  const parts = partsOf(precision);
  const copy = setZero(job.matrix(spare + rows, n));
  for (let j = 0; j < n; j++) {
    if (j % 1024 === 0) checkpoint();
    const first = Math.max(upper - j, 0);
    const end = Math.min(upper - j + n, rows);
    const shift = (j + 1) * spare * parts;
    for (let k = (j * rows + first) * parts; k < (j * rows + end) * parts; k++) {
      copy.data[shift + k] = data[k];
    }
  }
  return copy;
}

export const solveBanded: Operation<Dense> = {
  name: 'solveBanded',
  options: ['lower', 'upper', 'illConditioned', 'verify', 'info'],
  a: 'matrix',
  labels: ['solveBanded: bands', 'solveBanded: b'],
  b: (bands, b) =>
    bands.columns === b.rows ? undefined : `${bands.columns} ${b.vector ? 'entries' : 'rows'}`,
  reads: 'a',
  compute(job, bands, b) {
    const [lower, upper] = widthsOf(job, bands.rows);
    // Checked apart, so that an error gives the row and column in `bands`.
    job.checkOperand(copyBands(job, bands, upper, 0), 'bands');
    // Interchanges fill in as many diagonals above as there are below.
    const factors = copyBands(job, bands, upper, lower);
    const norm = job.watchesCondition && storeNorm(job, factors);
    const n = b.rows;
    const pivots = job.integers(n);
    job.lapack('gbsv', n, lower, upper, b.columns, factors, pivots, b);
    if (!norm) return b;
    const growth = job.step('lu_growth', true, n, n, lower + upper, factors, norm);
    if (growth > 0) job.doubt(reportUnstableFactors(job.name, n, growth));
    job.judgeCondition(1 / job.step('band_rcond', n, lower, upper, factors, pivots, norm), n);
    return b;
  },
  verify(judge, x, bands, b) {
    const [below, above] = widthsOf(judge.job, bands.rows);
    verifySolution(judge, judge.matrix(bands, { form: 'B', rows: b.rows, below, above }), x, b);
  },
  stack: { results: (problem) => [solutionOf(problem)] },
};
