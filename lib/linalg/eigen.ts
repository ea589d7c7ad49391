// The eigenvalues of a general matrix or pair.
import { modulus } from '../blas/scalars';
import { isComplex, partsOf } from '../catalog/precision';
import { columnsOf, type Dense } from '../matrix/dense';
import { adjoint } from './arithmetic';
import { columnLengths, columnMajor, residualOfColumns } from './engine/columns';
import { checkResult } from './engine/gate';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import { sameOrder, type Operation } from './engine/operation';
import { adjointOf, entriesOf, type Operator } from './engine/operators';
import type { StackForm } from './engine/stack-form';
import { maxNorm, step } from './engine/steps';
import { verifyTrace, verifyTraceOfSquare } from './invariants';
import { requireRegular } from './regularity';

export interface Eigenpairs {
  values: Dense;
  vectors?: Dense;
  leftVectors?: Dense;
}

/** For a real matrix, a routine takes the two parts of the values as separate arrays. */
export function roomForValues(job: Job, n: number): [Dense] | [Dense, Dense] {
  return isComplex(job.precision) ? [job.vector(n)] : [job.vector(n), job.vector(n)];
}

export const jobFor = (vectors: Dense | null) => (vectors ? 'V' : 'N');

/** Gives complex values and vectors from a routine that is called with room for them. */
function eigensystem(
  job: Job,
  n: number,
  call: (values: [Dense] | [Dense, Dense], left: Dense | null, right: Dense | null) => void,
): Eigenpairs {
  const left = job.options.left ? job.matrix(n, n) : null;
  const right = job.options.vectors === false ? null : job.matrix(n, n);
  const found = roomForValues(job, n);
  call(found, left, right);
  const { precision } = job.inComplex();
  const values = found.length === 1 ? found[0] : job.vector(n, precision);
  const unpack = (columns: Dense | null) => {
    if (found.length === 1) return columns;
    const vectors = columns && job.matrix(n, n, precision);
    job.step('geev_unpack', n, columns ? n : 0, ...found, columns, values, vectors);
    return vectors;
  };
  const [vectors, leftVectors] = [unpack(right), left && unpack(left)];
  return { values, ...(vectors && { vectors }), ...(leftVectors && { leftVectors }) };
}

/** As β A v = α B v, in which an infinite value has α = 1 and β = 0. */
export function verifyEigenvectors(
  judge: Judge,
  values: Dense,
  vectors: Dense,
  a: Operator,
  b?: Operator,
  claim = b ? 'A v = λ B v' : 'A v = λ v',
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
  judge.expectZeroColumns(claim, residual);
}

function verifyUnitLengths(judge: Judge, vectors: Dense): void {
  for (const length of columnLengths(judge.job, columnMajor(judge.job, vectors))) {
    judge.expectSmall('each eigenvector has length 1', Math.abs(length - 1));
  }
}

/** The left vectors are the right ones of the adjoints, for the conjugate values. */
function verifyVectors(judge: Judge, found: Eigenpairs, a: Operator, b?: Operator): void {
  const { values, vectors, leftVectors } = found;
  if (vectors) verifyEigenvectors(judge, values, vectors, a, b);
  if (leftVectors) {
    const conjugates = adjoint(judge.job, { ...values, rows: 1, columns: values.rows });
    const claim = b ? 'yᴴ A = λ yᴴ B' : 'yᴴ A = λ yᴴ';
    verifyEigenvectors(judge, conjugates, leftVectors, adjointOf(a), b && adjointOf(b), claim);
  }
  for (const each of [vectors, leftVectors]) if (each) verifyUnitLengths(judge, each);
}

function verifyPair(real: Judge, found: Eigenpairs, a: Dense, b: Dense): void {
  const judge = real.inComplex();
  verifyVectors(judge, found, judge.matrix(a), judge.matrix(b));
}

const results: StackForm['results'] = ({ n }, { vectors, left }) => [
  { name: 'values', shape: [n], complex: true },
  vectors === false ? undefined : { name: 'vectors', shape: [n, n], complex: true },
  ...(left ? [{ name: 'leftVectors', shape: [n, n], complex: true }] : []),
];

/** Turns each α into α / β, and returns which are infinite because β is 0. */
function divideValues({ data: alpha, rows: n }: Dense, beta: Dense): number[] {
  const infinite = [];
  for (let k = 0; k < n; k++) {
    const [re, im] = [alpha[2 * k], alpha[2 * k + 1]];
    const [x, y] = isComplex(beta.precision) ? beta.data.subarray(2 * k) : [beta.data[k], 0];
    const size = modulus(x, y);
    if (size === 0) infinite.push(k);
    const [cos, sin] = [x / size, y / size];
    alpha[2 * k] = size === 0 ? 0 : (re * cos + im * sin) / size;
    alpha[2 * k + 1] = size === 0 ? 0 : (im * cos - re * sin) / size;
  }
  return infinite;
}

function normalizeColumns(vectors: Dense): void {
  const { rows: n, precision, data } = vectors;
  for (let j = 0; j < n; j++) {
    const length = step(precision, 'norm_of', 'F', n, 1, columnsOf(vectors, j, j + 1));
    for (let k = 2 * n * j; k < 2 * n * (j + 1); k++) data[k] /= length;
  }
}

const eigOfPair: Operation<Eigenpairs> = {
  name: 'eig',
  options: [],
  a: 'square',
  b: sameOrder,
  resultsLike: 'a',
  recalls: true,
  compute(job, a, b) {
    const n = a.rows;
    const [beta, sizes] = [job.vector(n), [maxNorm(a), maxNorm(b)]];
    const system = eigensystem(job, n, (alpha, left, right) =>
      job.lapack('ggev', jobFor(left), jobFor(right), n, a, b, ...alpha, beta, left, right),
    );
    const { values, vectors, leftVectors } = system;
    requireRegular(job, values, beta, sizes);
    const infinite = divideValues(values, beta);
    // Only a β of 0 may give an infinite value, and those are still to be put in.
    checkResult(job, values);
    values.unbounded = true;
    for (const k of infinite) values.data[2 * k] = Infinity;
    for (const each of [vectors, leftVectors]) if (each) normalizeColumns(each);
    return system;
  },
  stack: { results },
};

export const eig: Operation<Eigenpairs> = {
  name: 'eig',
  options: ['b', 'vectors', 'left', 'verify', 'info'],
  a: 'square',
  compute: (job, a) =>
    eigensystem(job, a.rows, (values, left, right) =>
      job.lapack('geev', jobFor(left), jobFor(right), a.rows, a, ...values, left, right),
    ),
  verify(real, found, given) {
    const judge = real.inComplex();
    const hasVectors = found.vectors ?? found.leftVectors;
    const a = (hasVectors ? judge : real).matrix(given);
    verifyTrace(judge, found.values, given, a);
    if (hasVectors) verifyVectors(judge, found, a);
    else verifyTraceOfSquare(judge, found.values, given, a);
  },
  stack: { results, planned: true },
  variant({ b, vectors, left }) {
    if (!b) return left ? { ...eig, stack: { results } } : undefined;
    return vectors === false && !left ? eigOfPair : { ...eigOfPair, verify: verifyPair };
  },
};
