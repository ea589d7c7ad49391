// Stacks with bad items planted among good ones, and a loop over their items to compare with.
import * as linalg from 'blas-ec';
import { TYPES } from '../linalg/support';

export { TYPES };

export const partsOf = ({ complex }) => (complex ? 2 : 1);
const isSingle = ({ Data }) => Data === Float32Array;

/** Each spoils one item of m × n elements in place. */
export const PLANTS = {
  NaN: (item, random) => (item[random.below(item.length)] = NaN),
  Inf: (item, random) => (item[random.below(item.length)] = random.pick([Infinity, -Infinity])),
  zero: (item) => item.fill(0),
  'zero row': (item, random, { m }) => item.fill(0, 0, item.length / m),
  ones: (item, random, { type }) => item.forEach((_, k) => (item[k] = k % partsOf(type) ? 0 : 1)),
  integers: (item) => item.forEach((x, k) => (item[k] = Math.round(x))),
  negated: (item) => item.forEach((x, k) => (item[k] = -x)),
  lopsided: (item) => (item[item.length >> 1] += 3),
  scaled(item, random, { type }) {
    const exponent = random.pick(
      isSingle(type)
        ? [-140, -70, -30, -25, 25, 30, 70, 122]
        : [-1060, -600, -240, -230, 230, 240, 600, 1018],
    );
    item.forEach(
      (x, k) => (item[k] = x * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1))),
    );
  },
};

/** `definite` makes the good items Hermitian and positive definite. */
export function randomStack(type, random, [count, m, n], { definite = false, oneIn = 4 } = {}) {
  const parts = partsOf(type);
  const size = m * n * parts;
  const data = type.Data.from({ length: count * size }, random.signed);
  for (let start = 0; start < data.length; start += size) {
    const item = data.subarray(start, start + size);
    for (let i = 0; definite && i < n; i++) {
      for (let j = 0; j <= i; j++) {
        const [lower, upper] = [(i * n + j) * parts, (j * n + i) * parts];
        item[upper] = i === j ? 2 * n : item[lower];
        if (type.complex) item[upper + 1] = i === j ? 0 : -item[lower + 1];
      }
    }
    if (size > 0 && random.below(oneIn) === 0)
      random.pick(Object.values(PLANTS))(item, random, { type, m });
  }
  return { data, shape: [count, m, n], complex: type.complex };
}

export function itemOf({ data, shape: [count, ...shape], complex }, k) {
  const size = data.length / count;
  return { data: data.slice(k * size, (k + 1) * size), shape, complex };
}

/** The stack of these items of another. */
export function picked(stack, indices) {
  const data = stack.data.constructor.from(indices.flatMap((k) => [...itemOf(stack, k).data]));
  return { ...stack, data, shape: stack.shape.with(0, indices.length) };
}

const norms = ['fro', 1, Infinity, 'max', 2, 'nuclear'].map((order) => ({
  name: 'norm',
  call: (from, a, _, options) => from.norm(a, order, options),
}));

/** `b` says which side of A the rows of B match. */
export const CALLS = [
  { name: 'solve', square: true, b: 'm' },
  { name: 'solve', square: true, b: 'm', options: { illConditioned: 'throw' } },
  { name: 'solve', square: true, b: 'm', options: { check: false } },
  {
    name: 'solve',
    definite: true,
    b: 'm',
    options: { positiveDefinite: true, illConditioned: 'throw' },
  },
  { name: 'solve', definite: true, b: 'm', options: { positiveDefinite: true, triangle: 'upper' } },
  { name: 'inv', square: true },
  { name: 'inv', square: true, options: { illConditioned: 'throw' } },
  { name: 'det', square: true },
  { name: 'slogdet', square: true },
  { name: 'cholesky', definite: true, part: 'l' },
  { name: 'cholesky', definite: true, part: 'l', options: { triangle: 'upper' } },
  { name: 'matmul', b: 'n' },
  { name: 'lstsq', b: 'm' },
  { name: 'pinv' },
  { name: 'qr' },
  { name: 'qr', options: { full: true } },
  { name: 'eigh', definite: true },
  { name: 'eigh', square: true, options: { triangle: 'upper' } },
  { name: 'eigh', square: true, options: { triangle: 'lower', vectors: false, check: 'deep' } },
  { name: 'eig', square: true },
  { name: 'eig', square: true, options: { vectors: false } },
  { name: 'svd' },
  { name: 'svd', options: { full: true } },
  { name: 'svd', options: { vectors: false, check: false } },
  ...norms,
];

export function operandsFor(call, type, random, [count, m, columns, k], oneIn) {
  const n = call.square || call.definite ? m : columns;
  const a = randomStack(type, random, [count, m, n], { definite: call.definite, oneIn });
  return [
    a,
    call.b && randomStack(type, random, [count, { m, n }[call.b], k], { oneIn: oneIn ?? 12 }),
  ];
}

export function invoke(call, [a, b], extra = {}, from = linalg) {
  const options = { ...call.options, ...extra };
  const result = call.call
    ? call.call(from, a, b, options)
    : from[call.name](a, ...(b ? [b] : []), options);
  const partOf = (whole) => (call.part ? whole[call.part] : whole);
  return result instanceof Promise ? result.then(partOf) : partOf(result);
}

/** Every array or number in a result, as a list of lists of numbers. */
export function arraysIn(result) {
  if (typeof result === 'number') return [[result]];
  if ('data' in result) return [[...result.data]];
  return 're' in result ? [[result.re, result.im]] : Object.values(result).flatMap(arraysIn);
}

/** The same for item k of a stack's result. */
export const arraysOfItem = (arrays, k, count) =>
  arrays.map((all) => all.slice((k * all.length) / count, ((k + 1) * all.length) / count));

/** What the manual says that `info` holds for an error. */
export function codeOf(error) {
  if (error instanceof linalg.NonFiniteError) {
    return error.message.includes('overflowed') ? 3 : { a: -1, b: -2 }[error.argument];
  }
  if (error instanceof linalg.SingularMatrixError) return 1;
  if (error instanceof linalg.NotPositiveDefiniteError) return 2;
  if (/is not (symmetric|Hermitian)/.test(error.message)) return 5;
  throw error;
}

/** For each item alone, `{ arrays }` or `{ error }`. */
export function loop(call, operands, extra) {
  return Array.from({ length: operands[0].shape[0] }, (_, k) => {
    try {
      return {
        arrays: arraysIn(
          invoke(
            call,
            operands.map((x) => x && itemOf(x, k)),
            extra,
          ),
        ),
      };
    } catch (error) {
      return { error };
    }
  });
}
