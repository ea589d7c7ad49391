// Linear systems: the cost of checking, and the other packages.
import * as highLevel from 'blas-ec';
import * as dropIn from 'blas-ec/nlapack';
import { scipy, type Routine } from '../peers';
import { versus, type Case } from '../results';
import {
  bareGesv,
  checkedGesv,
  mlMatrixSolve,
  nlapackGesv,
  rowMajorGesv,
  system,
} from '../systems';
import { repeated } from '../timing';

const { solve } = highLevel;
const SIZES = [4, 16, 64, 256, 1024];

export const cases: Case[] = [
  ...SIZES.map((n) =>
    versus(`dgesv_ec at [1, 1], n = ${n}`, () => [
      checkedGesv(n, [1, 1]),
      [nlapackGesv(n)],
      [n >= 256 ? checkedGesv(n, [0, 0]) : undefined, 'time'],
      [n === 1024 ? bareGesv(n) : undefined, 'time'],
    ]),
  ),
  versus('dgesv_ec at [2, 3], n = 1024', () => [
    checkedGesv(1024, [2, 3]),
    [checkedGesv(1024, [0, 0]), 'time'],
  ]),
  ...[4, 256, 1024].map((n) =>
    versus(`blas-ec/nlapack dgesv, n = ${n}`, () => [
      rowMajorGesv(n, 'blas-ec', dropIn.dgesv as Routine),
      [nlapackGesv(n)],
    ]),
  ),
  ...SIZES.map((n) =>
    versus(`solve, n = ${n}`, () => {
      const [data, b] = system(n);
      const a = { data, shape: [n, n] };
      return [repeated('blas-ec', () => solve(a, b)), [mlMatrixSolve(n)], [scipy('solve', n)]];
    }),
  ),
];
