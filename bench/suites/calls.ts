// The cost of a call, and common calls, against the other packages for Node.js.
import * as cblas from 'blas-ec/cblas';
import { random } from '../data';
import { nblas, stdlib } from '../peers';
import { versus, type Case } from '../results';
import { repeated } from '../timing';

const { CblasRowMajor: ROWS, CblasNoTrans: N, daxpy, ddot, dgemm, dgemv } = cblas;

const product = (n: number, atLeast: number) =>
  versus(`dgemm, n = ${n}`, () => {
    const [a, b, c] = [1, 2, 3].map((seed) => random(n * n, seed));
    const theirs = nblas().dgemm;
    return [
      repeated('blas-ec', () => dgemm(ROWS, N, N, n, n, n, 1, a, n, b, n, 0, c, n)),
      [repeated('nblas', () => theirs(N, N, n, n, n, 1, a, n, b, n, 0, c, n)), { atLeast }],
    ];
  });

export const cases: Case[] = [
  versus('ddot, n = 16', () => {
    const [x, y] = [random(16, 1), random(16, 2)];
    const [native, plain] = [nblas().ddot, stdlib('ddot')];
    return [
      repeated('blas-ec', () => ddot(16, x, 1, y, 1)),
      [repeated('nblas', () => native(16, x, 1, y, 1)), { atLeast: 2 }],
      [repeated('stdlib (unchecked)', () => plain(16, x, 1, y, 1))],
    ];
  }),
  versus('daxpy, n = 16', () => {
    const [x, y] = [random(16, 1), random(16, 2)];
    const [native, plain] = [nblas().daxpy, stdlib('daxpy')];
    return [
      repeated('blas-ec', () => daxpy(16, 0.5, x, 1, y, 1)),
      [repeated('nblas', () => native(16, 0.5, x, 1, y, 1)), { atLeast: 2 }],
      [repeated('stdlib (unchecked)', () => plain(16, 0.5, x, 1, y, 1))],
    ];
  }),
  versus('ddot, n = 256', () => {
    const [x, y] = [random(256, 1), random(256, 2)];
    const theirs = nblas().ddot;
    return [
      repeated('blas-ec', () => ddot(256, x, 1, y, 1)),
      [repeated('nblas', () => theirs(256, x, 1, y, 1))],
    ];
  }),
  product(4, 1.2),
  product(1024, 0.95),
  versus('dgemv, n = 1024', () => {
    const n = 1024;
    const [a, x, y] = [random(n * n, 1), random(n, 2), random(n, 3)];
    const theirs = nblas().dgemv;
    return [
      repeated('blas-ec', () => dgemv(ROWS, N, n, n, 1, a, n, x, 1, 0, y, 1)),
      [repeated('nblas', () => theirs(N, n, n, 1, a, n, x, 1, 0, y, 1)), { atLeast: 0.9 }],
    ];
  }),
];
