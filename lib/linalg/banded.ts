// Systems whose matrix is banded. The caller's rows are the diagonals, each entry in its own column.
import { transpose } from '../blas/transpose';
import { isComplex, overflowThreshold, partsOf } from '../catalog/precision';
import { ld, type Dense } from '../matrix/dense';
import { storeNorm } from './condition';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';
import { isFinite, reportUnstableFactors } from './engine/own-reports';
import { setZero } from './engine/steps';
import { solutionOf, verifySolution } from './solve';

type Widths = [lower: number, upper: number];

/** Either count of diagonals gives the other. A definite matrix is given by one half. */
function widthsOf({ name, options }: Job, diagonals: number): Widths {
  const { positiveDefinite } = options;
  if (options.lower === undefined && options.upper === undefined && diagonals !== 1) {
    const wanted = positiveDefinite
      ? 'lower or upper, the number of diagonals beside the main one in the half that bands holds'
      : 'lower and upper, the numbers of diagonals on each side';
    throw new TypeError(`${name}: give ${wanted}`);
  }
  if (positiveDefinite && options.lower && options.upper) {
    throw new RangeError(`${name}: with positiveDefinite, give lower or upper, not both`);
  }
  const rest = (given: number) => (positiveDefinite ? 0 : Math.max(diagonals - 1 - given, 0));
  const { lower = rest(options.upper ?? 0) } = options;
  const { upper = rest(lower) } = options;
  if (lower + upper + 1 === diagonals) return [lower, upper];
  throw new RangeError(
    `${name}: with lower ${lower} and upper ${upper}, bands must have ${lower + upper + 1} rows, but has ${diagonals}`,
  );
}

/** In LAPACK's band storage, below `spare` rows. What lies outside the matrix is zero. */
function copyBands(job: Job, bands: Dense, upper: number, spare = 0): Dense {
  const { rows, columns: n, precision } = bands;
  const parts = partsOf(precision);
  const copy = job.matrix(spare + rows, n);
  if (spare > 0) setZero(copy);
  transpose(
    precision,
    n,
    rows,
    bands.data,
    ld(bands),
    copy.data.subarray(spare * parts),
    copy.rows,
  );
  const clear = (j: number, first: number, end: number) => {
    const top = j * copy.rows + spare;
    copy.data.fill(0, (top + first) * parts, (top + end) * parts);
  };
  for (let j = 0; j < Math.min(n, upper); j++) clear(j, 0, upper - j);
  for (let j = Math.max(0, upper + n - rows + 1); j < n; j++) clear(j, upper + n - j, rows);
  return copy;
}

/** Looks at copies, but an error gives the row and column in `bands`. */
function checkBands(job: Job, bands: Dense, upper: number, copies: Dense[]): void {
  if (job.options.check === false || copies.every(isFinite)) return;
  job.checkOperand(copyBands(job, bands, upper), 'bands');
}

/** The entries that a row of `bands` has inside the matrix, where the diagonal is row `main`. */
function diagonalOf(job: Job, bands: Dense, row: number, main: number) {
  const n = bands.columns;
  const start = (row * n + Math.max(0, main - row)) * partsOf(bands.precision);
  const [rows, data] = [Math.max(0, n - Math.abs(main - row)), bands.data.subarray(start)];
  return job.copyOf({ ...bands, rows, columns: 1, rowMajor: false, data });
}

function solveGeneral(job: Job, bands: Dense, [lower, upper]: Widths, x: Dense): void {
  // Interchanges fill in as many diagonals above as there are below.
  const factors = copyBands(job, bands, upper, lower);
  checkBands(job, bands, upper, [factors]);
  const norm = job.watchesCondition && storeNorm(job, factors);
  const n = x.rows;
  const pivots = job.integers(n);
  job.lapack('gbsv', n, lower, upper, x.columns, factors, pivots, x);
  if (!norm) return;
  const growth = job.step('lu_growth', true, n, n, lower + upper, factors, norm);
  if (growth > 0) job.doubt(reportUnstableFactors(job.name, n, growth));
  job.judgeCondition(1 / job.step('band_rcond', n, lower, upper, factors, pivots, norm), n);
}

function solveTridiagonal(job: Job, bands: Dense, x: Dense): void {
  const n = x.rows;
  const [du, d, dl] = [0, 1, 2].map((row) => diagonalOf(job, bands, row, 1));
  const rcond = job.watchesCondition ? job.step('tridiagonal_rcond', n, dl, d, du) : NaN;
  if (Number.isNaN(rcond)) checkBands(job, bands, 1, [du, d, dl]);
  job.lapack('gtsv', n, x.columns, dl, d, du, x);
  job.judgeCondition(1 / rcond, n);
}

/** No less than ‖A‖₁, and at most about twice as much. */
function normOfHalf(job: Job, half: Dense): Dense {
  const norm = storeNorm(job, half);
  norm.data[0] = Math.min(2 * norm.data[0], overflowThreshold(job.precision));
  return norm;
}

function solveDefinite(job: Job, bands: Dense, [lower, upper]: Widths, x: Dense): void {
  const [n, uplo] = [x.rows, upper > 0 ? 'U' : 'L'] as const;
  const factor = copyBands(job, bands, upper);
  // The imaginary parts of the diagonal are not read.
  for (let j = 0; isComplex(job.precision) && j < n; j++)
    factor.data[2 * (upper + j * factor.rows) + 1] = 0;
  job.checkOperand(factor, 'bands');
  const norm = job.watchesCondition && normOfHalf(job, factor);
  job.lapack('pbsv', uplo, n, lower + upper, x.columns, factor, x);
  if (!norm) return;
  job.judgeCondition(1 / job.step('definite_band_rcond', uplo, n, lower + upper, factor, norm), n);
}

export const solveBanded: Operation<Dense> = {
  name: 'solveBanded',
  options: ['lower', 'upper', 'positiveDefinite', 'illConditioned', 'verify', 'info'],
  names: ['bands', 'b'],
  a: 'matrix',
  b: (bands, b) =>
    bands.columns === b.rows ? undefined : `${bands.columns} ${b.vector ? 'entries' : 'rows'}`,
  reads: 'all',
  rowMajor: true,
  compute(job, bands, b) {
    const widths = widthsOf(job, bands.rows);
    const x = job.copyOf(b);
    if (job.options.positiveDefinite) solveDefinite(job, bands, widths, x);
    else if (widths.every((width) => width === 1)) solveTridiagonal(job, bands, x);
    else solveGeneral(job, bands, widths, x);
    return x;
  },
  verify(judge, x, bands, b) {
    const [below, above] = widthsOf(judge.job, bands.rows);
    const form = judge.job.options.positiveDefinite ? 'P' : 'B';
    verifySolution(judge, judge.matrix(bands, { form, rows: b.rows, below, above }), x, b);
  },
  stack: { results: (problem) => [solutionOf(problem)] },
};
