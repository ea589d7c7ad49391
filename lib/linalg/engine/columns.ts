// An equation that each column of an answer must meet by itself, such as A x = b or A v = λ v. Each
// column is weighted by the size of its own terms, so that a large one cannot hide a small one.
import { timesPowerOfTwo } from '../../blas/scalars';
import { isOrdinary, leastExponent, partsOf } from '../../catalog/precision';
import type { Dense } from '../../matrix/dense';
import type { Job } from './job';
import { diagonalOperator, normalized, operatorOf, productOf, sumOf, withFloor } from './operators';
import type { Operator } from './operators';
import { columnExponents, scaleLines } from './steps';

/** matrix × columns × diag(values). By default the first and the last are the identity. */
export interface Side {
  matrix?: Operator;
  columns: Dense;
  /** Complex if the job is. */
  values?: number[];
}

/** Column j of the given matrix is that of `operator`, of this length, times 2^shifts[j]. */
interface Columns {
  operator: Operator;
  lengths: ArrayLike<number>;
  shifts: Int32Array;
}

export function columnLengths(job: Job, x: Dense) {
  const lengths = job.realVector(x.columns);
  job.step('column_lengths', x.rows, x.columns, x, lengths);
  return lengths.data.subarray(0, x.columns);
}

/** The matrix itself, if LAPACK could take it. */
export function columnMajor(job: Job, x: Dense): Dense {
  const isInOrder = !x.rowMajor || x.columns === 1;
  return isInOrder && x.precision === job.precision ? { ...x, rowMajor: false } : job.copyOf(x);
}

function measure(job: Job, given: Dense): Columns {
  const x = columnMajor(job, given);
  const lengths = columnLengths(job, x);
  if (lengths.every((length) => isOrdinary(length, job.precision))) {
    return { operator: operatorOf(job, x), lengths, shifts: new Int32Array(x.columns) };
  }
  const shifts = columnExponents(x);
  const scaled = scaleLines(
    job.copyOf(x),
    undefined,
    shifts.map((shift) => -shift),
  );
  return { operator: operatorOf(job, scaled), lengths: columnLengths(job, scaled), shifts };
}

class Term {
  private readonly columns: Columns;
  private readonly parts: number;

  constructor(
    private readonly job: Job,
    private readonly side: Side,
  ) {
    this.columns = measure(job, side.columns);
    this.parts = partsOf(job.precision);
  }

  logSizeOf(j: number): number {
    const { operator, lengths, shifts } = this.columns;
    const { precision } = this.job;
    const ofColumn = withFloor(Math.log2(lengths[j]) + shifts[j], operator.rows, precision);
    const ofValue = Math.max(this.logValueOf(j), leastExponent(precision));
    return (this.side.matrix?.logSize ?? 0) + ofColumn + ofValue;
  }

  /** The term, with column j divided by 2^exponents[j]. */
  weighted(exponents: readonly number[]): Operator {
    const { operator, lengths, shifts } = this.columns;
    const powers = exponents.map((exponent, j) => shifts[j] - exponent);
    const logs = powers.map((power, j) =>
      lengths[j] > 0 ? power + this.logValueOf(j) : -Infinity,
    );
    const top = Math.ceil(logs.reduce((most, log) => Math.max(most, log), -Infinity));
    const entries = powers.flatMap((power, j) =>
      this.valueOf(j).map((part) => (logs[j] > -Infinity ? timesPowerOfTwo(part, power - top) : 0)),
    );
    const weights = diagonalOperator(this.job, normalized(entries, top), powers.length);
    const { matrix } = this.side;
    return matrix ? productOf(matrix, operator, weights) : productOf(operator, weights);
  }

  private valueOf(j: number): number[] {
    const { parts } = this;
    return this.side.values?.slice(j * parts, (j + 1) * parts) ?? [1, 0].slice(0, parts);
  }

  private logValueOf(j: number): number {
    return Math.log2(Math.max(...this.valueOf(j).map(Math.abs)));
  }
}

/** left - right, in which the larger of each column's two terms has a size of about 1. */
export function residualOfColumns(job: Job, left: Side, right: Side): Operator {
  const terms = [new Term(job, left), new Term(job, right)];
  const exponents = Array.from({ length: left.columns.columns }, (_, j) =>
    Math.round(Math.max(terms[0].logSizeOf(j), terms[1].logSizeOf(j))),
  );
  const residual = sumOf(terms[0].weighted(exponents), -1, terms[1].weighted(exponents));
  return { ...residual, logSize: Number.isNaN(residual.logSize) ? NaN : 0 };
}
