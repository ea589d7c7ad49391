// Naive complex arithmetic on row-major matrices, to judge results by residuals and identities.
import { createCollector, createContext } from 'blas-ec';
import { expect } from 'vitest';
import { describeBackends } from '../support/backends';
import { createRandom } from '../support/random';

export const TYPES = [
  { name: 's', Data: Float32Array, complex: false, eps: 2 ** -23 },
  { name: 'd', Data: Float64Array, complex: false, eps: 2 ** -52 },
  { name: 'c', Data: Float32Array, complex: true, eps: 2 ** -23 },
  { name: 'z', Data: Float64Array, complex: true, eps: 2 ** -52 },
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
  const [[m, inner], [, n = 1]] = [a.shape, b.shape];
  const [x, y] = [
    build(EXACT, m, inner, (i, k) => at(a, i, k)).data,
    build(EXACT, n, inner, (j, k) => at(b, k, j)).data,
  ];
  return build(EXACT, m, n, (i, j) => {
    let [re, im] = [0, 0];
    for (let k = 0; k < inner; k++) {
      const left = 2 * (i * inner + k);
      const right = 2 * (j * inner + k);
      re += x[left] * y[right] - x[left + 1] * y[right + 1];
      im += x[left] * y[right + 1] + x[left + 1] * y[right];
    }
    return [re, im];
  });
}

const moduli = (a) =>
  build(TYPES[1], a.shape[0], a.shape[1] ?? 1, (i, j) => [Math.hypot(...at(a, i, j))]);

/** A product remembers its factors, since its rounding errors go by their sizes and not by its own. */
export const product = (...factors) => ({ ...factors.reduce(times), factors });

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

export const scaled = (type, a, factor) =>
  build(type, ...a.shape, (i, j) => at(a, i, j).map((part) => part * factor));

const largest = ({ data }) => data.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

const factorsOf = (a) => a.factors ?? [a];

const sizeOf = (side) => largest(factorsOf(side).map(moduli).reduce(times));

/** In units of n ε, where n is the longest side of any factor. */
const BOUND = 4;

/**
 * Expects two matrices to differ by rounding errors only. If either is a `product`, this bounds a backward
 * error. If neither is, `condition` says how much the problem magnifies one.
 */
export function expectClose(actual, expected, { eps }, condition = 1) {
  const sides = [actual, expected];
  const [shape, expectedShape] = sides.map(({ shape: [m, n = 1] }) => [m, n]);
  expect(shape).toEqual(expectedShape);
  const n = Math.max(2, ...sides.flatMap(factorsOf).flatMap((factor) => factor.shape));
  const size = Math.max(...sides.map(sizeOf));
  expect(size).toBeLessThan(Infinity);
  expect(largest(difference(actual, expected))).toBeLessThanOrEqual(
    BOUND * condition * n * eps * size,
  );
}

/** Expects a sum of matrices and `product`s to vanish but for the rounding errors of its terms. */
export function expectBalanced(terms, { eps }) {
  const sum = terms.reduce((all, term) => difference(all, scaled(EXACT, term, -1)));
  const n = Math.max(2, ...terms.flatMap(factorsOf).flatMap((factor) => factor.shape));
  const size = terms.reduce((all, term) => all + sizeOf(term), 0);
  expect(size).toBeLessThan(Infinity);
  expect(largest(sum)).toBeLessThanOrEqual(BOUND * n * eps * size);
}

export const negative = (a) => scaled(EXACT, a, -1);

/** Compares plain numbers or arrays of them, beside the largest that is expected. */
export function expectNumbers(actual, expected, tolerance = 1e-14) {
  const [found, wanted] = [actual, expected].map((each) => [each].flat(2));
  expect(found.length).toBe(wanted.length);
  const gap = Math.max(...found.map((value, k) => Math.abs(value - wanted[k])));
  expect(gap).toBeLessThanOrEqual(tolerance * Math.max(...wanted.map(Math.abs)));
}

/** The same for two numbers, or pairs [re, im], that come from matrices of order n. */
export function expectNear(actual, expected, type, n) {
  const [x, y] = [actual, expected].map((value) => build(EXACT, 1, 1, () => [value, 0].flat()));
  expectClose(x, y, type, Math.max(1, n / 2));
}

/** Vectors of zeros would satisfy any eigenvalue equation. */
export function expectUnitColumns(vectors, type) {
  const gram = product(adjoint(vectors), vectors);
  for (let j = 0; j < gram.shape[0]; j++) expectNear(at(gram, j, j), 1, type, vectors.shape[0]);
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

/** Wilkinson's matrix, with random entries in its last few columns. */
export function growing(type, n, randomColumns = 0) {
  const noise = random(type, n, n);
  return build(type, n, n, (i, j) => {
    if (j >= n - randomColumns) return at(noise, i, j);
    return [i === j || j === n - 1 ? 1 : -(i > j), 0];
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

/** The reports that a call makes to the context that it is given. */
export function heard(call) {
  const { onReport, reports } = createCollector();
  call(createContext({ onReport }));
  return reports;
}

/** Rows of words such as '1 2; 3 4', which keeps small matrices on one line. */
export const rows = (text) => text.split(';').map((row) => row.trim().split(/ +/).map(Number));
