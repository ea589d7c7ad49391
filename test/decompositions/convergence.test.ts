// The QR iteration on matrices whose symmetry stalls its shifts, and on entries whose squares or halves vanish.
import { eig, schur } from 'blas-ec';
import { dhseqr } from 'blas-ec/lapack';
import { describe, expect, it } from 'vitest';
import { Matrix } from '../lapack/harness/matrix';
import { assess, conform, formatOf } from '../search/problem';
import { TARGETS } from '../search/targets';
import { createRandom } from '../support/random';
import { sweepsTakenBy } from '../support/sweeps';
import { byTier } from '../support/tiers';
import { Bench, byRows, twice } from './solvers';
import { STRUCTURES } from './structures';

const fromRows = (rows) => Matrix.of(rows.length, rows.length, (i, j) => rows[i][j]);

/** The eigenvalues as [re, im], from the least imaginary part up, by each way to them. */
function spectraOf(precision, a) {
  const b = new Bench(formatOf(precision), 0);
  const stack = twice(b, a);
  const lone = { ...stack, shape: stack.shape.slice(1), stride: stack.stride.slice(1) };
  const spectra = [
    eig(stack, { vectors: false }).values,
    { ...eig(lone).values, shape: [1, a.rows] },
    { ...eig(lone, { vectors: false, check: 'deep' }).values, shape: [1, a.rows] },
  ];
  expect(schur(lone).t.data.every(Number.isFinite)).toBe(true);
  return spectra
    .map((values) => byRows(b, values))
    .map(({ re, im }) => Array.from(re, (x, k) => [x, im[k]]).sort((x, y) => x[1] - y[1]));
}

function expectSpectrum(precision, a, expected, tolerance) {
  for (const values of spectraOf(precision, a)) {
    const errors = values.map(([re, im], k) =>
      Math.hypot(re - expected[k][0], im - expected[k][1]),
    );
    expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
  }
}

/** The labels of the matrices on which gees is less accurate than accuracy.test.ts asks, or is slow. */
function faultsAmong(precision, matrices) {
  const format = formatOf(precision);
  const target = { ...TARGETS.gees, bound: 12, sweepsPerRow: 40 };
  return matrices.flatMap(([label, a]) => {
    const { error, sweeps } = assess(target, format, label, conform(format, 'square', a));
    return error <= 1 && sweeps <= 1 ? [] : [label];
  });
}

describe.each([...'sdcz'])('in precision %s', (precision) => {
  const format = formatOf(precision);

  it('two equal oscillators have their two frequencies, however weakly they are coupled', () => {
    const count = byTier(40, 2000);
    for (let k = 0; k < count; k++) {
      const e = Math.fround(k === 0 ? 1e-10 : format.eps ** (0.4 + (0.65 * k) / count));
      const a = fromRows([
        [0, 1, 0, 0],
        [-1, 0, e, 0],
        [0, -e, 0, 1],
        [0, 0, -1, 0],
      ]);
      const mean = Math.hypot(1, e / 2);
      const frequencies = [-mean - e / 2, -mean + e / 2, mean - e / 2, mean + e / 2];
      expectSpectrum(
        precision,
        a,
        frequencies.map((im) => [0, im]),
        8 * a.rows * format.eps,
      );
    }
  });

  it.each(
    byTier(
      [[4, 4]],
      [
        [4, 400],
        [5, 50],
        [6, 200],
        [8, 100],
        [12, 50],
        [104, 1],
      ],
    ),
  )('nearly decoupled, Hamiltonian and symplectic matrices of order %i converge', (n, draws) => {
    const c = { ...format, random: createRandom(n) };
    const matrices = Object.entries(STRUCTURES).flatMap(([kind, make]) =>
      Array.from({ length: draws }, (_, k) => [`${kind} ${k}`, make(c, n, n)]),
    );
    expect(faultsAmong(precision, matrices)).toEqual([]);
  });

  it('an entry of any size may stand on the diagonal, or face a much larger one', () => {
    // Squares vanish about half way down the range.
    const nearRoot = Array.from({ length: 9 }, (_, k) => format.least / 2 + (k - 2) / 2);
    const sizes = [...nearRoot, format.least, format.least + 1].map((exponent) => 2 ** exponent);
    const matrices = sizes.flatMap((x) => [
      [
        `${x} on the diagonal`,
        fromRows([
          [1, 1, 1],
          [1, x, 0],
          [0, 1, 0],
        ]),
      ],
      [
        `${x} above it`,
        fromRows([
          [0, 0, 1],
          [1, 0, x],
          [0, 1, 0],
        ]),
      ],
      [
        `${x} facing 1`,
        fromRows([
          [-x, x],
          [-1, 0],
        ]),
      ],
      [
        `${x} facing 0`,
        fromRows([
          [x, 0, 1],
          [1, x, 0],
          [0, 1, 0],
        ]),
      ],
    ]);
    expect(faultsAmong(precision, matrices)).toEqual([]);
  });
});

it('a complex eigenvalue survives a diagonal entry whose square is the least subnormal', () => {
  const a = fromRows([
    [1, 1, 1],
    [1, 4.4e-162, 0],
    [0, 1, 0],
  ]);
  expectSpectrum(
    'z',
    a,
    [
      [-0.4196, -0.6063],
      [1.8393, 0],
      [-0.4196, 0.6063],
    ],
    1e-4,
  );
});

it('a block splits soon where only its subdiagonal shows that an entry is negligible', () => {
  const h = Float64Array.of(0, -3e118, 0, 1.3e289, 0, 2e-62, 0, -3e113, 0);
  const [wr, wi] = [new Float64Array(3), new Float64Array(3)];
  const { result, sweeps } = sweepsTakenBy(() => dhseqr('E', 'N', 3, 1, 3, h, 3, wr, wi, null, 1));
  expect(result).toBe(0);
  expect(sweeps).toBeLessThan(30);
  expect(Math.max(...wi) / (Math.sqrt(3e118) * Math.sqrt(1.3e289))).toBeCloseTo(1, 12);
});

it('a graded checkerboard has the eigenvalues of the even one', () => {
  const grade = (i) => Math.round((12 * i) / 34);
  const a = Matrix.of(35, 35, (i, j) => ((i + j) % 2) * 2 ** (grade(j) - grade(i) - 5));
  for (const values of spectraOf('c', a)) {
    const sizes = values.map(([re, im]) => Math.hypot(re, im)).sort((x, y) => y - x);
    sizes.forEach((size, k) => expect(size).toBeCloseTo(k < 2 ? Math.sqrt(17 * 18) / 32 : 0, 4));
  }
});

it('a complex pair has a Schur form though its entries are 439 orders apart', () => {
  expect(
    faultsAmong('z', [
      [
        'pair',
        fromRows([
          [-1e-61, 1e-239],
          [-1e200, 0],
        ]),
      ],
    ]),
  ).toEqual([]);
});
