// The small change of linear algebra: what would otherwise be a loop in every program.
import { isComplex, partsOf } from '../catalog/precision';
import { lengthOf, transposed, type Dense } from '../matrix/dense';
import { describeShape } from '../matrix/operand';
import type { ComplexNumber } from '../matrix/types';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';
import { setZero } from './engine/steps';

export const transpose: Operation = {
  name: 'transpose',
  options: ['conjugate', 'info'],
  a: 'matrix',
  reads: 'a',
  compute(job, a) {
    job.checkOperand(a);
    return transposed(a, job.matrix(a.columns, a.rows), job.options.conjugate === true);
  },
  stack: { results: ({ m, n }) => [{ shape: [n, m] }] },
};

export const diag: Operation = {
  name: 'diag',
  options: [],
  a: 'matrix or vector',
  reads: 'a',
  compute(job, a) {
    job.checkOperand(a);
    const parts = partsOf(a.precision);
    const length = a.vector ? a.rows : Math.min(a.rows, a.columns);
    const result = a.vector ? setZero(job.matrix(length, length)) : job.vector(length);
    const [from, to] = a.vector ? [1, length + 1] : [a.rows + 1, 1];
    for (let k = 0; k < length; k++) {
      for (let part = 0; part < parts; part++) {
        result.data[k * to * parts + part] = a.data[k * from * parts + part];
      }
    }
    return result;
  },
};

export const trace: Operation = {
  name: 'trace',
  options: ['info'],
  a: 'matrix',
  reads: 'a',
  compute(job, a) {
    job.checkOperand(a);
    const parts = partsOf(a.precision);
    const result = job.scalar();
    for (let part = 0; part < parts; part++) {
      const sumTimes = (scale: number) => {
        let sum = 0;
        for (let k = 0; k < a.rows && k < a.columns; k++) {
          sum += scale * a.data[k * (a.rows + 1) * parts + part];
        }
        return sum;
      };
      // A partial sum may overflow where the whole does not.
      const sum = sumTimes(1);
      result.data[part] = Number.isFinite(sum) ? sum : sumTimes(2 ** -32) * 2 ** 32;
    }
    return result;
  },
  stack: { results: () => [{ shape: [] }] },
};

/** X + factor × Y, or without X just the product. */
function addScaled(job: Job, x: Dense | undefined, factor: number | ComplexNumber, y: Dense) {
  const { re, im } = typeof factor === 'number' ? { re: factor, im: 0 } : factor;
  const result = { ...y, data: job.matrix(y.rows, y.columns).data };
  const [given, from, to, length] = [x?.data, y.data, result.data, lengthOf(y)];
  // Adding -0 changes nothing, not even the sign of a zero.
  const start = (k: number) => (given ? given[k] : -0);
  if (isComplex(y.precision) && im !== 0) {
    for (let k = 0; k < length; k += 2) {
      to[k] = start(k) + (re * from[k] - im * from[k + 1]);
      to[k + 1] = start(k + 1) + (re * from[k + 1] + im * from[k]);
    }
  } else {
    for (let k = 0; k < length; k++) to[k] = start(k) + re * from[k];
  }
  return result;
}

const ENTRYWISE = {
  a: 'matrix or vector',
  reads: 'all',
  propagates: true,
  rowMajor: true,
} as const;

export const add: Operation = {
  ...ENTRYWISE,
  name: 'add',
  options: ['scale', 'info'],
  b: (a, b) => (describeShape(a) === describeShape(b) ? undefined : 'the same shape'),
  compute: (job, a, b) => addScaled(job, a, job.options.scale ?? 1, b),
  stack: { results: ({ m, n, aIsVector }) => [{ shape: aIsVector ? [n] : [m, n] }] },
};

export const scale: Operation = {
  ...ENTRYWISE,
  name: 'scale',
  options: ['alpha', 'info'],
  positional: ['alpha'],
  compute: (job, a) => addScaled(job, undefined, job.options.alpha ?? 1, a),
  stack: { results: ({ m, n, aIsVector }) => [{ shape: aIsVector ? [m] : [m, n] }] },
};
