// Square roots, logarithms, powers and the polar form.
import * as ec from 'blas-ec';
import { describe, expect, it } from 'vitest';
import { muteLinalgWarnings } from '../support/warnings';
import {
  adjoint,
  at,
  build,
  convert,
  expectClose,
  expectNumbers,
  heard,
  identity,
} from './support';
import { product, random, rows, scaled, SHAPES, thrownBy, TYPES, wellConditioned } from './support';

muteLinalgWarnings();

const { PI, cos, sin, log, exp } = Math;
const valuesOf = (a) => ec.toRows(ec.eig(a, { vectors: false }).values);
const partsOf = (a) => a.flat().flatMap(({ re, im }) => [re, im]);
const turn = (angle) => [
  [cos(angle), -sin(angle)],
  [sin(angle), cos(angle)],
];

describe.each(TYPES)('in $name', (type) => {
  const gram = (n, rank) => {
    const factor = random(type, n, rank);
    return convert(type, product(factor, adjoint(factor)));
  };

  it.each([1, 2, 7, 45])('sqrtm and logm give the principal values at order %i', (n) => {
    for (const a of [
      random(type, n, n),
      wellConditioned(type, n, true),
      scaled(type, gram(n, 2 * n), -1),
    ]) {
      const [root, logarithm] = [ec.sqrtm(a, { complex: true }), ec.logm(a, { complex: true })];
      expect([root.data, logarithm.data]).toEqual([expect.any(type.Data), expect.any(type.Data)]);
      expectClose(product(root, root), a, type, 2);
      expectClose(ec.expm(logarithm), a, type, 16);
      expect(valuesOf(root).filter(({ re }) => re < -1e3 * type.eps)).toEqual([]);
      expect(valuesOf(logarithm).filter(({ im }) => Math.abs(im) > PI + 1e3 * type.eps)).toEqual(
        [],
      );
    }
  });

  it('logm undoes expm, and keeps a real matrix real', () => {
    const a = scaled(type, random(type, 12, 12), 0.5);
    const back = ec.logm(ec.expm(a));
    expect(back.complex ?? false).toBe(type.complex);
    expectClose(back, a, type, 8);
  });

  it.each([
    [2, 1],
    [6, 3],
    [30, 7],
  ])('sqrtm takes covariances of order %i and rank %i, and their products', (n, rank) => {
    const covariance = gram(n, rank);
    const others = [gram(n, 2 * n), gram(n, rank + 1)];
    for (const a of [
      covariance,
      ...others.map((other) => convert(type, product(covariance, other))),
    ]) {
      const root = ec.sqrtm(a);
      expect(root.complex ?? false).toBe(type.complex);
      expectClose(product(root, root), a, type, 4);
    }
  });

  it('sqrtm and logm follow a similarity that spreads the entries', () => {
    const a = ec.add(random(type, 5, 5), wellConditioned(type, 5, true));
    const spread = (m, sign) =>
      build(type, 5, 5, (i, j) => at(m, i, j).map((x) => x * 2 ** (sign * 20 * (i - j))));
    for (const f of [ec.sqrtm, ec.logm]) expectClose(spread(f(spread(a, 1)), -1), f(a), type, 4);
  });

  it.each([0, 1, 2, 7, 12, -1, -5])('matrixPower gives the power %i', (k) => {
    const a = scaled(type, wellConditioned(type, 9), 1 / 9);
    const factors = Array(Math.abs(k)).fill(a);
    if (k < 0) expectClose(product(ec.matrixPower(a, k), ...factors), identity(9), type);
    else expectClose(ec.matrixPower(a, k), product(identity(9), ...factors), type);
  });

  it.each(SHAPES)('polar factors %i × %i of rank %i', (m, n, rank) => {
    const a = random(type, m, n, rank);
    const { u, p } = ec.polar(a);
    expectClose(product(u, p), a, type);
    expectClose(
      m < n ? product(u, adjoint(u)) : product(adjoint(u), u),
      identity(Math.min(m, n)),
      type,
    );
    expect(p).toEqual(ec.transpose(p, { conjugate: true }));
    expect(ec.toRows(ec.eigh(p).values).filter((value) => value < -100 * type.eps)).toEqual([]);
  });
});

describe('sqrtm and logm', () => {
  it.each(['sqrtm', 'logm'])('%s names a negative eigenvalue, and the way out', (name) => {
    for (const a of ['-4 0; 0 9', '-4 1; 0 9', '-4 1; 0 -4'].map(rows)) {
      const error = thrownBy(() => ec[name](a));
      expect(error).toBeInstanceOf(ec.LinalgError);
      expect(error.message).toMatch(/negative eigenvalue -4, .* complex: true/);
    }
  });

  it('take the upper side of the cut', () => {
    const minusZero = [[{ re: -4, im: -0 }]];
    expectNumbers(
      partsOf(ec.sqrtm(rows('-4 4; 0 -4'), { complex: true })),
      [0, 2, 0, -1, 0, 0, 0, 2],
    );
    expectNumbers(partsOf(ec.sqrtm(minusZero)), [0, 2]);
    expectNumbers(partsOf(ec.logm(minusZero)), [log(4), PI]);
  });

  // prettier-ignore
  it.each([
    ['sqrtm', 'a Jordan block', rows('4 1 0; 0 4 1; 0 0 4'), [[2, 1 / 4, -1 / 64], [0, 2, 1 / 4], [0, 0, 2]]],
    ['sqrtm', 'nearly half a turn', turn(3.14), turn(1.57)],
    ['sqrtm', 'a projection', rows('1 5; 0 0'), rows('1 5; 0 0')],
    ['sqrtm', 'a matrix with two zero eigenvalues', rows('0 0 2; 0 0 4; 0 0 4'), rows('0 0 1; 0 0 2; 0 0 2')],
    ['sqrtm', 'zero', ec.zeros(3, 3), ec.zeros(3, 3)],
    ['sqrtm', 'an eigenvalue that is negative by rounding', rows('1 0; 0 -1e-17'), rows('1 0; 0 0')],
    ['sqrtm', "Higham's ill-conditioned matrix", rows('1 0 0 1; 0 1e-2 0 0; 0 0 1e-2 0; 0 0 0 1'), rows('1 0 0 0.5; 0 0.1 0 0; 0 0 0.1 0; 0 0 0 1')],
    ['sqrtm', 'the top of the range', rows('1.69e308 1.3e308; 0 1.69e308'), rows('1.3e154 0.5e154; 0 1.3e154')],
    ['logm', 'a Jordan block', rows('1 1 0; 0 1 1; 0 0 1'), rows('0 1 -0.5; 0 0 1; 0 0 0')],
    ['logm', 'nearly half a turn', turn(3.14), rows('0 -3.14; 3.14 0')],
    ['logm', 'a matrix near I', [[1 + 2 ** -40, 1e-12], [0, 1]], [[Math.log1p(2 ** -40), 1e-12 * (1 - 2 ** -41)], [0, 0]]],
    ['logm', "Kenney and Laub's matrix", [[exp(0.1), 1e6 * exp(0.1)], [0, exp(0.1)]], rows('0.1 1e6; 0 0.1')],
    ['logm', 'the bottom of the range', rows('1e-310 1e-310; 0 1e-310'), [[log(1e-310), 1], [0, log(1e-310)]]],
  ])('%s is right for %s', (name, _, a, expected) => {
    expectNumbers(ec[name](a), expected, 1e-13);
  });

  it('logm takes roots of a long Jordan block, although its eigenvalues are 1 already', () => {
    const indices = [...Array(20).keys()];
    const toeplitz = (entry) => indices.map((i) => indices.map((j) => (j < i ? 0 : entry(j - i))));
    const a = toeplitz((k) => Number(k < 2));
    expectNumbers(
      ec.logm(a),
      toeplitz((k) => (k === 0 ? 0 : -((-1) ** k) / k)),
      1e-12,
    );
  });

  it("logm keeps the diagonal of Al-Mohy and Higham's matrix", () => {
    const a = rows('0.32346 3e4 3e4 3e4; 0 0.30089 3e4 3e4; 0 0 0.3221 3e4; 0 0 0 0.30744');
    expectNumbers(ec.diag(ec.logm(a)), ec.diag(a).map(log));
    expectNumbers(ec.expm(ec.logm(a)), a, 1e-4);
  });

  it.each([
    ['sqrtm', '0 1; 0 0'],
    ['sqrtm', '1 -1; 1 -1'],
    ['sqrtm', '0 1 0; 0 0 0; 0 0 4'],
    ['logm', '1 2; 0 0'],
    ['logm', '0 0; 0 0'],
  ])('%s of %s does not exist', (name, a) => {
    for (const complex of [false, true])
      expect(() => ec[name](rows(a), { complex })).toThrow(ec.SingularMatrixError);
  });

  it('logm warns when its roots grow, as they do for eigenvalues on both sides of the cut', () => {
    const indices = [0, 1, 2, 3, 4, 5];
    const t = indices.map((i) =>
      indices.map((j) => (i === j ? { re: -1, im: (-1) ** i / 100 } : Number(j === i + 1))),
    );
    const { q } = ec.qr(
      indices.map((i) => indices.map((j) => Math.sin(i * i + 7 * j * j + i * j))),
    );
    const a = ec.matmul(q, ec.matmul(t, q, { transposeB: true }));
    expect(heard((context) => ec.logm(a, { context }))).toMatchObject([
      { rcond: expect.any(Number) },
    ]);
    expect(heard((context) => ec.logm(t, { context }))).toEqual([]);
  });

  it('logm warns of an eigenvalue that is lost in rounding', () => {
    expect(heard((context) => ec.logm(rows('1 1; 0 1e-20'), { context }))).toMatchObject([
      { info: 3 },
    ]);
  });
});

describe('matrixPower', () => {
  it('is exact for integers, and takes any safe one', () => {
    expect(ec.matrixPower(rows('1 1; 1 0'), 70)[0][1]).toBe(190392490709135);
    expect(ec.matrixPower(rows('1 1; 0 1'), -(2 ** 53 - 1))[0][1]).toBe(1 - 2 ** 53);
  });

  it('throws for what it cannot give', () => {
    expect(() => ec.matrixPower(rows('1 2; 2 4'), -1)).toThrow(ec.SingularMatrixError);
    expect(() => ec.matrixPower(rows('2 0; 0 1'), 1024)).toThrow(
      /matrixPower: finite input overflowed/,
    );
    for (const k of [0.5, NaN, '2', undefined])
      expect(() => ec.matrixPower([[1]], k)).toThrow(/matrixPower: k must be/);
  });
});
