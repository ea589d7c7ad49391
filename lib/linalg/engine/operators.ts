// Matrices as things to multiply a vector by, for the tests of a result. Every size is kept as a
// binary logarithm, and every vector near 1 beside an exponent, so a test cannot leave the range.
import { isComplex, isOrdinary, leastExponent, partsOf } from '../../catalog/precision';
import type { Precision } from '../../catalog/precision';
import type { Dense } from '../../matrix/dense';
import type { Job } from './job';
import { scaleByPowerOfTwo } from './steps';

/** The vector entries × 2^exponent. They are complex if the job is. */
export interface Probe {
  entries: number[];
  exponent: number;
}

export interface Operator {
  rows: number;
  columns: number;
  /** Of the Frobenius norm. It is NaN if an entry is exceptional. */
  logSize: number;
  times(x: Probe, adjoint: boolean): Probe;
}

/** A matrix that is stored. Its Frobenius norm is size × 2^exponent. */
export interface Measured extends Operator {
  size: number;
  exponent: number;
}

/** The diagonals that a matrix has in its array. By default, all. */
export interface View {
  form?: 'G' | 'B' | 'H';
  rows?: number;
  below?: number;
  above?: number;
}

/** Underflow rounds an entry as if it were no smaller than the least normal number. */
export function withFloor(logSize: number, entries: number, precision: Precision): number {
  return Math.max(logSize, leastExponent(precision) + Math.log2(Math.max(entries, 1)) / 2);
}

export function lengthOfList(list: readonly number[]): number {
  let squares = 0;
  for (const entry of list) squares += entry * entry;
  return Math.sqrt(squares);
}

/** Moves the entries, in place, to where the largest is near 1. */
export function normalized(entries: number[], exponent: number): Probe {
  let largest = 0;
  for (const entry of entries) largest = Math.max(largest, Math.abs(entry));
  if (largest === 0) return { entries, exponent: -Infinity };
  const shift = Math.floor(Math.log2(largest));
  const half = 2 ** -Math.trunc(shift / 2);
  const rest = 2 ** (Math.trunc(shift / 2) - shift);
  for (let k = 0; k < entries.length; k++) entries[k] = entries[k] * half * rest;
  return { entries, exponent: exponent + shift };
}

/** x + sign × y, with the shorter taken to end in zeros. */
export function combine(x: Probe, sign: number, y: Probe): Probe {
  const exponent = Math.max(x.exponent, y.exponent);
  const entries = new Array<number>(Math.max(x.entries.length, y.entries.length)).fill(0);
  if (exponent === -Infinity) return { entries, exponent };
  const ofX = 2 ** (x.exponent - exponent);
  const ofY = sign * 2 ** (y.exponent - exponent);
  for (let k = 0; k < x.entries.length; k++) entries[k] = ofX * x.entries[k];
  for (let k = 0; k < y.entries.length; k++) entries[k] += ofY * y.entries[k];
  return normalized(entries, exponent);
}

export function operatorOf(job: Job, given: Dense, view: View = {}): Measured {
  const { form = 'G', rows = given.rows, below = rows, above = given.columns } = view;
  const { columns } = given;
  const needsCopy = given.precision !== job.precision || (form === 'B' && given.rowMajor);
  let a = needsCopy ? job.copyOf(given) : given;
  // A row-major matrix is the column-major storage of its transpose.
  const stored = () =>
    a.rowMajor
      ? ([form, columns, rows, above, below, a] as const)
      : ([form, rows, columns, below, above, a] as const);

  let size = job.step('view_norm', 'F', ...stored());
  let exponent = 0;
  if (!isOrdinary(size, job.precision)) {
    exponent = Math.floor(Math.log2(job.step('view_norm', 'X', ...stored())));
    a = job.copyOf(a);
    if (Number.isFinite(exponent)) scaleByPowerOfTwo(a, -exponent);
    size = Number.isFinite(exponent) ? job.step('view_norm', 'F', ...stored()) : NaN;
  }

  const parts = partsOf(job.precision);
  const [input, output] = [0, 1].map(() => job.vector(Math.max(rows, columns)));
  return {
    rows,
    columns,
    size,
    exponent,
    logSize: withFloor(Math.log2(size) + exponent, rows * columns, job.precision),
    times(x, adjoint) {
      input.data.set(x.entries);
      job.step('view_times', adjoint !== a.rowMajor, adjoint, ...stored(), input, output);
      const entries = new Array<number>((adjoint ? columns : rows) * parts);
      for (let k = 0; k < entries.length; k++) entries[k] = output.data[k];
      return normalized(entries, x.exponent + exponent);
    },
  };
}

/** With `values` on its diagonal, and zeros beyond them. */
export function diagonalOperator(job: Job, values: Probe, rows: number, columns = rows): Operator {
  const parts = partsOf(job.precision);
  const { entries: d, exponent } = values;
  return {
    rows,
    columns,
    logSize: withFloor(Math.log2(lengthOfList(d)) + exponent, d.length, job.precision),
    times({ entries: x, exponent: own }, adjoint) {
      const y = new Array<number>((adjoint ? columns : rows) * parts).fill(0);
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
export function entriesOf({ precision }: Job, { data, rows, precision: own }: Dense): number[] {
  const parts = partsOf(precision);
  const entries = new Array<number>(rows * parts).fill(0);
  for (let k = 0; k < rows * partsOf(own); k++) entries[isComplex(own) ? k : k * parts] = data[k];
  return entries;
}

export function identityOperator(job: Job, rows: number, columns = rows): Operator {
  const parts = partsOf(job.precision);
  const length = Math.min(rows, columns) * parts;
  const ones = Array.from({ length }, (_, k) => Number(k % parts === 0));
  return diagonalOperator(job, { entries: ones, exponent: 0 }, rows, columns);
}

/** Row i of its product is row `order[i]` of the other factor. */
export function permutationOperator(job: Job, order: readonly number[]): Operator {
  const parts = partsOf(job.precision);
  return {
    rows: order.length,
    columns: order.length,
    logSize: 0,
    times({ entries: x, exponent }, adjoint) {
      const entries = new Array<number>(x.length).fill(0);
      for (let k = 0; k < x.length; k++) {
        const other = order[Math.floor(k / parts)] * parts + (k % parts);
        entries[adjoint ? other : k] = x[adjoint ? k : other];
      }
      return { entries, exponent };
    },
  };
}

export function adjointOf(a: Operator): Operator {
  return { ...a, rows: a.columns, columns: a.rows, times: (x, adjoint) => a.times(x, !adjoint) };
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
    logSize: factors.reduce((sum, { logSize }) => sum + logSize, 0),
    times(x, adjoint) {
      const inOrder = adjoint ? factors : factors.toReversed();
      return inOrder.reduce((y, factor) => factor.times(y, adjoint), x);
    },
  };
}

/** a + sign × b. Its size is the larger one's. */
export function sumOf(a: Operator, sign: number, b: Operator): Operator {
  return {
    ...a,
    logSize: Math.max(a.logSize, b.logSize),
    times: (x, adjoint) => combine(a.times(x, adjoint), sign, b.times(x, adjoint)),
  };
}
