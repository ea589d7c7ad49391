// The commonest BLAS calls against nblas, over shapes, transposes, layouts and strides. nblas has only
// row-major forms, so for a column-major call it gets the same memory as the transposed problem.
import * as cblas from 'blas-ec/cblas';
import { random } from '../data';
import { atItsBest, nblas } from '../peers';
import { ratioRow, type Case } from '../results';
import { race, repeated, warmUp } from '../timing';

const { CblasRowMajor: ROWS, CblasColMajor: COLUMNS, daxpy, ddot, dgemm, dgemv } = cblas;
const TRANSPOSES = { N: cblas.CblasNoTrans, T: cblas.CblasTrans } as const;
const LETTERS = ['N', 'T'] as const;

type Call = () => unknown;

function cell(routine: string, what: string, setUp: () => [ours: Call, theirs: Call]): Case {
  return {
    name: `${routine} ${what}`,
    async run() {
      const [ours, theirs] = setUp();
      const contenders = [repeated('blas-ec', ours), atItsBest(repeated('nblas', theirs))];
      await warmUp(contenders, 4);
      const [time, peer] = await race(contenders, 5, 0.4);
      const row = ratioRow(`${routine} ${what}`, time, 'nblas', peer);
      return [{ ...row, group: routine }];
    },
  };
}

const sizes = (...values: number[]) => values.map((n) => n.toLocaleString('en')).join(' × ');

const vectors = [4, 16, 64, 256, 1024, 4096, 65_536, 1e6].flatMap((n) =>
  [1, 3].flatMap((inc) => {
    const what = `n = ${sizes(n)}, stride ${inc}`;
    const operands = () => [random(n * inc, 1), random(n * inc, 2)];
    return [
      cell('ddot', what, () => {
        const [[x, y], theirs] = [operands(), nblas().ddot];
        return [() => ddot(n, x, inc, y, inc), () => theirs(n, x, inc, y, inc)];
      }),
      cell('daxpy', what, () => {
        const [[x, y], theirs] = [operands(), nblas().daxpy];
        return [() => daxpy(n, 0.5, x, inc, y, inc), () => theirs(n, 0.5, x, inc, y, inc)];
      }),
    ];
  }),
);

const square = (...orders: number[]) => orders.map((n) => [n, n, n]);

/** Row-major matrices are packed. Column-major ones have gaps, and their vectors strides. */
const STORAGES = [
  { name: 'by rows', byRows: true, gap: 0, inc: 1 },
  { name: 'by columns with gaps', byRows: false, gap: 3, inc: 2 },
];

// prettier-ignore
const GEMV_SHAPES = [
  ...square(4, 8, 16, 32, 64, 256, 1024),
  [1000, 8], [8, 1000], [100_000, 4], [4, 100_000], [100_000, 20], [20, 100_000],
];

const matrixVectors = GEMV_SHAPES.flatMap(([m, n]) =>
  STORAGES.flatMap(({ name, byRows, gap, inc }) =>
    LETTERS.map((letter) =>
      cell('dgemv', `${letter} ${sizes(m, n)} ${name}`, () => {
        const [lines, length] = byRows ? [m, n] : [n, m];
        const [ld, trans, theirs] = [length + gap, TRANSPOSES[letter], nblas().dgemv];
        const theirTrans = byRows === (letter === 'N') ? TRANSPOSES.N : TRANSPOSES.T;
        const [a, x, y] = [lines * ld, inc * Math.max(m, n), inc * Math.max(m, n)].map(random);
        const layout = byRows ? ROWS : COLUMNS;
        return [
          () => dgemv(layout, trans, m, n, 1, a, ld, x, inc, 0, y, inc),
          () => theirs(theirTrans, lines, length, 1, a, ld, x, inc, 0, y, inc),
        ];
      }),
    ),
  ),
);

// prettier-ignore
const GEMM_SHAPES = [
  ...square(3, 4, 8, 12, 16, 24, 32, 64, 128, 256),
  [100_000, 4, 4], [4, 100_000, 4], [4, 4, 100_000], [10_000, 20, 20], [20, 20, 10_000],
  [1000, 1000, 4], [1000, 4, 1000],
];

function product(
  [m, n, k]: number[],
  letters: string,
  { name, byRows, gap }: (typeof STORAGES)[0],
) {
  return cell('dgemm', `${letters} ${sizes(m, n, k)} ${name}`, () => {
    const [ta, tb] = [...letters].map((letter) => TRANSPOSES[letter as 'N' | 'T']);
    const stored = (rows: number, columns: number, isPlain: boolean, seed: number) => {
      const [lines, length] = isPlain === byRows ? [rows, columns] : [columns, rows];
      return [random(lines * (length + gap), seed), length + gap] as const;
    };
    const [a, lda] = stored(m, k, letters[0] === 'N', 1);
    const [b, ldb] = stored(k, n, letters[1] === 'N', 2);
    const [c, ldc] = stored(m, n, true, 3);
    const [layout, theirs] = [byRows ? ROWS : COLUMNS, nblas().dgemm] as const;
    return [
      () => dgemm(layout, ta, tb, m, n, k, 1, a, lda, b, ldb, 0, c, ldc),
      byRows
        ? () => theirs(ta, tb, m, n, k, 1, a, lda, b, ldb, 0, c, ldc)
        : () => theirs(tb, ta, n, m, k, 1, b, ldb, a, lda, 0, c, ldc),
    ];
  });
}

const products = GEMM_SHAPES.flatMap((shape) => [
  ...['NN', 'NT', 'TN', 'TT'].map((letters) => product(shape, letters, STORAGES[0])),
  ...['NN', 'TN'].map((letters) => product(shape, letters, STORAGES[1])),
]);

export const cases: Case[] = [...vectors, ...matrixVectors, ...products];
