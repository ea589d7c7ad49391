// The Schur form of a matrix or of a pair, with some of the eigenvalues first.
import { modulus } from '../blas/scalars';
import { isComplex } from '../catalog/precision';
import type { Report } from '../checking/report';
import { elementOf, type Dense } from '../matrix/dense';
import type { ComplexNumber } from '../matrix/types';
import { jobFor, roomForValues } from './eigen';
import type { Job } from './engine/job';
import { sameOrder, type Operation } from './engine/operation';
import { adjointOf, productOf } from './engine/operators';
import type { Sort } from './engine/options';
import type { ResultForm } from './engine/stack-form';
import { maxNorm } from './engine/steps';
import { requireRegular } from './regularity';

/** Replaces A by T, and gives Z. */
export function toSchurForm(job: Job, a: Dense): Dense {
  const n = a.rows;
  const z = job.matrix(n, n);
  job.lapack('gees', 'V', 'N', null, n, a, job.integers(1), ...roomForValues(job, n), z);
  return z;
}

/** In the order of the diagonal. Of a real form's pair, the first has the positive imaginary part. */
export function eigenvaluesOf(t: Dense): ComplexNumber[] {
  const { rows: n, data } = t;
  const diagonal = Array.from({ length: n }, (_, k) => elementOf(t, k * (n + 1)));
  if (isComplex(t.precision)) return diagonal as ComplexNumber[];
  const spread = (k: number) =>
    k < 0 || k + 1 >= n
      ? 0
      : Math.sqrt(Math.abs(data[k * (n + 1) + 1])) * Math.sqrt(Math.abs(data[k * (n + 1) + n]));
  return diagonal.map((re, k) => ({ re: re as number, im: spread(k) - spread(k - 1) }));
}

/** An eigenvalue α / β, whose β is not negative. */
export interface Ratio extends ComplexNumber {
  beta?: number;
}

const REGIONS: Record<Sort, (value: Ratio) => boolean> = {
  left: ({ re, beta = 1 }) => re < 0 && beta > 0,
  right: ({ re, beta = 1 }) => re > 0 && beta > 0,
  inside: ({ re, im, beta = 1 }) => modulus(re, im) < beta,
  outside: ({ re, im, beta = 1 }) => modulus(re, im) > beta,
};

export const selectionOf = (values: Ratio[], sort: Sort) =>
  Int32Array.from(values, (value) => Number(REGIONS[sort](value)));

const counted = ({ sort }: { sort?: Sort }): ResultForm[] =>
  sort ? [{ name: 'count', shape: [], complex: false }] : [];

export const schur: Operation<{ t: Dense; z: Dense; count?: number }> = {
  name: 'schur',
  options: ['sort', 'verify', 'info'],
  a: 'square',
  compute(job, t) {
    const [n, z, { sort }] = [t.rows, toSchurForm(job, t), job.options];
    if (!sort) return { t, z };
    const [select, count] = [selectionOf(eigenvaluesOf(t), sort), job.integers(1)];
    job.lapack('trsen', 'N', 'V', select, n, t, z, ...roomForValues(job, n), count, null, null);
    return { t, z, count: count[0] };
  },
  verify(judge, result, a) {
    const [t, z] = [judge.matrix(result.t), judge.matrix(result.z)];
    judge.expectEqual('A = Z T Zᴴ', judge.matrix(a), productOf(z, t, adjointOf(z)));
    judge.expectOrthonormal('Z', z);
  },
  stack: {
    results: ({ n }, options) => [
      { name: 't', shape: [n, n] },
      { name: 'z', shape: [n, n] },
      ...counted(options),
    ],
  },
};

/** The generalized Schur form of a pair, which it replaces. Q may be left out. */
export class PairInSchurForm {
  readonly z: Dense;
  readonly beta: Dense;
  private readonly alpha: [Dense] | [Dense, Dense];

  constructor(
    private readonly job: Job,
    readonly s: Dense,
    readonly t: Dense,
    readonly q: Dense | null,
  ) {
    const n = s.rows;
    [this.z, this.alpha, this.beta] = [job.matrix(n, n), roomForValues(job, n), job.vector(n)];
    const outputs = [...this.alpha, this.beta, q, this.z] as const;
    job.lapack('gges', jobFor(q), 'V', 'N', null, n, s, t, job.integers(1), ...outputs);
  }

  get values(): Required<Ratio>[] {
    const [[first, second], { data, rows }] = [this.alpha, this.beta];
    return Array.from({ length: rows }, (_, k) =>
      second
        ? { re: first.data[k], im: second.data[k], beta: data[k] }
        : { re: first.data[2 * k], im: first.data[2 * k + 1], beta: data[2 * k] },
    );
  }

  /** Gives how many eigenvalues are selected, and a report if they could not all be moved. */
  moveFirst(select: Int32Array): { count: number; failure?: Report } {
    const { job, s, t, q, z } = this;
    const count = job.integers(1);
    const outputs = [...this.alpha, this.beta, q, z, count, null, null, null] as const;
    const failure = job.attempt('tgsen', 0, !!q, true, select, s.rows, s, t, ...outputs);
    return { count: count[0], failure };
  }
}

export const qz: Operation<Record<'s' | 't' | 'q' | 'z', Dense> & { count?: number }> = {
  name: 'qz',
  options: ['sort', 'verify', 'info'],
  a: 'square',
  b: sameOrder,
  recalls: true,
  compute(job, s, t) {
    const [q, sizes, { sort }] = [job.matrix(s.rows, s.rows), [s, t].map(maxNorm), job.options];
    const form = new PairInSchurForm(job, s, t, q);
    const { z, values } = form;
    // A singular pair has a Schur form too, but no eigenvalues to sort.
    if (!sort) return { s, t, q, z };
    const sizesOfAlpha = job.realVector(s.rows);
    values.forEach(({ re, im }, k) => (sizesOfAlpha.data[k] = modulus(re, im)));
    requireRegular(job, sizesOfAlpha, form.beta, sizes);
    const { count, failure } = form.moveFirst(selectionOf(values, sort));
    if (failure) job.fail(failure);
    return { s, t, q, z, count };
  },
  verify(judge, result, a, b) {
    const [s, t, q, z] = [result.s, result.t, result.q, result.z].map((each) => judge.matrix(each));
    judge.expectEqual('A = Q S Zᴴ', judge.matrix(a), productOf(q, s, adjointOf(z)));
    judge.expectEqual('B = Q T Zᴴ', judge.matrix(b), productOf(q, t, adjointOf(z)));
    judge.expectOrthonormal('Q', q);
    judge.expectOrthonormal('Z', z);
  },
  stack: {
    results: ({ n }, options) => [
      ...[...'stqz'].map((name) => ({ name, shape: [n, n] })),
      ...counted(options),
    ],
  },
};
