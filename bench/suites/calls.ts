// The cost of a call, and common calls, against the other packages for Node.js.
import * as cblas from 'blas-ec/cblas';
import { random } from '../data';
import { atItsBest, nblas, stdlib } from '../peers';
import { versus, type Case } from '../results';
import { repeated } from '../timing';

const { CblasRowMajor: ROWS, CblasNoTrans: N, CblasTrans: T, daxpy, ddot, dgemm, dgemv } = cblas;

const theirBest = (call: () => unknown) => atItsBest(repeated('nblas', call));

const product = (n: number) =>
  versus(`dgemm, n = ${n}`, () => {
    const [a, b, c] = [1, 2, 3].map((seed) => random(n * n, seed));
    const theirs = nblas().dgemm;
    return [
      repeated('blas-ec', () => dgemm(ROWS, N, N, n, n, n, 1, a, n, b, n, 0, c, n)),
      [theirBest(() => theirs(N, N, n, n, n, 1, a, n, b, n, 0, c, n))],
    ];
  });

export const cases: Case[] = [
  versus('ddot, n = 16', () => {
    const [x, y] = [random(16, 1), random(16, 2)];
    const [native, plain] = [nblas().ddot, stdlib('ddot')];
    return [
      repeated('blas-ec', () => ddot(16, x, 1, y, 1)),
      [theirBest(() => native(16, x, 1, y, 1))],
      [repeated('stdlib (unchecked)', () => plain(16, x, 1, y, 1))],
    ];
  }),
  versus('daxpy, n = 16', () => {
    const [x, y] = [random(16, 1), random(16, 2)];
    const [native, plain] = [nblas().daxpy, stdlib('daxpy')];
    return [
      repeated('blas-ec', () => daxpy(16, 0.5, x, 1, y, 1)),
      [theirBest(() => native(16, 0.5, x, 1, y, 1))],
      [repeated('stdlib (unchecked)', () => plain(16, 0.5, x, 1, y, 1))],
    ];
  }),
  // The addon remembers the arrays of a routine's last call, so this is the cost of a call without that.
  versus('ddot, n = 256, new arrays each call', () => {
    const pool = Array.from({ length: 8 }, (_, seed) => random(256, seed));
    const theirs = nblas().ddot;
    let next = 0;
    return [
      repeated('blas-ec', () => ddot(256, pool[next++ & 7], 1, pool[next++ & 7], 1)),
      [theirBest(() => theirs(256, pool[next++ & 7], 1, pool[next++ & 7], 1))],
    ];
  }),
  ...(['rows', 'columns'] as const).map((layout) =>
    versus(`XᵀX, 100,000 × 20, by ${layout}`, () => {
      const [m, n] = [100_000, 20];
      const [x, c, theirs] = [random(m * n), random(n * n), nblas().dgemm];
      const [ta, tb, ld] = layout === 'rows' ? ([T, N, n] as const) : ([N, T, m] as const);
      return [
        repeated('blas-ec', () => dgemm(ROWS, ta, tb, n, n, m, 1, x, ld, x, ld, 0, c, n)),
        [theirBest(() => theirs(ta, tb, n, n, m, 1, x, ld, x, ld, 0, c, n))],
      ];
    }),
  ),
  product(4),
  product(1024),
  versus('dgemv, n = 1024', () => {
    const n = 1024;
    const [a, x, y] = [random(n * n, 1), random(n, 2), random(n, 3)];
    const theirs = nblas().dgemv;
    return [
      repeated('blas-ec', () => dgemv(ROWS, N, n, n, 1, a, n, x, 1, 0, y, 1)),
      [theirBest(() => theirs(N, n, n, 1, a, n, x, 1, 0, y, 1))],
    ];
  }),
];
