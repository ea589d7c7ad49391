// An equation that each column of an answer must meet by itself, such as A x = b or A v = λ v. Each
// column is weighted by the size of its own terms, so that a large one cannot hide a small one.
import { timesPowerOfTwo } from '../../blas/scalars';
import { isOrdinary, leastExponent, partsOf } from '../../catalog/precision';
import type { Dense } from '../../matrix/dense';
import type { Job } from './job';
import {
  diagonalOperator,
  normalized,
  onesOf,
  operatorOf,
  productOf,
  sumOf,
  withFloor,
} from './operators';
import { zeros, type Operator } from './operators';
import { columnExponents, scaleLines, setIdentity } from './steps';

/** matrix × columns × diag(values). By default the first and the last are the identity. */
export interface Side {
  matrix?: Operator;
  columns: Dense;
  /** Complex if the job is. */
  values?: Float64Array;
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
  /** Of each column of the term. */
  readonly logSizes: Float64Array;
  private readonly columns: Columns;
  private readonly values: Float64Array;
  private readonly logValues: Float64Array;

  constructor(
    private readonly job: Job,
    private readonly side: Side,
  ) {
    const { precision } = job;
    const parts = partsOf(precision);
    const { operator, lengths, shifts } = (this.columns = measure(job, side.columns));
    const values = (this.values = side.values ?? onesOf(job, operator.columns));
    const ofMatrix = side.matrix?.logSize() ?? 0;
    const floor = withFloor(-Infinity, operator.rows, precision);
    this.logSizes = zeros(operator.columns);
    this.logValues = zeros(operator.columns);
    for (let j = 0; j < operator.columns; j++) {
      const size = Math.max(Math.abs(values[j * parts]), Math.abs(values[(j + 1) * parts - 1]));
      const ofValue = (this.logValues[j] = Math.log2(size));
      const ofColumn = Math.max(Math.log2(lengths[j]) + shifts[j], floor);
      this.logSizes[j] = ofMatrix + ofColumn + Math.max(ofValue, leastExponent(precision));
    }
  }

  /** Whether its columns are as they were given, and neither zero nor near underflow. */
  get isPlain(): boolean {
    const { lengths, shifts } = this.columns;
    const least = leastExponent(this.job.precision) / 2;
    return this.logSizes.every((size, j) => size > least && lengths[j] > 0 && shifts[j] === 0);
  }

  /** Divides column j by 2^exponents[j], and multiplies it by its value. */
  weights(exponents: Float64Array): Operator {
    const { job, values, logValues } = this;
    const { operator, lengths, shifts } = this.columns;
    const parts = partsOf(job.precision);
    let top = -Infinity;
    for (let j = 0; j < operator.columns; j++) {
      if (lengths[j] > 0) top = Math.max(top, Math.ceil(shifts[j] - exponents[j] + logValues[j]));
    }
    const entries = zeros(values.length);
    for (let k = 0; k < entries.length; k++) {
      const j = Math.floor(k / parts);
      if (lengths[j] > 0) entries[k] = timesPowerOfTwo(values[k], shifts[j] - exponents[j] - top);
    }
    return diagonalOperator(job, normalized(entries, top), operator.columns);
  }

  times(weights: Operator): Operator {
    const { matrix } = this.side;
    const { operator } = this.columns;
    return matrix ? productOf(matrix, operator, weights) : productOf(operator, weights);
  }
}

function differenceOf(left: Operator, right: Operator, exponents: Float64Array): Operator {
  return { ...sumOf(left, -1, right), logSize: () => (exponents.includes(NaN) ? NaN : 0) };
}

function residualOfTerms(first: Term, second: Term): Operator {
  const exponents = first.logSizes.map((size, j) => Math.round(Math.max(size, second.logSizes[j])));
  const [left, right] = [first, second].map((term) => term.times(term.weights(exponents)));
  return differenceOf(left, right, exponents);
}

/** left - right, in which the larger of each column's two terms has a size of about 1. */
export function residualOfColumns(job: Job, left: Side, right: Side): Operator {
  return residualOfTerms(new Term(job, left), new Term(job, right));
}

/** The same for A X - B, or for A X - I. A x is no smaller than b, so b seldom needs measuring. */
export function residualOfSystem(job: Job, a: Operator, x: Dense, b?: Dense): Operator {
  const term = new Term(job, { matrix: a, columns: x });
  if (!term.isPlain) {
    const columns = b ?? setIdentity(job.matrix(a.rows, a.rows));
    return residualOfTerms(term, new Term(job, { columns }));
  }
  const exponents = term.logSizes.map(Math.round);
  const weights = term.weights(exponents);
  const right = b ? productOf(operatorOf(job, b), weights) : weights;
  return differenceOf(term.times(weights), right, exponents);
}
