// An integer power, by repeated squaring.
import type { Dense } from '../matrix/dense';
import { product, spoiled } from './arithmetic';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';
import { setIdentity } from './engine/steps';
import { inv } from './solve';

/** From the exponent's highest bit down, so that each step is a lower power of A. */
function raise(job: Job, a: Dense, exponent: number): Dense {
  let [power, spare] = [job.copyOf(a), job.matrix(a.rows, a.rows)];
  const multiply = (factor: Dense) => {
    [power, spare] = [product(job, power, factor, { into: spare }), power];
  };
  for (const bit of exponent.toString(2).slice(1)) {
    multiply(power);
    if (bit === '1') multiply(a);
  }
  return power;
}

export const matrixPower: Operation<Dense> = {
  name: 'matrixPower',
  options: ['k', 'illConditioned', 'info'],
  positional: ['k'],
  a: 'square',
  recalls: true,
  compute(job, a) {
    const { k = 1 } = job.options;
    if (k < 0) return raise(job, inv.compute(job, a), -k);
    if (!job.admits({ a })) return spoiled(a);
    return k === 0 ? setIdentity(a) : raise(job, a, k);
  },
  stack: { results: ({ n }) => [{ shape: [n, n] }] },
};
