// The eigenvalues of a general matrix or pair, and the Schur form.
import { modulus } from '../blas/scalars';
import { isComplex, isSingle, partsOf, precisionOf } from '../catalog/precision';
import { columnsOf, type Dense } from '../matrix/dense';
import { columnLengths, columnMajor, residualOfColumns } from './engine/columns';
import { checkResult } from './engine/gate';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import { sameOrder, type Operation } from './engine/operation';
import { adjointOf, entriesOf, productOf, type Operator } from './engine/operators';
import type { StackForm } from './engine/stack-form';
import { step } from './engine/steps';
import { verifyTrace, verifyTraceOfSquare } from './invariants';

export interface Eigenpairs {
  values: Dense;
  vectors?: Dense;
}

const complexOf = ({ precision }: Job) => precisionOf(isSingle(precision), true);

/**
 * Gives complex values and vectors from a routine that is called with room for them. For a real
 * matrix it takes the values' two parts as separate arrays.
 */
function eigensystem(
  job: Job,
  n: number,
  call: (jobvr: 'N' | 'V', values: [Dense] | [Dense, Dense], right: Dense | null) => void,
): Eigenpairs {
  const right = job.options.vectors === false ? null : job.matrix(n, n);
  const values = job.vector(n, complexOf(job));
  if (isComplex(job.precision)) {
    call(right ? 'V' : 'N', [values], right);
    return right ? { values, vectors: right } : { values };
  }
  const [wr, wi] = [job.vector(n), job.vector(n)];
  call(right ? 'V' : 'N', [wr, wi], right);
  const vectors = right && job.matrix(n, n, complexOf(job));
  job.step('geev_unpack', n, right ? n : 0, wr, wi, right, values, vectors);
  return vectors ? { values, vectors } : { values };
}

/** As β A v = α B v, in which an infinite value has α = 1 and β = 0. */
export function verifyEigenvectors(
  judge: Judge,
  values: Dense,
  vectors: Dense,
  a: Operator,
  b?: Operator,
) {
  const parts = partsOf(judge.job.precision);
  const given = entriesOf(judge.job, values);
  const alpha = given.map((part) => (part === Infinity ? 1 : part));
  const beta = given.map((part, k) => Number(k % parts === 0 && part !== Infinity));
  const residual = residualOfColumns(
    judge.job,
    { matrix: a, columns: vectors, values: beta },
    { matrix: b, columns: vectors, values: alpha },
  );
  judge.expectZeroColumns(b ? 'A v = λ B v' : 'A v = λ v', residual);
}

function verifyUnitLengths(judge: Judge, vectors: Dense): void {
  for (const length of columnLengths(judge.job, columnMajor(judge.job, vectors))) {
    judge.expectSmall('each eigenvector has length 1', Math.abs(length - 1));
  }
}

function verifyPair(real: Judge, { values, vectors }: Eigenpairs, a: Dense, b: Dense): void {
  const judge = real.inComplex();
  verifyEigenvectors(judge, values, vectors as Dense, judge.matrix(a), judge.matrix(b));
  verifyUnitLengths(judge, vectors as Dense);
}

const results: StackForm['results'] = ({ n }, { vectors }) => [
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

const eigOfPair: Operation<Eigenpairs> = {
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
    // Only a β of 0 may give an infinite value, and those are still to be put in.
    checkResult(job, values);
    values.unbounded = true;
    for (const k of infinite) values.data[2 * k] = Infinity;
    for (let j = 0; vectors && j < n; j++) {
      const column = vectors.data.subarray(2 * n * j, 2 * n * (j + 1));
      const length = step(vectors.precision, 'norm_of', 'F', n, 1, columnsOf(vectors, j, j + 1));
      for (let k = 0; k < 2 * n; k++) column[k] /= length;
    }
    return system;
  },
  stack: { results },
};

export const eig: Operation<Eigenpairs> = {
  name: 'eig',
  options: ['b', 'vectors', 'verify', 'info'],
  a: 'square',
  compute: (job, a) =>
    eigensystem(job, a.rows, (jobvr, values, right) =>
      job.lapack('geev', 'N', jobvr, a.rows, a, ...values, null, right),
    ),
  verify(real, { values, vectors }, given) {
    const judge = real.inComplex();
    const a = (vectors ? judge : real).matrix(given);
    verifyTrace(judge, values, given, a);
    if (!vectors) return verifyTraceOfSquare(judge, values, given, a);
    verifyEigenvectors(judge, values, vectors, a);
    verifyUnitLengths(judge, vectors);
  },
  stack: { results, planned: true },
  variant({ b, vectors }) {
    if (!b) return undefined;
    return vectors === false ? eigOfPair : { ...eigOfPair, verify: verifyPair };
  },
};

/** Replaces A by T, and gives Z. */
export function toSchurForm(job: Job, a: Dense): Dense {
  const n = a.rows;
  const z = job.matrix(n, n);
  const [sorted, w] = [new Int32Array(1), job.vector(n)];
  if (isComplex(job.precision)) job.lapack('gees', 'V', 'N', null, n, a, sorted, w, z);
  else job.lapack('gees', 'V', 'N', null, n, a, sorted, w, job.vector(n), z);
  return z;
}

export const schur: Operation<{ t: Dense; z: Dense }> = {
  name: 'schur',
  options: ['verify', 'info'],
  a: 'square',
  compute(job, t) {
    return { t, z: toSchurForm(job, t) };
  },
  verify(judge, result, a) {
    const [t, z] = [judge.matrix(result.t), judge.matrix(result.z)];
    judge.expectEqual('A = Z T Zᴴ', judge.matrix(a), productOf(z, t, adjointOf(z)));
    judge.expectOrthonormal('Z', z);
  },
  stack: {
    results: ({ n }) => [
      { name: 't', shape: [n, n] },
      { name: 'z', shape: [n, n] },
    ],
  },
};
