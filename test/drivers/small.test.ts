// Small problems are solved on copies, with none of the usual set-up. That must not be seen to differ.
import { MAX_INFO_ARRAY, markChecked, solve } from 'blas-ec';
import * as lapack from 'blas-ec/lapack';
import * as nlapack from 'blas-ec/nlapack';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../support/random';
import { routineFor } from '#lib/lapack/routine';
import { definiteMatrix, matrix, PRECISIONS, randomMatrix } from './dense';

const { dgesv, dgesv_ec, dgetrf, dgetrs } = lapack;
const double = PRECISIONS[1];
const transposed = (a) => matrix(double, a.n, a.m, (i, j) => a.get(j, i));

describe.each([1, 2, 3, 4, 5, 6, 7])('a system of order %d', (n) => {
  const random = createRandom(n);
  const a = randomMatrix(double, n, n, random);
  const b = Float64Array.from({ length: n }, random.signed);

  it('has the bits of getrf and getrs through every door, and keeps its padding', () => {
    const [lu, pivots, x] = [a.copy(), new Int32Array(n), b.slice()];
    dgetrf(n, n, lu.data, lu.ld, pivots);
    dgetrs('N', n, 1, lu.data, lu.ld, pivots, x, n);

    const byColumns = [a.copy().data, new Int32Array(n), b.slice()];
    expect(dgesv(n, 1, byColumns[0], a.ld, byColumns[1], byColumns[2], n)).toBe(0);
    expect(byColumns).toEqual([lu.data, pivots, x]);

    const byRows = [transposed(a).data, new Int32Array(n), b.slice()];
    expect(nlapack.dgesv(n, 1, byRows[0], a.ld, byRows[1], byRows[2], 1)).toBe(0);
    expect(byRows).toEqual([transposed(lu).data, pivots, x]);

    expect(solve({ data: a.data, shape: [n, n], stride: [1, a.ld] }, b)).toEqual(x);
  });

  it.each([NaN, Infinity])('reports %d wherever it is', (value) => {
    const infoOf = (data, x) => dgesv_ec(n, 1, data, a.ld, new Int32Array(n), x, n, [1, 0]);
    for (let i = 0; i < n; i++) {
      expect(infoOf(a.data.slice(), b.with(i, value))).toBe(-6);
      for (let j = 0; j < n; j++) {
        expect(infoOf(a.data.with(i + j * a.ld, value), b.slice())).toBe(-3);
      }
    }
  });

  it.each([
    ['a', [a.data.slice(0, n + (n - 1) * a.ld - 1), new Int32Array(n), b.slice()]],
    ['ipiv', [a.data.slice(), new Int32Array(n - 1), b.slice()]],
    ['b', [a.data.slice(), new Int32Array(n), b.slice(1)]],
  ])('refuses a short %s, and writes nothing', (name, arrays) => {
    const [data, ipiv, x] = arrays.map((array) => array.slice());
    const complaint = `dgesv: ${name} must have a length`;
    expect(() => dgesv(n, 1, data, a.ld, ipiv, x, n)).toThrow(complaint);
    expect(() => nlapack.dgesv(n, 1, data, a.ld, ipiv, x, 1)).toThrow(complaint);
    expect([data, ipiv, x]).toEqual(arrays);
  });
});

const FAMILIES =
  'gesv getrf getrs getf2 posv potrf potrs potf2 trtrs trtri geqrf gelqf orgqr orglq ormqr ormlq';

it.each(FAMILIES.split(' '))('%s gives what it gives with all its checks', (family) => {
  const random = createRandom(family);
  for (let round = 0; round < 120; round++) {
    const precision = PRECISIONS[round % 4];
    const routine = routineFor(family, precision.letter);
    const n = random.pick([1, 2, 3, 4, 7, 17]);
    const scale = random.pick([1, 1, 1, 0, precision.subnormal, precision.huge / 64, NaN]);
    const valueOf = ({ kind, type, name, letters }) => {
      if (kind === 'scalar' && type === 'letter') return random.pick([...letters]);
      if (kind === 'scalar') return name.startsWith('ld') ? n + 2 : n;
      if (type === 'int')
        return Int32Array.from({ length: n }, (_, i) => i + 1 + random.below(n - i));
      if (name === 'tau')
        return precision.Type.from({ length: n * precision.parts }, random.signed);
      const { data } = definiteMatrix(precision, n, random);
      return random.below(2) ? data : data.map((x) => x * scale);
    };
    const args = routine.passed.map(valueOf);
    const flags = [random.below(4) - 1, 1];
    // An infoArray that is marked, though with nothing known, takes the full path.
    const [quick, full] = [false, true].map((marks) => {
      const [copies, infoArray] = [structuredClone(args), new Int32Array(MAX_INFO_ARRAY).fill(-1)];
      const info = lapack[`${routine.name}_ec`](
        ...copies,
        flags,
        marks ? markChecked(infoArray) : infoArray,
      );
      return { info, infoArray, copies };
    });
    expect(quick).toEqual(full);
  }
});
