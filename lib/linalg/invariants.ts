// What eigenvalues and singular values must add up to, which is all that can be tested without vectors.
import { timesPowerOfTwo } from '../blas/scalars';
import { isComplex, partsOf } from '../catalog/precision';
import { lengthOf, type Dense } from '../matrix/dense';
import type { Judge } from './engine/judge';
import { lengthOfList, type Measured } from './engine/operators';

/** Sums are taken in units of A's size, and so cannot leave the range. */
function unitOf(a: Measured): (value: number) => number {
  const logSize = a.logSize();
  const half = Math.trunc(logSize / 2);
  const [first, second] = [2 ** -half, 2 ** (half - Math.round(logSize))];
  return (value) => value * first * second;
}

const listOf = (values: Dense, a: Measured) =>
  new Float64Array(values.data.subarray(0, lengthOf(values))).map(unitOf(a));

/** For singular values, or a Hermitian matrix's eigenvalues. `direction` is 1 if they ascend. */
export function verifyLengthAndOrder(judge: Judge, values: Dense, direction: 1 | -1, a: Measured) {
  const list = listOf(values, a);
  const { size, exponent } = a.norm();
  const norm = timesPowerOfTwo(size, exponent - Math.round(a.logSize()));
  judge.expectSmall('the values have the Frobenius norm of A', Math.abs(lengthOfList(list) - norm));
  // Singular values descend to no less than 0.
  let disorder = direction < 0 ? -list[list.length - 1] : 0;
  for (let k = 1; k < list.length; k++) {
    disorder = Math.max(disorder, direction * (list[k - 1] - list[k]));
  }
  judge.expectSmall('the values are in order', disorder);
}

/** Only the real parts of a Hermitian matrix's diagonal count. */
export function verifyTrace(judge: Judge, values: Dense, a: Dense, measured: Measured): void {
  const inUnits = unitOf(measured);
  const [ofValues, ofA] = [partsOf(values.precision), partsOf(a.precision)];
  const list = listOf(values, measured);
  const gap = [0, 0];
  for (let k = 0; k < a.rows; k++) {
    for (let part = 0; part < ofValues; part++) {
      const entry = part < ofA ? a.data[k * (a.rows + 1) * ofA + part] : 0;
      gap[part] += list[k * ofValues + part] - inUnits(entry);
    }
  }
  judge.expectSmall('the eigenvalues add up to the trace', Math.hypot(...gap));
}

/** For complex values. The trace of A² takes no product of matrices. */
export function verifyTraceOfSquare(judge: Judge, values: Dense, a: Dense, measured: Measured) {
  const inUnits = unitOf(measured);
  const list = listOf(values, measured);
  const { rows: n, data } = a;
  const [parts, complex] = [partsOf(a.precision), isComplex(a.precision)];
  let [re, im] = [0, 0];
  for (let j = 0; j < n; j++) {
    let realSum = list[2 * j + 1] ** 2 - list[2 * j] ** 2;
    let imaginarySum = -2 * list[2 * j] * list[2 * j + 1];
    for (let i = 0; i < n; i++) {
      const here = (i + j * n) * parts;
      const there = (j + i * n) * parts;
      const x = inUnits(data[here]);
      const u = inUnits(data[there]);
      const y = complex ? inUnits(data[here + 1]) : 0;
      const v = complex ? inUnits(data[there + 1]) : 0;
      realSum += x * u - y * v;
      imaginarySum += x * v + y * u;
    }
    re += realSum;
    im += imaginarySum;
  }
  // An error E changes it by twice the trace of A E.
  judge.expectSmall("the eigenvalues' squares add up to the trace of A²", Math.hypot(re, im) / 2);
}
