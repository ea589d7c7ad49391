import * as ec from 'blas-ec';
import { legacyError } from '#lib/linalg/engine/diagnosis';
import { dgesv_ec } from 'blas-ec/lapack';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { collecting } from '../checking/system';
import { describeBackends } from '../support/backends';
import { build, describeWithLapack, rows, thrownBy, TYPES } from './support';

const { NonFiniteError, SingularMatrixError, solve } = ec;
const overflowing = rows('1 1e308; -1 1e308');
const hilbert = (type, n) => build(type, n, n, (i, j) => [1 / (i + j + 1), 0]);

function itLocatesExceptions(names) {
  it.each(names)('%s locates an exception in any layout, or lets it through', (name) => {
    const call = (a, options) => {
      if (['norm', 'cond'].includes(name)) return ec[name](a, 1, options);
      return ['solve', 'lstsq', 'matmul'].includes(name)
        ? ec[name](a, [1, 0, 1], options)
        : ec[name](a, options);
    };
    for (const value of [NaN, -Infinity]) {
      const a = rows(`4 1 0; 1 4 ${value}; 0 1 4`);
      const byRows = { data: Float32Array.from(a.flat()), shape: [3, 3] };
      const data = Float64Array.of(4, 1, 0, 1, 4, 1, 0, value, 4);
      for (const matrix of [a, byRows, { data, shape: [3, 3], stride: [1, 3] }]) {
        const error = thrownBy(() => call(matrix));
        expect(error).toBeInstanceOf(NonFiniteError);
        expect(error).toMatchObject({ argument: 'a', when: 'entry', row: 2, column: 3, value });
        expect(error.message).toMatch(new RegExp(`^${name}: a has (NaN|-Inf) at row 2, column 3$`));
      }
      if (name === 'cholesky') {
        expect(() => call(a, { check: false })).toThrow(ec.NotPositiveDefiniteError);
      } else {
        const result = call(a, { check: false });
        expect(JSON.stringify(name === 'lu' ? result.u : result)).toContain('null');
      }
    }
  });
}

describeBackends('checks', () => {
  itLocatesExceptions([
    'solve',
    'inv',
    'det',
    'slogdet',
    'lu',
    'cholesky',
    'norm',
    'cond',
    'matmul',
  ]);

  it('locates an exception in b', () => {
    const b = [
      [1, 2],
      [{ re: 0, im: NaN }, 4],
    ];
    for (const action of [solve, ec.matmul, (a, x) => ec.lu(a).solve(x)]) {
      expect(thrownBy(() => action(rows('2 1; 1 3'), b))).toMatchObject({
        argument: 'b',
        row: 2,
        column: 1,
        value: [0, NaN],
      });
    }
  });

  it('catches an overflow that leaves the solution finite', () => {
    expect(solve(overflowing, [1, 1], { check: false })).toEqual([1, 0]);
    const error = thrownBy(() => solve(overflowing, [1, 1]));
    expect(error).toMatchObject({
      when: 'exit',
      row: 2,
      column: 2,
      path: ['dgesv'],
      report: { info: 3 },
    });
    expect(error.message).toContain('Inf at row 2, column 2 of the LU factors');
    const deep = thrownBy(() => solve(overflowing, [1, 1], { check: 'deep' }));
    expect(deep.path.slice(0, 3)).toEqual(['dgesv', 'dgetrf', 'dgetrf2']);
    expect(deep.message).toContain('dgesv → dgetrf → dgetrf2');
  });

  it('catches an overflow in a product or a norm', () => {
    expect(thrownBy(() => ec.matmul(rows('1 0; 0 1e200'), rows('1 1 1; 1 1 1e200')))).toMatchObject(
      { argument: 'result', when: 'exit', row: 2, column: 3 },
    );
    expect(() => ec.norm([1e308, 1e308], 1)).toThrow(NonFiniteError);
  });

  it('tells singular from indefinite', () => {
    const singular = rows('1 2; 2 4');
    for (const action of [solve, (a) => ec.inv(a), (a, b) => ec.lu(a).solve(b)]) {
      const error = thrownBy(() => action(singular, [1, 1]));
      expect(error).toBeInstanceOf(SingularMatrixError);
      expect(error.report.info).toBe(2);
    }
    expect([ec.det(singular), ec.cond(singular, 1), ec.lu(singular).rcond()]).toEqual([
      0,
      Infinity,
      0,
    ]);
    expect(() => ec.cholesky(rows('1 2; 2 1'))).toThrow(ec.NotPositiveDefiniteError);
  });

  it.each(TYPES)('warns of ill-conditioning in $name, and only then', (type) => {
    const { context, reports } = collecting();
    const [good, bad] = type.Data === Float32Array ? [4, 8] : [10, 13];
    const ones = (n) => new type.Data(n).fill(1);
    solve(hilbert(type, good), ones(good), { context });
    solve(hilbert(type, bad), ones(bad), { context, illConditioned: 'ignore' });
    expect(reports).toEqual([]);
    ec.withContext(context, () => solve(hilbert(type, bad), ones(bad)));
    ec.inv(hilbert(type, bad), { context });
    ec.lu(hilbert(type, bad), { context }).solve(ones(bad));
    expect(reports.map(({ routine }) => routine)).toEqual(['solve', 'inv', 'solve']);
    expect(reports[0]).toMatchObject({
      info: bad + 1,
      message: expect.stringContaining('ill-conditioned'),
    });
    expect(reports[0].rcond).toBeLessThan(1.2e-7);
    expect(() => solve(hilbert(type, bad), ones(bad), { illConditioned: 'throw' })).toThrow(
      SingularMatrixError,
    );
  });
});

describeWithLapack('checks', () => {
  itLocatesExceptions(['qr', 'lstsq', 'pinv', 'eig', 'eigh', 'svd']);

  it('catches a singular value that overflows', () => {
    expect(() => ec.svd(rows('1.5e308 1.5e308; 1.5e308 1.5e308'))).toThrow(NonFiniteError);
  });
});

it('solves tiny systems, which skip LAPACK, to the same verdict and value as dgesv', () => {
  const special = fc.constantFrom(0, 0, NaN, Infinity);
  const entry = fc.oneof(
    { arbitrary: fc.noBias(fc.integer({ min: -999, max: 999 })), weight: 30 },
    special,
  );
  const systems = fc.integer({ min: 1, max: 7 }).chain((n) => {
    const line = fc.array(entry, { minLength: n, maxLength: n });
    return fc.tuple(fc.array(line, { minLength: n, maxLength: n }), line);
  });
  const agrees = fc.property(systems, ([a, b]) => {
    const n = b.length;
    const [columns, x] = [
      Float64Array.from(b.flatMap((_, j) => a.map((row) => row[j]))),
      Float64Array.from(b),
    ];
    const info = dgesv_ec(n, 1, columns, n, new Int32Array(n), x, n, [1, 0]);
    if (info !== 0) expect(thrownBy(() => solve(a, b)).report.info).toBe(info);
    else expect(solve(a, b)).toEqual([...x].map((value) => expect.closeTo(value, 6)));
  });
  fc.assert(agrees, { seed: 4, numRuns: 1000 });
});

describe('contexts', () => {
  const bad = rows('1 0; NaN 2');

  it.each([
    [undefined, 1],
    [[2, 3], 6],
    [[1, 1], 0],
    [[-1, 3], 0],
  ])('with flags %j hear %i reports, and the call still throws', (flags, count) => {
    const { context, reports } = collecting(flags);
    expect(() => solve(bad, [0, 1], { context })).toThrow(NonFiniteError);
    expect(reports).toHaveLength(count);
  });

  it('can trace a call that is not checked', () => {
    const { context, reports } = collecting([1, 2]);
    expect(solve(bad, [0, 1], { context, check: false })).toEqual([NaN, NaN]);
    expect(ec.matmul(bad, [0, 1], { context, check: false })).toEqual([0, NaN]);
    expect(reports.map(({ routine }) => routine)).toEqual(['dgesv', 'matmul']);
  });

  it('may call the library, or throw, from their reporter', () => {
    const onReport = () => {
      throw new Error(`x = ${solve([[2]], [4])}`);
    };
    expect(() => solve(bad, [0, 1], { context: ec.createContext({ onReport }) })).toThrow('x = 2');
    expect(solve([[2]], [6])).toEqual([3]);
  });
});

it('calls a positive INFO from an iteration a ConvergenceError', () => {
  const report = { routine: 'dgeev', infoArray: Int32Array.of(3), path: ['dgeev'] };
  expect(legacyError('eig', report)).toBeInstanceOf(ec.ConvergenceError);
});
