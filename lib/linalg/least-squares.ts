import { leastSubnormal, overflowThreshold } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { residualOfColumns } from './engine/columns';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import { rightHandSide, type Operation } from './engine/operation';
import { adjointOf, productOf, type Operator } from './engine/operators';
import type { AnyOptions } from './engine/options';
import { Lane, type Problem } from './engine/stack-form';
import {
  columnExponents,
  copyCorner,
  scaleByPowerOfTwo,
  scaleLines,
  setZero,
} from './engine/steps';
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

/**
 * Fits again with A's columns scaled to one size. That would change which x is the shortest, so it
 * stands only if the x is unique. The singular values stay those of A.
 */
function refit(job: Job, a: Dense, b: Dense, first: Fit): Fit {
  const { rows: m, columns: n } = a;
  const { rcond } = job.options;
  // The caller's own cutoff speaks of A as it is.
  if (rcond && first.rank[0] < n) return first;
  const ofA = columnExponents(a).map((exponent) => -exponent);
  // The new x has the size of b times the new condition number, which must not overflow.
  const most = Math.floor(Math.log2(overflowThreshold(job.precision)) / 2);
  const ofB = columnExponents(b).map((exponent) => (Math.abs(exponent) > most ? exponent : 0));
  const evened = scaleLines(job.copyOf(a), undefined, ofA);
  const lowered = scaleLines(
    job.copyOf(b),
    undefined,
    ofB.map((exponent) => -exponent),
  );
  const cutoff = rcond === undefined ? cutoffOf({}, job.precision, m, n) : 0;
  const { x, rank } = fit(job, evened, lowered, cutoff);
  return rank[0] < n ? first : { x: scaleLines(x, ofA, ofB), s: first.s, rank };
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
  reads: 'both',
  compute(job, a, b) {
    const { rows: m, columns: n } = a;
    const cutoff = cutoffOf(job.options, job.precision, m, n);
    const first = fit(job, copyCorner(a, job.matrix(m, n)), b, cutoff);
    const isUneven = job.step('has_uneven_columns', m, n, a, first.s);
    const { x, s, rank: found } = isUneven ? refit(job, a, b, first) : first;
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
    const logCondition = Math.max(0, ax.logSize);
    const tolerant = allowingCutoff(judge, a, Math.min(a.rows, a.columns));
    tolerant.expectEqual('A X A = A', a, productOf(ax, a), a.logSize + logCondition);
    judge.expectEqual('X A X = X', x, productOf(xa, x), x.logSize + logCondition);
    judge.expectEqual('A X is Hermitian', ax, adjointOf(ax));
    judge.expectEqual('X A is Hermitian', xa, adjointOf(xa));
  },
  stack: {
    results: ({ m, n }) => [{ shape: [n, m] }],
    planned: true,
    lanes: (problem, options) => [Lane.Pinv, 'G', cutoffFor(problem, options)],
  },
};
