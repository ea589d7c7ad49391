// What the option `verify` adds to each everyday function that has it.
import * as ec from 'blas-ec';
import { random } from '../data';
import { versus, type Case } from '../results';
import { repeated } from '../timing';

const n = 500;

function operands() {
  const general = random(n * n);
  const definite = general.map((entry, k) => {
    const [i, j] = [Math.floor(k / n), k % n];
    return i === j ? n : entry + general[j * n + i];
  });
  const matrix = (data: Float64Array, rows = n) => ({ data, shape: [rows, data.length / rows] });
  return {
    a: matrix(general),
    h: matrix(definite),
    wide: matrix(general.subarray(5 * n), n - 5),
    bands: matrix(definite.slice(0, 101 * n).fill(n, 50 * n, 51 * n), 101),
    b: random(n, 2),
    many: matrix(random(n * n, 3)),
  };
}

type Call = (given: ReturnType<typeof operands>, options: { verify: boolean }) => unknown;

const CUBIC: Record<string, Call> = {
  solve: ({ a, b }, options) => ec.solve(a, b, options),
  'solve, positive definite': ({ h, b }, options) =>
    ec.solve(h, b, { ...options, positiveDefinite: true }),
  'solve, 500 columns': ({ a, many }, options) => ec.solve(a, many, options),
  inv: ({ a }, options) => ec.inv(a, options),
  lu: ({ a }, options) => ec.lu(a, options),
  cholesky: ({ h }, options) => ec.cholesky(h, options),
  qr: ({ a }, options) => ec.qr(a, options),
  lstsq: ({ a, b }, options) => ec.lstsq(a, b, options),
  pinv: ({ a }, options) => ec.pinv(a, options),
  nullSpace: ({ wide }, options) => ec.nullSpace(wide, options),
  eig: ({ a }, options) => ec.eig(a, options),
  'eig, values': ({ a }, options) => ec.eig(a, { ...options, vectors: false }),
  eigh: ({ h }, options) => ec.eigh(h, options),
  'eigh, values': ({ h }, options) => ec.eigh(h, { ...options, vectors: false }),
  schur: ({ a }, options) => ec.schur(a, options),
  svd: ({ a }, options) => ec.svd(a, options),
  'svd, values': ({ a }, options) => ec.svd(a, { ...options, vectors: false }),
  matmul: ({ a, many }, options) => ec.matmul(a, many, options),
};

/** These take little more than one pass over their operand, which is what a test takes too. */
const QUICK: Record<string, Call> = {
  solveTriangular: ({ h, b }, options) => ec.solveTriangular(h, b, options),
  'solveBanded, 101 diagonals': ({ bands, b }, options) =>
    ec.solveBanded(bands, b, { ...options, lower: 50 }),
};

export const cases: Case[] = Object.entries({ ...CUBIC, ...QUICK }).map(([name, call]) =>
  versus(`${name}, n = ${n}`, () => {
    const given = operands();
    return [
      repeated('verified', () => call(given, { verify: true })),
      [repeated('the same call unverified', () => call(given, { verify: false })), 'time'],
    ];
  }),
);
