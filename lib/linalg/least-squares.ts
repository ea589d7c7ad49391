import { partsOf } from '../catalog/precision';
import { copyCorner, setZero, type Dense } from '../matrix/dense';
import { kernel, type Kernel } from './engine/crossing';
import type { Job } from './engine/job';
import { rightHandSide, type Operation } from './engine/operation';
import { gemm, nrm2 } from './products';
import { cutoffOf, rankOf } from './rank';
import { solutionOf } from './solve';
import { decompose } from './svd';

const threshold: Kernel['threshold'] = ({ precision, m, n }, options) =>
  cutoffOf(options, precision, m, n);

/** ‖b − A x‖₂ for each column, destroying B. */
function residualsOf(job: Job, a: Dense, x: Dense, b: Dense): Dense {
  gemm('NN', [b.rows, b.columns, a.columns], -1, a, x, 1, b);
  const residuals = job.realVector(b.columns);
  const length = b.rows * partsOf(b.precision);
  for (let j = 0; j < b.columns; j++) {
    residuals.data[j] = nrm2(b.precision, length, b.data.subarray(j * length));
  }
  job.checkResult(residuals, [], 'it is the norm of a residual');
  return residuals;
}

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
    const rank = new Int32Array(1);
    // It also takes a cutoff of 0 to mean ε.
    const rcond = Math.max(cutoffOf(job.options, job.precision, m, n), 2 ** -126);
    job.lapack('gelsd', m, n, nrhs, factors, both, s, rcond, rank);
    // An unchecked NaN has no rank to speak of.
    if (!Number.isNaN(s.data[0])) job.judgeRank(rank[0], m, n);
    const x = { ...copyCorner(both, job.matrix(n, b.columns)), vector: b.vector };
    return { x, residuals: residualsOf(job, a, x, b), rank: rank[0], s };
  },
  kernel: kernel('lstsq', {
    results: (problem) => [
      { name: 'x', shape: solutionOf(problem).shape },
      { name: 'residuals', shape: [problem.k], complex: false },
      { name: 'rank', shape: [], complex: false },
      { name: 's', shape: [Math.min(problem.m, problem.n)], complex: false },
    ],
    threshold,
    givesRank: true,
  }),
};

export const pinv: Operation = {
  name: 'pinv',
  options: ['rcond', 'info'],
  a: 'matrix',
  compute(job, a) {
    const { u, s, vh } = decompose(job, a);
    const length = u.rows * partsOf(u.precision);
    const rank = rankOf(job, a, (k) => s.data[k]);
    for (let j = 0; j < rank; j++) {
      for (let k = j * length; k < (j + 1) * length; k++) u.data[k] /= s.data[j];
    }
    // A⁺ = V Σ⁺ Uᴴ, and U now holds U Σ⁺.
    const inverse = job.matrix(a.columns, a.rows);
    gemm('CC', [a.columns, a.rows, rank], 1, vh, u, 0, inverse);
    job.checkResult(inverse);
    return inverse;
  },
  kernel: kernel('pinv', { results: ({ m, n }) => [{ shape: [n, m] }], threshold }),
};
