// Systems whose matrix is triangular or banded.
import { partsOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import type { Job } from './engine/job';
import { rightHandSide, type Operation } from './engine/operation';
import { setZero } from './engine/steps';
import { solutionOf } from './solve';

export const solveTriangular: Operation = {
  name: 'solveTriangular',
  options: ['triangle', 'transpose', 'unitDiagonal', 'info'],
  a: 'square',
  b: rightHandSide,
  reads: 'a',
  compute(job, a, b) {
    const { triangle, transpose, unitDiagonal } = job.options;
    const turned = transpose === 'conjugate' ? 'C' : 'T';
    const trans = transpose ? turned : 'N';
    const uplo = triangle === 'lower' ? 'L' : 'U';
    job.lapack('trtrs', uplo, trans, unitDiagonal ? 'U' : 'N', a.rows, b.columns, a, b);
    return b;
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
    const [first, end] = [Math.max(upper - j, 0), Math.min(upper - j + n, rows)];
    const shift = (j + 1) * spare * parts;
    for (let k = (j * rows + first) * parts; k < (j * rows + end) * parts; k++) {
      copy.data[shift + k] = data[k];
    }
  }
  return copy;
}

export const solveBanded: Operation = {
  name: 'solveBanded',
  options: ['lower', 'upper', 'info'],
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
    job.lapack('gbsv', b.rows, lower, upper, b.columns, factors, job.integers(b.rows), b);
    return b;
  },
  stack: { results: (problem) => [solutionOf(problem)] },
};
