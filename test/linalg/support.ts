// Naive complex arithmetic on row-major matrices, to judge results by residuals and identities.
import { expect } from 'vitest';
import { describeBackends } from '../support/backends';
import { createRandom } from '../support/random';

export const TYPES = [
  { name: 's', Data: Float32Array, complex: false, tolerance: 2e-4 },
  { name: 'd', Data: Float64Array, complex: false, tolerance: 1e-12 },
  { name: 'c', Data: Float32Array, complex: true, tolerance: 2e-4 },
  { name: 'z', Data: Float64Array, complex: true, tolerance: 1e-12 },
];

/** Tall, wide, square and empty, then of lower rank. */
export const SHAPES = [
  [7, 4, 4],
  [4, 7, 4],
  [1, 1, 1],
  [30, 23, 23],
  [0, 3, 0],
  [3, 0, 0],
  [0, 0, 0],
  [6, 6, 3],
  [8, 5, 2],
  [3, 4, 0],
];

export function describeWithLapack(title, suite) {
  describeBackends(title, suite, ['openblas', 'netlib']);
}

export function build({ Data, complex }, rows, columns, entry) {
  const data = new Data(rows * columns * (complex ? 2 : 1));
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const [re, im] = entry(i, j);
      data[at++] = re;
      if (complex) data[at++] = im;
    }
  }
  return { data, shape: [rows, columns], complex };
}

const EXACT = TYPES[3];

export function at({ data, shape: [, columns = 1], complex }, i, j = 0) {
  const index = i * columns + j;
  return complex ? [data[2 * index], data[2 * index + 1]] : [data[index], 0];
}

function times(a, b) {
  expect(a.shape[1]).toBe(b.shape[0]);
  return build(EXACT, a.shape[0], b.shape[1] ?? 1, (i, j) => {
    let [re, im] = [0, 0];
    for (let k = 0; k < b.shape[0]; k++) {
      const [[p, q], [r, s]] = [at(a, i, k), at(b, k, j)];
      re += p * r - q * s;
      im += p * s + q * r;
    }
    return [re, im];
  });
}

export const product = (...factors) => factors.reduce(times);
export const convert = (type, a) => build(type, ...a.shape, (i, j) => at(a, i, j));
export const identity = (n) => build(EXACT, n, n, (i, j) => [+(i === j), 0]);

export const adjoint = (a) =>
  build(EXACT, a.shape[1], a.shape[0], (i, j) => [at(a, j, i)[0], -at(a, j, i)[1]]);

export const diagonal = (values, rows = values.shape[0], columns = rows) =>
  build(EXACT, rows, columns, (i, j) => (i === j ? at(values, i) : [0, 0]));

export const difference = (a, b) =>
  build(EXACT, a.shape[0], a.shape[1] ?? 1, (i, j) =>
    at(a, i, j).map((part, k) => part - at(b, i, j)[k]),
  );

const largest = ({ data }) => data.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export function expectClose(actual, expected, { tolerance }) {
  expect([actual.shape[0], actual.shape[1] ?? 1]).toEqual([
    expected.shape[0],
    expected.shape[1] ?? 1,
  ]);
  expect(largest(difference(actual, expected))).toBeLessThan(tolerance * (1 + largest(expected)));
}

const source = createRandom(7);

export function random(type, rows, columns, rank = Math.min(rows, columns)) {
  if (rank === Math.min(rows, columns)) {
    return build(type, rows, columns, () => [source.signed(), source.signed()]);
  }
  return convert(type, product(random(type, rows, rank), random(type, rank, columns)));
}

/** A random matrix that needs pivoting or, if asked, is Hermitian and positive definite. */
export function wellConditioned(type, n, hermitian = false) {
  const a = random(type, n, n);
  return build(type, n, n, (i, j) => {
    if (i === j && hermitian) return [2 * n, 0];
    const [re, im] = hermitian && j > i ? [at(a, j, i)[0], -at(a, j, i)[1]] : at(a, i, j);
    return [re + (j === (i + 1) % n && !hermitian ? n : 0), im];
  });
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

/** Rows of words such as '1 2; 3 4', which keeps small matrices on one line. */
export const rows = (text) => text.split(';').map((row) => row.trim().split(/ +/).map(Number));
