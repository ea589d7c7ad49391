// Systems whose matrix is triangular.
import { partsOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import type { Job } from './engine/job';
import { rightHandSide, type Operation } from './engine/operation';
import { adjointOf, transposeOf } from './engine/operators';
import { reportEmptyTriangle } from './engine/own-reports';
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
