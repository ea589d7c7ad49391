// Matrices whose entries span the range, where one scale factor for all would lose the small ones.
// Powers of two are exact, so each is judged against the same problem without its grading.
import * as blas from 'blas-ec/blas';
import * as lapack from 'blas-ec/lapack';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../support/random';

const source = createRandom('graded');

describe.each([
  ['s', Float32Array, 1],
  ['d', Float64Array, 1],
  ['c', Float32Array, 2],
  ['z', Float64Array, 2],
])('in precision %s', (p, Data, parts) => {
  const single = Data === Float32Array;
  const [high, low, eps] = single ? [122, -115, 2 ** -23] : [1018, -1000, 2 ** -52];
  const call = (name, complexName, ...args) =>
    expect(lapack[p + (parts === 2 ? complexName : name)](...args)).toBe(0);

  const matrix = (m, n, entry) =>
    Data.from({ length: m * n * parts }, (_, k) => {
      const element = Math.floor(k / parts);
      return entry(element % m, Math.floor(element / m), k % parts, k);
    });
  const random = (m, n, diagonal = 0) =>
    matrix(m, n, (i, j, part) => source.signed() + (i === j && part === 0 ? diagonal : 0));
  const scaled = (a, m, exponent) =>
    matrix(m, a.length / parts / m, (i, j, _, k) => a[k] * 2 ** exponent(i, j));

  function expectSame(actual, expected, multiple = 64) {
    const error = Math.max(...expected.map((entry, k) => Math.abs(actual[k] - entry)));
    expect(error).toBeLessThanOrEqual(multiple * eps * Math.max(...expected.map(Math.abs)));
  }

  const byTurns = (k) => (k % 2 === 0 ? high : low);

  it.each([3, 40])('QR and LQ of order %i keep each line to its own size', (n) => {
    const a = random(n, n);
    for (const [name, lineOf, isFactor] of [
      ['geqrf', (i, j) => j, (i, j) => i <= j],
      ['gelqf', (i) => i, (i, j) => i >= j],
    ]) {
      const [plain, graded] = [a.slice(), scaled(a, n, (i, j) => byTurns(lineOf(i, j)))];
      for (const each of [plain, graded]) call(name, name, n, n, each, n, random(n, 1));
      expectSame(
        scaled(graded, n, (i, j) => (isFactor(i, j) ? -byTurns(lineOf(i, j)) : 0)),
        plain,
      );
    }
  });

  it('pivoted QR, and a product with its Q, do too', () => {
    const n = 9;
    const a = random(n, n);
    const graded = scaled(a, n, (_, j) => byTurns(j));
    const [factors, order, tau] = [graded.slice(), new Int32Array(n), random(n, 1)];
    call('geqp3', 'geqp3', n, n, factors, n, order, tau);
    expect([...order].map((j) => j % 2).join('')).toBe('111110000');
    const r = matrix(n, n, (i, j, _, k) => (i <= j ? factors[k] : 0));
    call('ormqr', 'unmqr', 'L', 'N', n, n, n, factors, n, tau, r, n);
    const permuted = matrix(n, n, (i, j, part) => a[(i + (order[j] - 1) * n) * parts + part]);
    expectSame(
      scaled(r, n, (_, j) => -byTurns(order[j] - 1)),
      permuted,
    );
  });

  it('each right-hand side of a fit keeps its own size', () => {
    const [m, n] = [7, 4];
    const [a, b] = [random(m, n, 4), random(m, 2)];
    for (const solve of [
      (x) => call('gels', 'gels', 'N', m, n, 2, a.slice(), m, x, m),
      (x) =>
        call(
          'gelsy',
          'gelsy',
          m,
          n,
          2,
          a.slice(),
          m,
          x,
          m,
          new Int32Array(n),
          eps,
          new Int32Array(1),
        ),
      (x) =>
        call('gelsd', 'gelsd', m, n, 2, a.slice(), m, x, m, new Data(n), -1, new Int32Array(1)),
    ]) {
      const [plain, graded] = [b.slice(), scaled(b, m, (_, j) => byTurns(j))];
      [plain, graded].forEach(solve);
      expectSame(
        scaled(graded, m, (_, j) => -byTurns(j)),
        plain,
      );
    }
  });

  it.each(['N', parts === 2 ? 'C' : 'T'])(
    'gels with %s keeps each line of A to its own size',
    (trans) => {
      for (const [m, n] of [
        [7, 4],
        [4, 7],
      ]) {
        const [a, b] = [random(m, n, 4), random(7, 1)];
        const ofLine = (k) => (k < 4 ? [high - 12, low + 8][k % 2] : 0);
        const minimisesResidual = m > n === (trans === 'N');
        const graded = scaled(a, m, (i, j) => ofLine(m > n ? j : i));
        const x = minimisesResidual ? b.slice() : scaled(b, 7, ofLine);
        call('gels', 'gels', trans, m, n, 1, a, m, b, 7);
        call('gels', 'gels', trans, m, n, 1, graded, m, x, 7);
        expectSame(minimisesResidual ? scaled(x, 7, ofLine) : x, b);
        const ofFactor = (i, j) => (i === j || i < j === m > n ? -ofLine(Math.max(i, j)) : 0);
        expectSame(scaled(graded, m, ofFactor), a);
      }
    },
  );

  it.each([2, 21])('an inverse of order %i keeps the entries that are in range', (n) => {
    const g = single ? 100 : 900;
    const a = random(n, n, n).map((entry, k) =>
      Math.floor(k / parts) % n > Math.floor(k / parts / n) ? 0 : entry,
    );
    const ipiv = Int32Array.from({ length: n }, (_, k) => k + 1);
    for (const sign of [1, -1]) {
      const ofColumn = (j) => sign * (j === 0 ? g : -g);
      const [plain, graded] = [a.slice(), scaled(a, n, (_, j) => ofColumn(j))];
      for (const each of [plain, graded]) call('getri', 'getri', n, each, n, ipiv);
      expectSame(scaled(graded, n, ofColumn), plain);
    }
  });

  it.each([
    [1, 2],
    [2, 2],
    [3, 2],
    [1, 4],
  ])('a pencil of type %i follows a congruence about line %i', (itype, middle) => {
    const n = 5;
    const line = (k) => ((single ? 56 : 480) / middle) * (k - middle);
    const ofA = (i, j) => (itype === 1 ? 1 : -1) * (line(i) + line(j));
    const [a, b] = [random(n, n), random(n, n, 2 * n)];
    for (const uplo of 'UL') {
      const solve = (x, y, w = new Data(n)) => {
        call('sygv', 'hegv', itype, 'V', uplo, n, x, n, y, n, w);
        return [w, x, y];
      };
      const [values, vectors, factor] = solve(a.slice(), b.slice());
      const [w, z, l] = solve(
        scaled(a, n, ofA),
        scaled(b, n, (i, j) => line(i) + line(j)),
      );
      expectSame(w, values);
      expectSame(
        scaled(z, n, (i) => (itype === 3 ? -line(i) : line(i))),
        vectors,
      );
      const isFactor = (i, j) => i === j || i < j === (uplo === 'U');
      expectSame(
        scaled(l, n, (i, j) => (isFactor(i, j) ? -line(Math.max(i, j)) : -line(i) - line(j))),
        factor,
      );
    }
  });

  it('a pencil does not overflow on the way when only the small entries of B are extreme', () => {
    const [tiny, root, large] = single
      ? [2 ** -112, 2 ** -56, 2 ** 12]
      : [2 ** -900, 2 ** -450, 2 ** 110];
    const lines = [root, root, large];
    const a = matrix(3, 3, (i, j, part) => (i + j === 1 && part === 0 ? large : 0));
    const b = matrix(3, 3, (i, j, part) => (1 - part) * (i === j ? 1 : 0.25) * lines[i] * lines[j]);
    const w = new Data(3);
    call('sygv', 'hegv', 1, 'N', 'L', 3, a, 3, b, 3, w);
    expectSame(
      w.map((value) => (value * tiny) / large),
      [-4 / 3, 0, 8 / 9],
    );
  });

  it.each([386, 1100])('alpha multiplies only the finished sum of %i terms', (k) => {
    const [alpha, large] = single ? [2 ** 100, 2 ** 30] : [2 ** 990, 2 ** 33];
    const n = 70;
    const scalar = (x) => (parts === 2 ? [x, 0] : x);
    const real = (entry) => (i, j, part) => (part === 0 ? entry(i, j) : 0);
    const cancelling = (m) =>
      matrix(
        m,
        k,
        real((_, j) => (j < k / 2 ? large : -large)),
      );
    const ones = matrix(
      k,
      n,
      real(() => 1),
    );
    const c = matrix(
      n,
      n,
      real(() => 3),
    );
    blas[`${p}gemm`]('N', 'N', n, n, k, scalar(alpha), cancelling(n), n, ones, k, scalar(2), c, n);
    expect(c).toEqual(
      matrix(
        n,
        n,
        real(() => 6),
      ),
    );
    // The first row of the triangle has every term.
    const triangle = cancelling(k).map((entry, at) =>
      Math.floor(at / parts) % k === 0 ? entry : 0,
    );
    blas[`${p}trmm`]('L', 'U', 'N', 'N', k, 1, scalar(alpha), triangle, k, ones, k);
    expect(Math.abs(ones[0])).toBe(0);
  });
});
