import { isComplex, partsOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { AsymmetryError } from './engine/errors';
import type { Job } from './engine/job';
import { isFinite } from './engine/own-reports';

export function checkHermitian(job: Job, a: Dense, name: string, definite: boolean, hint = '') {
  const { rows: n, precision } = a;
  const at = job.step('find_asymmetry', definite, n, a) - 1;
  if (at < 0) return;
  // LAPACK reads one triangle, so an Inf or NaN in the other must be caught or carried over.
  job.checkOperand(a, name);
  if (!isFinite(a)) {
    a.data[at * partsOf(precision)] = NaN;
    return;
  }
  const [i, j] = [1 + (at % n), 1 + Math.floor(at / n)];
  throw new AsymmetryError(
    `${job.heading}: ${name} is not ${isComplex(precision) ? 'Hermitian' : 'symmetric'}: row ${i}, column ${j} does not mirror row ${j}, column ${i}${hint}`,
  );
}

/** Returns LAPACK's letter for the triangle to read, having checked the other unless told not to. */
export function chooseTriangle(job: Job, a: Dense, name: 'a' | 'b', definite: boolean): 'U' | 'L' {
  const { triangle } = job.options;
  if (!triangle)
    checkHermitian(job, a, name, definite, "; the option 'triangle' reads just one half");
  return triangle === 'upper' ? 'U' : 'L';
}

/** The same, for work that needs the other triangle too, such as a norm. */
export function completeTriangle(job: Job, a: Dense, definite = true): 'U' | 'L' {
  const uplo = chooseTriangle(job, a, 'a', definite);
  if (job.options.triangle) job.step('mirror', uplo, a.rows, a);
  return uplo;
}

/** Leaves L in the lower triangle. */
export function factorDefinite(job: Job, uplo: 'U' | 'L', a: Dense): void {
  job.lapack('potrf', uplo, a.rows, a);
  if (uplo === 'U') job.step('mirror', uplo, a.rows, a);
}
