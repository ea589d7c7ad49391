// Tests a result by its backward error, from its products with a few fixed pseudo-random vectors.
// For a vector of independent entries near ±1, ‖E v‖ is about the Frobenius norm of E.
import { epsilonOf, partsOf } from '../../catalog/precision';
import type { Dense } from '../../matrix/dense';
import { markScratch, returnScratch } from '../../matrix/scratch';
import type { Job } from './job';
import { adjointOf, combine, diagonalOperator, entriesOf, identityOperator } from './operators';
import { logLengthOf, normalized, operatorOf, productOf, sumOf, zeros } from './operators';
import type { Measured, Operator, Probe, View } from './operators';

/** An error can be orthogonal to one vector by chance. Each more costs a pass over every matrix. */
const PROBES = 3;

/** If the first vector shows an error this many times below the bound, no more are tried. */
const COMFORT = 16;

/** The bound is this many times n ε, where n is at least LEAST_ORDER. */
const MULTIPLE = 8;
const LEAST_ORDER = 8;

/** No entry is small, so no column of an error goes unseen. */
function probeOf(length: number, index: number): Probe {
  let bits = Math.imul(0x2545f491, index + 1);
  const entries = zeros(length);
  for (let k = 0; k < length; k++) {
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    // Few enough bits for single precision to hold.
    const uniform = (bits >> 12) * 2 ** -20;
    entries[k] = uniform + (uniform < 0 ? -0.5 : 0.5);
  }
  return { entries, exponent: 0 };
}

const gainOf = (error: Operator, probe: Probe, logSize: number) =>
  2 ** (logLengthOf(error.times(probe, false)) - logSize);

export class Judge {
  readonly bound: number;

  constructor(
    readonly job: Job,
    private readonly order: number,
    /** What the caller has chosen to neglect, beside the size of A. */
    allowance = 0,
  ) {
    this.bound = MULTIPLE * Math.max(order, LEAST_ORDER) * epsilonOf(job.precision) + allowance;
  }

  /** For a complex result of real operands. */
  inComplex(): Judge {
    return new Judge(this.job.inComplex(), this.order);
  }

  /** For a problem that has a longer side than A. */
  forOrder(order: number): Judge {
    return new Judge(this.job, Math.max(order, this.order));
  }

  /** For a result that leaves out some singular values, each at most `cutoff` times the largest. */
  allowing(count: number, cutoff: number): Judge {
    return new Judge(this.job, this.order, 2 * Math.sqrt(count) * cutoff);
  }

  matrix(a: Dense, view?: View): Measured {
    return operatorOf(this.job, a, view);
  }

  /** The matrix that one half of `a` stands for: the lower, unless the options say otherwise. */
  hermitian(a: Dense): Measured {
    const half = this.job.options.triangle === 'upper' ? { below: 0 } : { above: 0 };
    return this.matrix(a, { form: 'H', ...half });
  }

  triangle(a: Dense, half: 'lower' | 'upper', unitDiagonal = false): Operator {
    const edge = unitDiagonal ? -1 : 0;
    const stored = this.matrix(a, half === 'upper' ? { below: edge } : { above: edge });
    return unitDiagonal ? sumOf(stored, 1, this.identity(a.rows, a.columns)) : stored;
  }

  identity(rows: number, columns = rows): Operator {
    return identityOperator(this.job, rows, columns);
  }

  diagonal(values: Dense, rows = values.rows, columns = rows): Operator {
    return diagonalOperator(this.job, normalized(entriesOf(this.job, values), 0), rows, columns);
  }

  /** Throws unless the error is within the bound. A NaN that was let through is passed over. */
  expectSmall(claim: string, backwardError: number): void {
    const { job, order, bound } = this;
    if (backwardError > bound) job.failAsInaccurate(claim, order, { backwardError, bound });
  }

  expectZero(claim: string, error: Operator, logSize: number): void {
    this.expectSmall(claim, this.estimate(error, logSize));
  }

  /** By default the difference is measured beside `left`. `logSize` must be no less than that. */
  expectEqual(
    claim: string,
    left: Operator,
    right: Operator,
    logSize = () => left.logSize(),
  ): void {
    // The product with the vector stands in for the size, which spares a pass to find it.
    const probe = this.probeFor(left, 0);
    const product = left.times(probe, false);
    const gap = combine(product, -1, right.times(probe, false));
    if (this.isComfortable(2 ** (logLengthOf(gap) - logLengthOf(product)))) return;
    this.expectZero(claim, sumOf(left, -1, right), logSize());
  }

  expectOrthonormal(name: string, q: Operator): void {
    const claim = `the columns of ${name} are orthonormal`;
    this.expectEqual(claim, this.identity(q.columns), productOf(adjointOf(q), q));
  }

  /** Each column is looked at by itself only if their sum is in doubt. */
  expectZeroColumns(claim: string, residual: Operator): void {
    const { columns } = residual;
    const logSize = residual.logSize();
    const logCrowding = Math.log2(Math.max(1, columns / this.order)) / 2;
    if (!(this.estimate(residual, logSize + logCrowding) > this.bound)) return;
    const parts = partsOf(this.job.precision);
    const mark = markScratch();
    for (let j = 0; j < columns; j++) {
      returnScratch(mark);
      const entries = zeros(columns * parts);
      entries[j * parts] = 1;
      this.expectSmall(claim, gainOf(residual, { entries, exponent: 0 }, logSize));
    }
  }

  private isComfortable(error: number): boolean {
    return COMFORT * error < this.bound;
  }

  private probeFor({ columns }: Operator, index: number): Probe {
    return probeOf(columns * partsOf(this.job.precision), index);
  }

  private estimate(error: Operator, logSize: number): number {
    let most = 0;
    for (let k = 0; k < Math.min(PROBES, error.columns); k++) {
      most = Math.max(most, gainOf(error, this.probeFor(error, k), logSize));
      if (this.isComfortable(most)) break;
    }
    return most;
  }
}
