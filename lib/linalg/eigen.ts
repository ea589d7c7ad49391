// The eigenvalues of a general matrix or pair, and the Schur form.
import { modulus } from '../blas/scalars';
import { isComplex, isSingle, precisionOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { kernel, oneByOne, type Kernel } from './engine/crossing';
import type { Job } from './engine/job';
import { sameOrder, type Operation } from './engine/operation';
import { nrm2 } from './products';

const complexOf = ({ precision }: Job) => precisionOf(isSingle(precision), true);

/** LAPACK keeps a conjugate pair of eigenvectors as the real and imaginary parts of the first. */
function unpackVectors(job: Job, packed: Dense, wi: Dense): Dense {
  const n = packed.rows;
  const vectors = job.matrix(n, n, complexOf(job));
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

/**
 * Gives complex values and vectors from a routine that is called with room for them. For a real
 * matrix it takes the values' two parts as separate arrays.
 */
function eigensystem(
  job: Job,
  n: number,
  call: (jobvr: 'N' | 'V', values: [Dense] | [Dense, Dense], right: Dense | null) => void,
): { values: Dense; vectors?: Dense } {
  const right = job.options.vectors === false ? null : job.matrix(n, n);
  const values = job.vector(n, complexOf(job));
  if (isComplex(job.precision)) {
    call(right ? 'V' : 'N', [values], right);
    return right ? { values, vectors: right } : { values };
  }
  const [wr, wi] = [job.vector(n), job.vector(n)];
  call(right ? 'V' : 'N', [wr, wi], right);
  for (let i = 0; i < n; i++) {
    values.data[2 * i] = wr.data[i];
    values.data[2 * i + 1] = wi.data[i];
  }
  return right ? { values, vectors: unpackVectors(job, right, wi) } : { values };
}

const results: Kernel['results'] = ({ n }, { vectors }) => [
  { name: 'values', shape: [n], complex: true },
  vectors === false ? undefined : { name: 'vectors', shape: [n, n], complex: true },
];

/** Turns each α into α / β, and returns which are infinite because β is 0. */
function divideValues(job: Job, { data: alpha, rows: n }: Dense, beta: Dense): number[] {
  const infinite = [];
  for (let k = 0; k < n; k++) {
    const [re, im] = [alpha[2 * k], alpha[2 * k + 1]];
    const [x, y] = isComplex(beta.precision) ? beta.data.subarray(2 * k) : [beta.data[k], 0];
    const size = modulus(x, y);
    if (size === 0 && re === 0 && im === 0)
      job.failAsSingular('a - λ b is singular for every λ', n);
    if (size === 0) infinite.push(k);
    const [cos, sin] = [x / size, y / size];
    alpha[2 * k] = size === 0 ? 0 : (re * cos + im * sin) / size;
    alpha[2 * k + 1] = size === 0 ? 0 : (im * cos - re * sin) / size;
  }
  return infinite;
}

const eigOfPair: Operation = {
  name: 'eig',
  options: [],
  a: 'square',
  b: sameOrder,
  resultsLike: 'a',
  compute(job, a, b) {
    const n = a.rows;
    const beta = job.vector(n);
    const system = eigensystem(job, n, (jobvr, alpha, right) =>
      job.lapack('ggev', 'N', jobvr, n, a, b, ...alpha, beta, null, right),
    );
    const { values, vectors } = system;
    const infinite = divideValues(job, values, beta);
    job.checkResult(values);
    for (const k of infinite) values.data[2 * k] = Infinity;
    for (let j = 0; vectors && j < n; j++) {
      const column = vectors.data.subarray(2 * n * j, 2 * n * (j + 1));
      const length = nrm2(job.precision, 2 * n, column);
      for (let k = 0; k < 2 * n; k++) column[k] /= length;
    }
    return system;
  },
  kernel: oneByOne(results),
};

export const eig: Operation = {
  name: 'eig',
  options: ['b', 'vectors', 'info'],
  a: 'square',
  compute: (job, a) =>
    eigensystem(job, a.rows, (jobvr, values, right) =>
      job.lapack('geev', 'N', jobvr, a.rows, a, ...values, null, right),
    ),
  kernel: kernel('eig', { results, job: ({ vectors }) => (vectors === false ? 'N' : 'V') }),
  variant: ({ b }) => (b ? eigOfPair : undefined),
};

export const schur: Operation = {
  name: 'schur',
  options: ['info'],
  a: 'square',
  compute(job, t) {
    const n = t.rows;
    const z = job.matrix(n, n);
    const [sorted, w] = [new Int32Array(1), job.vector(n)];
    if (isComplex(job.precision)) job.lapack('gees', 'V', 'N', null, n, t, sorted, w, z);
    else job.lapack('gees', 'V', 'N', null, n, t, sorted, w, job.vector(n), z);
    return { t, z };
  },
  kernel: oneByOne(({ n }) => [
    { name: 't', shape: [n, n] },
    { name: 'z', shape: [n, n] },
  ]),
};
