// Partial pivoting is stable on all but a few matrices, whose factors grow. Those are noticed, and
// solved again by complete pivoting.
import type { Report } from '../checking/report';
import type { Dense } from '../matrix/dense';
import { storeNorm } from './condition';
import type { Job } from './engine/job';
import { reportUnstableFactors } from './engine/own-reports';

export interface Elimination {
  factors: Dense;
  pivots: Int32Array;
  /** ‖A‖₁. */
  norm: Dense;
  /** The report of a zero pivot. */
  failure?: Report;
  /** How far U outgrew A, or 0 if that did no harm. */
  growth: number;
  /** Whether underflow may have spoiled a pivot. */
  hasUnderflowed: boolean;
}

function growthOf(job: Job, factors: Dense, norm: Dense): number {
  const { rows, columns } = factors;
  return job.step('lu_growth', false, rows, columns, columns, factors, norm);
}

/** Factors A in place, and says what could make its pivots wrong. */
export function eliminate(job: Job, a: Dense): Elimination {
  const { rows: m, columns: n } = a;
  const norm = storeNorm(job, a);
  const pivots = job.integers(Math.min(m, n));
  if (m * n === 0) return { factors: a, pivots, norm, growth: 0, hasUnderflowed: false };
  const smallest = storeNorm(job, a, 'S');
  const failure = job.attempt('getrf', m, n, a, pivots);
  const hasUnderflowed = job.step('lu_underflow', m, n, a, norm, smallest) !== 0;
  return { factors: a, pivots, norm, failure, growth: growthOf(job, a, norm), hasUnderflowed };
}

/** The operands for a second attempt. If they are gone, the doubt is reported. */
export function recallOrDoubt(job: Job, n: number, growth: number) {
  const given = job.recall();
  if (!given) job.doubt(reportUnstableFactors(job.name, n, growth));
  return given;
}

/** The factors are of A with its rows and columns in some order. */
export interface Solved {
  x: Dense;
  factors: Dense;
  /** ‖A‖₁. */
  norm: Dense;
  failure?: Report;
}

/** Solves again if the factors have grown. `afresh` makes B from the second operand. */
export function mendGrowth(job: Job, first: Solved, afresh: (given: Dense) => Dense): Solved {
  const n = first.factors.rows;
  const growth = growthOf(job, first.factors, first.norm);
  const given = growth > 0 && recallOrDoubt(job, n, growth);
  if (!given) return first;
  const [factors, x] = [job.copyOf(given[0]), afresh(given[1])];
  const [rows, columns] = [job.integers(n), job.integers(n)];
  if (job.step('getrf_complete', n, factors, rows, columns) !== 0) {
    return first.failure ? first : job.failAsSingular('a is singular', n);
  }
  job.lapack('getrs', 'N', n, x.columns, factors, rows, x);
  job.step('laswp', x.columns, x, 1, n, columns, -1);
  return { x, factors, norm: first.norm };
}

/** Solves A X = B, and destroys both. */
export function solveByLu(job: Job, a: Dense, b: Dense, afresh: (given: Dense) => Dense): Solved {
  const norm = storeNorm(job, a);
  const failure = job.deferFailure('gesv', a.rows, b.columns, a, job.integers(a.rows), b);
  return mendGrowth(job, { x: b, factors: a, norm, failure }, afresh);
}
