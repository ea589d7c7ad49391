// Sylvester's, Lyapunov's and Riccati's equations.
import * as ec from 'blas-ec';
import { describe, expect, it } from 'vitest';
import { muteLinalgWarnings } from '../support/warnings';
import { adjoint, at, build, convert, expectBalanced, expectNumbers, heard } from './support';
import {
  negative,
  product,
  random,
  rows,
  scaled,
  thrownBy,
  TYPES,
  wellConditioned,
} from './support';

muteLinalgWarnings();

const { sqrt } = Math;
const wide = (type) => TYPES[type.complex ? 3 : 1];
const of = (m, n, entry) =>
  Array.from({ length: m }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));

function expectStabilising(type, [a, b, q, r], discrete) {
  const x = ec.solveRiccati(a, b, q, r, { discrete });
  expect(x.data).toBeInstanceOf(type.Data);
  expect(x).toEqual(ec.transpose(x, { conjugate: true }));
  const carried = discrete ? product(x, a) : x;
  const cost = discrete ? ec.add(convert(wide(type), product(adjoint(b), x, b)), r) : r;
  const gain = ec.solve(cost, convert(wide(type), product(adjoint(b), carried)));
  const linear = discrete
    ? [product(adjoint(a), x, a), negative(x)]
    : [product(adjoint(a), x), product(x, a)];
  expectBalanced([...linear, product(negative(adjoint(carried)), b, gain), q], type);
  const loop = ec.add(a, convert(wide(type), product(b, gain)), { scale: -1 });
  const poles = ec.toRows(ec.eig(loop, { vectors: false }).values);
  expect(poles.filter(({ re, im }) => (discrete ? Math.hypot(re, im) >= 1 : re >= 0))).toEqual([]);
}

describe.each(TYPES)('in $name', (type) => {
  it.each([
    [1, 1],
    [2, 5],
    [37, 3],
    [21, 45],
  ])('solveSylvester solves %i × %i', (m, n) => {
    const [a, b, c] = [random(type, m, m), random(type, n, n), random(type, m, n)];
    const x = ec.solveSylvester(a, b, c);
    expect(x.data).toBeInstanceOf(type.Data);
    expectBalanced([product(a, x), product(x, b), negative(c)], type);
  });

  it.each([1, 4, 35])('solveLyapunov solves order %i, and keeps symmetry', (n) => {
    const a = random(type, n, n);
    for (const q of [random(type, n, n), wellConditioned(type, n, true)]) {
      const [x, y] = [false, true].map((discrete) => ec.solveLyapunov(a, q, { discrete }));
      expectBalanced([product(a, x), product(x, adjoint(a)), q], type);
      expectBalanced([product(a, y, adjoint(a)), negative(y), q], type);
    }
    const x = ec.solveLyapunov(a, wellConditioned(type, n, true));
    expect(x).toEqual(ec.transpose(x, { conjugate: true }));
  });

  describe.each([false, true])('solveRiccati with discrete: %s', (discrete) => {
    it.each([
      [1, 1],
      [5, 2],
      [3, 6],
      [41, 20],
    ])('stabilises %i states by %i inputs', (n, m) => {
      const a = scaled(type, random(type, n, n), 2 / sqrt(n));
      const weights = [n, m].map((order) => wellConditioned(type, order, true));
      expectStabilising(type, [a, random(type, n, m), ...weights], discrete);
    });

    it('takes a singular A, and states in units of any size', () => {
      const [a, b] = [random(type, 6, 6, 3), random(type, 6, 3)];
      const [q, r] = [6, 3].map((order) => wellConditioned(type, order, true));
      expectStabilising(type, [a, b, q, r], discrete);
      const unit = (i) => 2 ** (9 * (i - 3));
      const inUnits = (m, row, column) =>
        build(type, ...m.shape, (i, j) =>
          at(m, i, j).map((x) => x * unit(i) ** row * unit(j) ** column),
        );
      const x = ec.solveRiccati(inUnits(a, -1, 1), inUnits(b, -1, 0), inUnits(q, 1, 1), r, {
        discrete,
      });
      const expected = ec.solveRiccati(a, b, q, r, { discrete });
      expectNumbers([...inUnits(x, -1, -1).data], [...expected.data], 1e4 * type.eps);
    });
  });
});

describe("Sylvester's and Lyapunov's equations", () => {
  it.each([
    ['solveSylvester', ['1 5; 0 2', '-2', '1; 1'], {}, /a has the eigenvalue 2 and b has -2/],
    ['solveSylvester', ['2 1; -1 0', '-3 4; -1 1', '1 0; 0 1'], {}, /no unique solution/],
    ['solveLyapunov', ['0 1; -1 0', '1 0; 0 1'], {}, /λ = 0\+1i and μ = 0\+1i/],
    ['solveLyapunov', ['2 1; 0 0.5', '1 0; 0 1'], { discrete: true }, /λ conj\(μ\) = 1/],
  ])('%s of %j has no unique solution, and says why', (name, operands, options, reason) => {
    const error = thrownBy(() => ec[name](...operands.map(rows), options));
    expect(error).toBeInstanceOf(ec.LinalgError);
    expect(error.message).toMatch(reason);
  });

  it('warn where the spectra are apart, but the equation is nearly singular', () => {
    const jordan = (shift) => of(30, 30, (i, j) => (i === j ? shift : Number(j === i + 1)));
    const reports = heard((context) =>
      ec.solveSylvester(jordan(0.3), jordan(0), ec.eye(30), { context }),
    );
    expect(reports.map(({ rcond }) => rcond < 2 ** -52)).toEqual([true]);
  });

  it('give a solution that is in range, and throw for one that is not', () => {
    expectNumbers(ec.solveSylvester([[1.5e308]], [[1.5e308]], [[1.5e308]]), 0.5);
    expectNumbers(ec.solveSylvester([[3e-320]], [[1e-320]], [[4e-320]]), 1, 1e-3);
    expectNumbers(ec.solveLyapunov([[1e200]], [[1e300]], { discrete: true }), -1e-100);
    expect(() => ec.solveSylvester([[1e-200]], [[1e-200]], [[1e200]])).toThrow(ec.NonFiniteError);
  });
});

// The numbers are those of Benner, Laub and Mehrmann's collections of benchmark examples (1995).
describe("Riccati's equation", () => {
  const carex21 = (e, t = sqrt(1 + e * e), x = 1 / (2 + t)) => [
    [rows('1 0; 0 -2'), [[e], [0]], rows('1 1; 1 1'), [[1]]],
    [
      [(1 + t) / e / e, x],
      [x, (1 - (e * x) ** 2) / 4],
    ],
  ];
  const carex23 = (e, t = sqrt(1 + 2 * e)) => [
    [
      [
        [0, e],
        [0, 0],
      ],
      rows('0; 1'),
      ec.eye(2),
      [[1]],
    ],
    [
      [t / e, 1],
      [1, t],
    ],
  ];
  function carex24(e) {
    const x = (2 * (1 + e) + sqrt(2) * (sqrt((1 + e) ** 2 + 1) + e)) / 2;
    const y = x / (x - (1 + e));
    return [
      [
        [
          [1 + e, 1],
          [1, 1 + e],
        ],
        ec.eye(2),
        ec.diag([e * e, e * e]),
        ec.eye(2),
      ],
      [
        [x, y],
        [y, x],
      ],
    ];
  }
  function carex26(e) {
    const v = of(3, 3, (i, j) => Number(i === j) - 2 / 3);
    const turned = (values) => ec.matmul(ec.matmul(v, ec.diag(values)), v);
    const roots = [
      e * e + sqrt(e ** 4 + 1),
      2 * e * e + sqrt(4 * e ** 4 + e),
      3 * e * e + sqrt(9 * e ** 4 + e * e),
    ];
    return [
      [turned([e, 2 * e, 3 * e]), ec.eye(3), turned([1 / e, 1, e]), ec.diag([e, e, e])],
      turned(roots),
    ];
  }
  function carex32(n) {
    const cosine = (k) => Math.cos((2 * Math.PI * k) / n);
    const mode = (k) => 2 * cosine(k) - 2 + sqrt(5 + 4 * cosine(k) * (cosine(k) - 2));
    const entry = (i, j) =>
      of(1, n, (_, k) => (mode(k) * cosine((k * Math.abs(i - j)) % n)) / n)[0].reduce(
        (x, y) => x + y,
      );
    const a = of(n, n, (i, j) => [-2, 1][Math.min((i - j + n) % n, (j - i + n) % n)] ?? 0);
    return [[a, ec.eye(n), ec.eye(n), ec.eye(n)], of(n, n, entry)];
  }
  const shift = (n) => [
    of(n, n, (i, j) => Number(j === i + 1)),
    of(n, 1, (i) => Number(i === n - 1)),
  ];
  const darex21 = (r, q = rows('9 6; 6 4')) => [
    [rows('4 3; -4.5 -3.5'), rows('1; -1'), q, [[r]]],
    ec.scale(q, (1 + sqrt(1 + 4 * r)) / 2),
  ];

  // prettier-ignore
  it.each([
    ['CAREX 1.1', false, 1e-14, [...shift(2), ec.diag([1, 2]), [[1]]], rows('2 1; 1 2')],
    ['CAREX 1.2', false, 1e-13, darex21(1)[0], ec.scale(rows('9 6; 6 4'), 1 + sqrt(2))],
    ['CAREX 2.1, nearly unstabilisable', false, 1e-13, ...carex21(1e-6)],
    ['CAREX 2.3, badly scaled', false, 1e-13, ...carex23(1e7)],
    ['CAREX 2.4, nearly on the axis', false, 1e-8, ...carex24(1e-7)],
    ['CAREX 2.6, with a huge solution', false, 1e-12, ...carex26(1e6)],
    ['CAREX 3.2, circulant', false, 1e-13, ...carex32(24)],
    ['DAREX 1.1, with R = 0', true, 1e-14, [rows('2 -1; 1 0'), rows('1; 0'), ec.diag([0, 1]), [[0]]], ec.eye(2)],
    ['DAREX 1.3', true, 1e-14, [...shift(2), rows('1 2; 2 4'), [[1]]], [[1, 2], [2, 2 + sqrt(5)]]],
    ['DAREX 2.1, with a large R', true, 1e-9, ...darex21(1e6)],
    ['DAREX 2.3, badly scaled', true, 1e-14, [[[0, 1e6], [0, 0]], rows('0; 1'), ec.eye(2), [[1]]], ec.diag([1, 1 + 1e12])],
    ['DAREX 4.1, nilpotent', true, 1e-12, [...shift(50), ec.eye(50), [[1]]], of(50, 50, (i, j) => (i === j ? i + 1 : 0))],
  ])('has the known solution of %s', (_, discrete, tolerance, problem, expected) => {
    expectNumbers(ec.solveRiccati(...problem, { discrete, verify: true }), expected, tolerance);
  });

  it('has the known corner of CAREX 4.1, a chain of 21 integrators', () => {
    const q = of(21, 21, (i, j) => Number(i + j === 0));
    expectNumbers(ec.solveRiccati(...shift(21), q, [[1]])[0][20], 1, 1e-5);
  });

  it.each([
    [['1 0; 0 -1', '0; 1', '1 0; 0 1', '1'], false, /unstable mode that b cannot control/],
    [['2 0; 0 0.5', '0; 1', '1 0; 0 1', '1'], true, /unstable mode that b cannot control/],
    [['0 1; -1 0', '0; 0', '1 0; 0 1', '1'], false, /at 0[+-]1i, on the imaginary axis/],
    [['0 1; -1 0', '0; 1', '0 0; 0 0', '1'], false, /imaginary axis/],
    [['1', '1', '0', '1'], true, /at 1, on the unit circle/],
    [['0', '1', '-1', '1'], false, /imaginary axis/],
    [['-1', '1', '1', '0'], false, /r is singular/],
  ])('says why %j has no solution', (operands, discrete, reason) => {
    const error = thrownBy(() => ec.solveRiccati(...operands.map(rows), { discrete }));
    expect(error).toBeInstanceOf(ec.LinalgError);
    expect(error.message).toMatch(reason);
  });

  it("is Lyapunov's without inputs, and refuses weights that are not symmetric", () => {
    const [a, one] = [rows('-1 2; 0 -3'), ec.eye(2)];
    const x = ec.solveRiccati(a, { data: new Float64Array(0), shape: [2, 0] }, one, []);
    expectNumbers(x, ec.solveLyapunov(ec.transpose(a), one));
    expect(() => ec.solveRiccati(a, one, a, one)).toThrow(/q is not symmetric/);
    expect(() => ec.solveRiccati(a, one, one, a)).toThrow(/r is not symmetric/);
  });
});
