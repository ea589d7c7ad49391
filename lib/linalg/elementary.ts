// The small change of linear algebra: what would otherwise be a loop in every program.
import { isComplex, partsOf } from '../catalog/precision';
import { lengthOf, transposed } from '../matrix/dense';
import { describeShape } from '../matrix/operand';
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

export const add: Operation = {
  name: 'add',
  options: ['scale', 'info'],
  a: 'matrix or vector',
  b: (a, b) => (describeShape(a) === describeShape(b) ? undefined : 'the same shape'),
  reads: 'both',
  propagates: true,
  rowMajor: true,
  compute(job, a, b) {
    const { scale = 1 } = job.options;
    const { re, im } = typeof scale === 'number' ? { re: scale, im: 0 } : scale;
    const sum = { ...a, data: job.matrix(a.rows, a.columns).data };
    const [x, y, z, length] = [a.data, b.data, sum.data, lengthOf(a)];
    if (isComplex(a.precision) && im !== 0) {
      for (let k = 0; k < length; k += 2) {
        z[k] = x[k] + (re * y[k] - im * y[k + 1]);
        z[k + 1] = x[k + 1] + (re * y[k + 1] + im * y[k]);
      }
    } else {
      for (let k = 0; k < length; k++) z[k] = x[k] + re * y[k];
    }
    return sum;
  },
  stack: { results: ({ m, n, aIsVector }) => [{ shape: aIsVector ? [n] : [m, n] }] },
};
