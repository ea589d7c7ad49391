// Matrices as things to multiply a vector by, for the tests of a result. Every size is kept as a
// binary logarithm, and every vector near 1 beside an exponent, so a test cannot leave the range.
import { isComplex, isOrdinary, leastExponent, partsOf } from '../../catalog/precision';
import type { Precision } from '../../catalog/precision';
import { lengthOf, type Dense } from '../../matrix/dense';
import { borrow } from '../../matrix/scratch';
import type { Job } from './job';
import { scaleByPowerOfTwo } from './steps';

/** The vector entries × 2^exponent. They are complex if the job is. */
export interface Probe {
  entries: Float64Array;
  exponent: number;
}

export interface Operator {
  rows: number;
  columns: number;
  /** Of the Frobenius norm, which is found only if it is asked for. NaN if an entry is exceptional. */
  logSize(): number;
  times(x: Probe, adjoint: boolean): Probe;
}

/** A matrix that is stored. */
export interface Measured extends Operator {
  /** The Frobenius norm is size × 2^exponent. */
  norm(): { size: number; exponent: number };
}

/** The diagonals that a matrix has in its array. By default, all. */
export interface View {
  form?: 'G' | 'B' | 'H' | 'P';
  rows?: number;
  below?: number;
  above?: number;
}

/** Borrowed, since many short-lived arrays would disturb the allocation of the large ones. */
export function zeros(length: number): Float64Array {
  return (borrow(false, length) as Float64Array).subarray(0, length).fill(0);
}

/** Underflow rounds an entry as if it were no smaller than the least normal number. */
export function withFloor(logSize: number, entries: number, precision: Precision): number {
  return Math.max(logSize, leastExponent(precision) + Math.log2(Math.max(entries, 1)) / 2);
}

export function lengthOfList(list: ArrayLike<number>): number {
  let squares = 0;
  for (let k = 0; k < list.length; k++) squares += list[k] * list[k];
  return Math.sqrt(squares);
}

export const logLengthOf = ({ entries, exponent }: Probe): number =>
  Math.log2(lengthOfList(entries)) + exponent;

function largestOf(entries: Float64Array): number {
  let largest = 0;
  let sum = 0;
  // Math.max would keep a NaN too, at several times the cost.
  for (let k = 0; k < entries.length; k++) {
    const size = Math.abs(entries[k]);
    if (size > largest) largest = size;
    sum += size;
  }
  return Number.isNaN(sum) ? NaN : largest;
}

/** Moves the entries in place, if the largest is not within 2^±16 of 1. */
export function normalized(
  entries: Float64Array,
  exponent: number,
  largest = largestOf(entries),
): Probe {
  if (largest > 2 ** -16 && largest < 2 ** 16) return { entries, exponent };
  if (largest === 0) return { entries, exponent: -Infinity };
  const shift = Math.floor(Math.log2(largest));
  const half = 2 ** -Math.trunc(shift / 2);
  const rest = 2 ** (Math.trunc(shift / 2) - shift);
  for (let k = 0; k < entries.length; k++) entries[k] = entries[k] * half * rest;
  return { entries, exponent: exponent + shift };
}

/** x + sign × y. */
export function combine(x: Probe, sign: number, y: Probe): Probe {
  const exponent = Math.max(x.exponent, y.exponent);
  const entries = zeros(x.entries.length);
  if (exponent === -Infinity) return { entries, exponent };
  const ofX = 2 ** (x.exponent - exponent);
  const ofY = sign * 2 ** (y.exponent - exponent);
  for (let k = 0; k < entries.length; k++) entries[k] = ofX * x.entries[k] + ofY * y.entries[k];
  return normalized(entries, exponent);
}

/** It works on the given array, until its norm or a product shows that it needs a scaled copy. */
class Stored implements Measured {
  readonly rows: number;
  readonly columns: number;
  private a: Dense;
  private exponent = 0;
  private size?: number;
  private readonly input: Dense;
  private readonly output: Dense;

  constructor(
    private readonly job: Job,
    given: Dense,
    private readonly view: View,
  ) {
    this.rows = view.rows ?? given.rows;
    this.columns = given.columns;
    const isBand = view.form === 'B' || view.form === 'P';
    const needsCopy = given.precision !== job.precision || (isBand && given.rowMajor);
    this.a = needsCopy ? job.copyOf(given) : given;
    this.input = job.vector(Math.max(this.rows, this.columns));
    this.output = job.vector(this.input.rows);
  }

  norm() {
    this.size ??= this.measure();
    return { size: this.size, exponent: this.exponent };
  }

  logSize(): number {
    const { size, exponent } = this.norm();
    return withFloor(Math.log2(size) + exponent, this.rows * this.columns, this.job.precision);
  }

  times(x: Probe, adjoint: boolean): Probe {
    const { job, a, input, output } = this;
    input.data.set(x.entries);
    job.step('view_times', adjoint !== a.rowMajor, adjoint, ...this.storage(), input, output);
    const length = (adjoint ? this.columns : this.rows) * partsOf(job.precision);
    const entries = zeros(length);
    entries.set(output.data.subarray(0, length));
    const largest = largestOf(entries);
    if (this.size !== undefined || (largest > 0 && isOrdinary(largest, job.precision))) {
      return normalized(entries, x.exponent + this.exponent, largest);
    }
    this.norm();
    return this.times(x, adjoint);
  }

  /** A row-major matrix is the column-major storage of its transpose. */
  private storage() {
    const { a, rows, columns } = this;
    const { form = 'G', below = rows, above = columns } = this.view;
    return a.rowMajor
      ? ([form, columns, rows, above, below, a] as const)
      : ([form, rows, columns, below, above, a] as const);
  }

  private measure(): number {
    const { job } = this;
    const size = job.step('view_norm', 'F', ...this.storage());
    if (isOrdinary(size, job.precision)) return size;
    this.exponent = Math.floor(Math.log2(job.step('view_norm', 'X', ...this.storage())));
    if (!Number.isFinite(this.exponent)) return NaN;
    // It must outlast whatever is borrowed for one product.
    this.a = { ...this.a, data: this.a.data.slice(0, lengthOf(this.a)) };
    const { rows, columns, rowMajor } = this.a;
    const asStored = rowMajor ? { rows: columns, columns: rows, rowMajor: false } : {};
    scaleByPowerOfTwo({ ...this.a, ...asStored }, -this.exponent);
    return job.step('view_norm', 'F', ...this.storage());
  }
}

export const operatorOf = (job: Job, a: Dense, view: View = {}): Measured =>
  new Stored(job, a, view);

/** With `values` on its diagonal, and zeros beyond them. */
export function diagonalOperator(job: Job, values: Probe, rows: number, columns = rows): Operator {
  const parts = partsOf(job.precision);
  const { entries: d, exponent } = values;
  return {
    rows,
    columns,
    logSize: () => withFloor(logLengthOf(values), d.length, job.precision),
    times({ entries: x, exponent: own }, adjoint) {
      const y = zeros((adjoint ? columns : rows) * parts);
      for (let k = 0; k < d.length; k += parts) {
        y[k] = d[k] * x[k];
        if (parts === 1) continue;
        const im = adjoint ? -d[k + 1] : d[k + 1];
        y[k] -= im * x[k + 1];
        y[k + 1] = d[k] * x[k + 1] + im * x[k];
      }
      return normalized(y, own + exponent);
    },
  };
}

/** A vector's entries, complex if the job is. */
export function entriesOf({ precision }: Job, { data, rows, precision: own }: Dense): Float64Array {
  const entries = zeros(rows * partsOf(precision));
  const step = partsOf(precision) / partsOf(own);
  for (let k = 0; k < rows * partsOf(own); k++) entries[k * step] = data[k];
  return entries;
}

export function onesOf({ precision }: Job, length: number): Float64Array {
  const parts = partsOf(precision);
  const entries = zeros(length * parts);
  for (let k = 0; k < length; k++) entries[k * parts] = 1;
  return entries;
}

export function identityOperator(job: Job, rows: number, columns = rows): Operator {
  const entries = onesOf(job, Math.min(rows, columns));
  return diagonalOperator(job, { entries, exponent: 0 }, rows, columns);
}

/** Row i of its product is row `order[i]` of the other factor. */
export function permutationOperator(job: Job, order: readonly number[]): Operator {
  const parts = partsOf(job.precision);
  return {
    rows: order.length,
    columns: order.length,
    logSize: () => 0,
    times({ entries: x, exponent }, adjoint) {
      const entries = zeros(x.length);
      for (let k = 0; k < x.length; k++) {
        const other = order[Math.floor(k / parts)] * parts + (k % parts);
        entries[adjoint ? other : k] = x[adjoint ? k : other];
      }
      return { entries, exponent };
    },
  };
}

export function adjointOf(a: Operator): Operator {
  return {
    rows: a.columns,
    columns: a.rows,
    logSize: () => a.logSize(),
    times: (x, adjoint) => a.times(x, !adjoint),
  };
}

function conjugated({ entries, exponent }: Probe): Probe {
  return { entries: entries.map((part, k) => (k % 2 === 0 ? part : -part)), exponent };
}

export function transposeOf(job: Job, a: Operator): Operator {
  const turned = adjointOf(a);
  if (!isComplex(job.precision)) return turned;
  return { ...turned, times: (x, adjoint) => conjugated(turned.times(conjugated(x), adjoint)) };
}

/** Its size is a bound: the product of the factors'. */
export function productOf(...factors: Operator[]): Operator {
  return {
    rows: factors[0].rows,
    columns: factors[factors.length - 1].columns,
    logSize: () => factors.reduce((sum, factor) => sum + factor.logSize(), 0),
    times(x, adjoint) {
      const inOrder = adjoint ? factors : factors.toReversed();
      return inOrder.reduce((y, factor) => factor.times(y, adjoint), x);
    },
  };
}

/** a + sign × b. Its size is the larger one's. */
export function sumOf(a: Operator, sign: number, b: Operator): Operator {
  return {
    rows: a.rows,
    columns: a.columns,
    logSize: () => Math.max(a.logSize(), b.logSize()),
    times: (x, adjoint) => combine(a.times(x, adjoint), sign, b.times(x, adjoint)),
  };
}
