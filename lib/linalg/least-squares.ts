import { leastSubnormal } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { residualOfColumns } from './engine/columns';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import { rightHandSide, type Operation } from './engine/operation';
import { adjointOf, productOf, type Operator } from './engine/operators';
import type { AnyOptions } from './engine/options';
import { Lane, type Problem } from './engine/stack-form';
import { copyCorner, scaleByPowerOfTwo, setZero } from './engine/steps';
import { fitEvenly } from './even-fit';
import { verifyLengthAndOrder } from './invariants';
import { bringIntoRange } from './magnitudes';
import { cutoffOf } from './rank';
import { solutionOf } from './solve';
import { decompose } from './svd';

const cutoffFor = ({ precision, m, n }: Problem, options: AnyOptions) =>
  cutoffOf(options, precision, m, n);

interface Fit {
  x: Dense;
  s: Dense;
  rank: Int32Array;
}

/** Destroys A. */
function fit(job: Job, a: Dense, b: Dense, cutoff: number): Fit {
  const { rows: m, columns: n } = a;
  // gelsd returns X in the place of B, and cannot do without a right-hand side.
  const nrhs = Math.max(b.columns, Math.min(1, m * n));
  const both = copyCorner(b, setZero(job.matrix(Math.max(m, n), nrhs)));
  const s = job.realVector(Math.min(m, n));
  const rank = job.integers(1);
  // It also takes a cutoff of 0 to mean ε.
  const rcond = Math.max(cutoff, leastSubnormal(job.precision));
  job.lapack('gelsd', m, n, nrhs, a, both, s, rcond, rank);
  return { x: { ...copyCorner(both, job.matrix(n, b.columns)), vector: b.vector }, s, rank };
}

function allowingCutoff(judge: Judge, { rows, columns }: Operator, dropped: number): Judge {
  const { options, precision } = judge.job;
  return judge.allowing(dropped, cutoffOf(options, precision, rows, columns));
}

export const lstsq: Operation<Record<'x' | 'residuals' | 'rank' | 's', Dense>> = {
  name: 'lstsq',
  options: ['rcond', 'illConditioned', 'verify', 'info'],
  a: 'matrix',
  b: rightHandSide,
  reads: 'all',
  compute(job, a, b) {
    const { rows: m, columns: n } = a;
    const cutoff = cutoffOf(job.options, job.precision, m, n);
    const first = fit(job, copyCorner(a, job.matrix(m, n)), b, cutoff);
    const { s, rank: found } = first;
    const isUneven = job.step('has_uneven_columns', m, n, a, s);
    // The caller's own cutoff speaks of A as it is.
    const better = isUneven && !(job.options.rcond && found[0] < n) && fitEvenly(job, a, b);
    if (better) found[0] = n;
    const x = better || first.x;
    const residuals = job.realVector(b.columns);
    const rank = job.scalar(job.realPrecision);
    job.step('lstsq_summary', m, n, b.columns, a, x, b, found, residuals, rank);
    return { x, residuals, rank, s };
  },
  verify(judge, { x, rank, s }, given, b) {
    const a = judge.matrix(given);
    verifyLengthAndOrder(judge, s, -1, a);
    const residual = residualOfColumns(judge.job, { matrix: a, columns: x }, { columns: b });
    const tolerant = allowingCutoff(judge, a, Number(rank.data[0] < s.rows));
    tolerant.expectZeroColumns('Aᴴ (b - A x) = 0', productOf(adjointOf(a), residual));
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

export const pinv: Operation<Dense> = {
  name: 'pinv',
  options: ['rcond', 'verify', 'info'],
  a: 'matrix',
  compute(job, a) {
    const { rows: m, columns: n } = a;
    // The singular values may be out of range where the result is not.
    const exponent = bringIntoRange(a);
    const { u, s, vh } = decompose(job, a);
    job.step('pinv_divide', m, s.rows, u, s, cutoffOf(job.options, job.precision, m, n));
    // A⁺ = V Σ⁺ Uᴴ, and U now holds U Σ⁺.
    const inverse = job.matrix(n, m);
    job.step('gemm', 'C', 'C', n, m, s.rows, 1, vh, u, 0, inverse);
    scaleByPowerOfTwo(inverse, -exponent);
    return inverse;
  },
  /** Penrose's four conditions. */
  verify(judge, inverse, given) {
    const [a, x] = [judge.matrix(given), judge.matrix(inverse)];
    const [ax, xa] = [productOf(a, x), productOf(x, a)];
    const magnified = (size: Operator) => () => size.logSize() + Math.max(0, ax.logSize());
    const tolerant = allowingCutoff(judge, a, Math.min(a.rows, a.columns));
    tolerant.expectEqual('A X A = A', a, productOf(ax, a), magnified(a));
    judge.expectEqual('X A X = X', x, productOf(xa, x), magnified(x));
    judge.expectEqual('A X is Hermitian', ax, adjointOf(ax));
    judge.expectEqual('X A is Hermitian', xa, adjointOf(xa));
  },
  stack: {
    results: ({ m, n }) => [{ shape: [n, m] }],
    planned: true,
    lanes: (problem, options) => [Lane.Pinv, 'G', cutoffFor(problem, options)],
  },
};
