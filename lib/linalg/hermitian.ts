import { modulus } from '../blas/scalars';
import { epsilonOf, isComplex, partsOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { AsymmetryError } from './engine/errors';
import type { Job } from './engine/job';
import { maxNorm, oneNorm } from './magnitudes';

const TILE = 32;

/** Visits the lower triangle by tiles, so that the mirror images stay in the cache. */
function forEachLower(n: number, visit: (i: number, j: number) => void): void {
  for (let top = 0; top < n; top += TILE) {
    const bottom = Math.min(top + TILE, n);
    for (let j = 0; j < bottom; j++) for (let i = Math.max(top, j); i < bottom; i++) visit(i, j);
  }
}

function checkHermitian(job: Job, a: Dense, name: 'a' | 'b'): void {
  const { rows: n, data, precision } = a;
  const complex = isComplex(precision);
  let tolerance: number | undefined;
  forEachLower(n, (i, j) => {
    const here = (i + j * n) * (complex ? 2 : 1);
    const there = (j + i * n) * (complex ? 2 : 1);
    const re = data[here] - data[there];
    const im = complex ? data[here + 1] + data[there + 1] : 0;
    if (re === 0 && im === 0) return;
    if (tolerance === undefined) {
      // LAPACK reads one triangle, so an Inf or NaN in the other must be caught or carried over.
      job.checkOperand(a, name);
      tolerance = Math.sqrt(epsilonOf(precision)) * maxNorm(a);
    }
    if (tolerance < Infinity) {
      if (modulus(re, im) <= tolerance) return;
      throw new AsymmetryError(
        `${job.label}: ${name} is not ${complex ? 'Hermitian' : 'symmetric'}: ${name}[${i}][${j}] does not mirror ${name}[${j}][${i}]; the option 'triangle' reads just one half`,
      );
    }
    if (!Number.isFinite(re + im)) data[here] = NaN;
  });
}

/** Returns LAPACK's letter for the triangle to read, having checked the other unless told not to. */
export function chooseTriangle(job: Job, a: Dense, name: 'a' | 'b' = 'a'): 'U' | 'L' {
  const { triangle } = job.options;
  if (!triangle) checkHermitian(job, a, name);
  return triangle === 'upper' ? 'U' : 'L';
}

/** Makes the other triangle the conjugate transpose of this one. */
export function mirrorTriangle({ rows: n, data, precision }: Dense, uplo: 'U' | 'L'): void {
  const parts = partsOf(precision);
  forEachLower(n, (i, j) => {
    const lower = (i + j * n) * parts;
    const upper = (j + i * n) * parts;
    const from = uplo === 'L' ? lower : upper;
    const to = uplo === 'L' ? upper : lower;
    data[to] = data[from];
    if (parts === 2) data[to + 1] = i === j ? 0 : -data[from + 1];
  });
}

export function hermitianNorm(job: Job, a: Dense, uplo: 'U' | 'L'): number {
  if (job.options.triangle) mirrorTriangle(a, uplo);
  return oneNorm(a);
}
