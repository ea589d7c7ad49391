import { isComplex, isSingle, precisionOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { chooseTriangle } from './hermitian';
import { kernel } from './engine/crossing';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';

/** LAPACK keeps a conjugate pair of eigenvectors as the real and imaginary parts of the first. */
function unpackVectors(packed: Dense, wi: Dense, vectors: Dense): Dense {
  const n = packed.rows;
  for (let j = 0; j < n; j++) {
    const sign = Math.sign(wi.data[j]);
    const first = sign < 0 ? j - 1 : j;
    for (let i = 0; i < n; i++) {
      const at = 2 * (i + j * n);
      vectors.data[at] = packed.data[i + first * n];
      vectors.data[at + 1] = sign === 0 ? 0 : sign * packed.data[i + (first + 1) * n];
    }
  }
  return vectors;
}

function eigReal(job: Job, a: Dense, right?: Dense) {
  const n = a.rows;
  const [wr, wi] = [job.vector(n), job.vector(n)];
  job.lapack('geev', 'N', right ? 'V' : 'N', n, a, wr, wi, null, right ?? null);
  const complex = precisionOf(isSingle(a.precision), true);
  const values = job.vector(n, complex);
  for (let i = 0; i < n; i++) {
    values.data[2 * i] = wr.data[i];
    values.data[2 * i + 1] = wi.data[i];
  }
  if (!right) return { values };
  return { values, vectors: unpackVectors(right, wi, job.matrix(n, n, complex)) };
}

function eigComplex(job: Job, a: Dense, vectors?: Dense) {
  const values = job.vector(a.rows);
  job.lapack('geev', 'N', vectors ? 'V' : 'N', a.rows, a, values, null, vectors ?? null);
  return vectors ? { values, vectors } : { values };
}

/** `complex` is for the values, and for the vectors of a real matrix. */
const eigenKernel = (name: string, complex: boolean) =>
  kernel(name, {
    results: ({ n, precision }, { vectors }) => [
      { name: 'values', shape: [n], complex },
      vectors === false
        ? undefined
        : { name: 'vectors', shape: [n, n], complex: complex || isComplex(precision) },
    ],
    job: ({ vectors }) => (vectors === false ? 'N' : 'V'),
  });

export const eig: Operation = {
  name: 'eig',
  options: ['vectors', 'info'],
  a: 'square',
  compute(job, a) {
    const vectors = job.options.vectors === false ? undefined : job.matrix(a.rows, a.rows);
    return (isComplex(a.precision) ? eigComplex : eigReal)(job, a, vectors);
  },
  kernel: eigenKernel('eig', true),
};

export const eigh: Operation = {
  name: 'eigh',
  options: ['vectors', 'triangle', 'info'],
  a: 'square',
  compute(job, a) {
    const { vectors = true } = job.options;
    const uplo = chooseTriangle(job, a);
    const values = job.realVector(a.rows);
    job.lapack('syevd', vectors ? 'V' : 'N', uplo, a.rows, a, values);
    return vectors ? { values, vectors: a } : { values };
  },
  kernel: eigenKernel('eigh', false),
};
