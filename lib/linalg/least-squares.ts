import { rightHandSide, type Operation } from './engine/operation';
import type { AnyOptions } from './engine/options';
import { Lane, type Problem } from './engine/stack-form';
import { copyCorner, setZero } from './engine/steps';
import { cutoffOf } from './rank';
import { solutionOf } from './solve';
import { decompose } from './svd';

const cutoffFor = ({ precision, m, n }: Problem, options: AnyOptions) =>
  cutoffOf(options, precision, m, n);

export const lstsq: Operation = {
  name: 'lstsq',
  options: ['rcond', 'illConditioned', 'info'],
  a: 'matrix',
  b: rightHandSide,
  reads: 'a',
  compute(job, a, b) {
    const { rows: m, columns: n } = a;
    const factors = copyCorner(a, job.matrix(m, n));
    // gelsd returns X in the place of B, and cannot do without a right-hand side.
    const nrhs = Math.max(b.columns, 1);
    const both = copyCorner(b, setZero(job.matrix(Math.max(m, n), nrhs)));
    const s = job.realVector(Math.min(m, n));
    const found = job.integers(1);
    // It also takes a cutoff of 0 to mean ε.
    const rcond = Math.max(cutoffOf(job.options, job.precision, m, n), 2 ** -126);
    job.lapack('gelsd', m, n, nrhs, factors, both, s, rcond, found);
    const x = { ...copyCorner(both, job.matrix(n, b.columns)), vector: b.vector };

    job.step('gemm', 'N', 'N', m, b.columns, n, -1, a, x, 1, b);
    const residuals = job.realVector(b.columns);
    const rank = job.scalar(job.realPrecision);
    job.step('lstsq_summary', m, b.columns, b, found, residuals, rank);
    return { x, residuals, rank, s };
  },
  ifOverflowed: 'it is the norm of a residual',
  judgesRank: true,
  stack: {
    results: (problem) => [
      { name: 'x', shape: solutionOf(problem).shape },
      { name: 'residuals', shape: [problem.k], complex: false },
      { name: 'rank', shape: [], complex: false },
      { name: 's', shape: [Math.min(problem.m, problem.n)], complex: false },
    ],
    planned: true,
    lanes: (problem, options) => [Lane.Lstsq, 'G', cutoffFor(problem, options)],
  },
};

export const pinv: Operation = {
  name: 'pinv',
  options: ['rcond', 'info'],
  a: 'matrix',
  compute(job, a) {
    const { rows: m, columns: n } = a;
    const { u, s, vh } = decompose(job, a);
    job.step('pinv_divide', m, s.rows, u, s, cutoffOf(job.options, job.precision, m, n));
    // A⁺ = V Σ⁺ Uᴴ, and U now holds U Σ⁺.
    const inverse = job.matrix(n, m);
    job.step('gemm', 'C', 'C', n, m, s.rows, 1, vh, u, 0, inverse);
    return inverse;
  },
  stack: {
    results: ({ m, n }) => [{ shape: [n, m] }],
    planned: true,
    lanes: (problem, options) => [Lane.Pinv, 'G', cutoffFor(problem, options)],
  },
};
