import { modulus, timesPowerOfTwo } from '../blas/scalars';
import { isComplex, isSingle } from '../catalog/precision';
import { elementOf, type Dense } from '../matrix/dense';
import { kernel, type ResultForm } from './engine/crossing';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';

/** (re + i·im) × 2^exponent, so that no partial product overflows or underflows. */
interface Scaled {
  re: number;
  im: number;
  exponent: number;
}

function scaled(re: number, im: number, exponent = 0): Scaled {
  const shift = Math.round(Math.log2(Math.max(Math.abs(re), Math.abs(im))));
  if (!Number.isFinite(shift)) return { re, im, exponent };
  const down = (part: number) => timesPowerOfTwo(part, -shift);
  return { re: down(re), im: down(im), exponent: exponent + shift };
}

/** The product of U's diagonal and the permutation's sign. Cholesky's L counts twice. */
function productOfPivots({ rows: n, data, precision }: Dense, pivots?: Int32Array): Scaled {
  const complex = isComplex(precision);
  let product = scaled(1, 0);
  for (let k = 0; k < n; k++) {
    const at = k + k * n;
    const sign = pivots && pivots[k] !== k + 1 ? -1 : 1;
    const pivot = complex ? scaled(data[2 * at], data[2 * at + 1]) : scaled(data[at], 0);
    for (let times = pivots ? 1 : 2; times > 0; times--) {
      const { re, im, exponent } = product;
      product = scaled(
        sign * (re * pivot.re - im * pivot.im),
        complex ? sign * (re * pivot.im + im * pivot.re) : 0,
        exponent + pivot.exponent,
      );
    }
  }
  return product;
}

export function determinantOf(job: Job, factors: Dense, pivots?: Int32Array) {
  const { re, im, exponent } = productOfPivots(factors, pivots);
  const result = job.vector(1);
  result.data[0] = timesPowerOfTwo(re, exponent);
  if (isComplex(job.precision)) result.data[1] = timesPowerOfTwo(im, exponent);
  job.checkResult(result, [], 'slogdet gives its logarithm');
  return elementOf(result, 0);
}

export function logDeterminantOf(job: Job, factors: Dense, pivots?: Int32Array) {
  const { re, im, exponent } = productOfPivots(factors, pivots);
  const size = modulus(re, im);
  const unit = (part: number) => (size === 0 ? 0 : part / size);
  const logAbsDet = Math.log(size) + exponent * Math.LN2;
  return {
    sign: isComplex(job.precision) ? { re: unit(re), im: unit(im) } : unit(re),
    logAbsDet: isSingle(job.precision) ? Math.fround(logAbsDet) : logAbsDet,
  };
}

type Finish = (job: Job, factors: Dense, pivots?: Int32Array) => unknown;

/** The operation on A, and on a stack of its Cholesky factors. */
function operationsOf(name: string, finish: Finish, results: ResultForm[]): [Operation, Operation] {
  const common = { name, options: ['info'], a: 'square' } as const;
  const form = { alwaysOurs: true, results: () => results } as const;
  return [
    {
      ...common,
      compute(job, a) {
        const pivots = job.pivots(a.rows);
        job.attempt('getrf', a.rows, a.rows, a, pivots);
        return finish(job, a, pivots);
      },
      // A zero pivot is no error here, but it is reported.
      kernel: kernel(name, { ...form, threshold: (_, __, { heard }) => Number(heard) }),
    },
    {
      ...common,
      compute(job, l) {
        job.checkOperand(l);
        return finish(job, l);
      },
      kernel: kernel(name, { ...form, job: () => 'F' }),
    },
  ];
}

export const [det, detOfFactors] = operationsOf('det', determinantOf, [{ shape: [] }]);
export const [slogdet, slogdetOfFactors] = operationsOf('slogdet', logDeterminantOf, [
  { name: 'sign', shape: [] },
  { name: 'logAbsDet', shape: [], complex: false },
]);
