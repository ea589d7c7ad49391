import { createCollector, createContext, lstsq, SingularMatrixError } from 'blas-ec';
import { describe, expect, it } from 'vitest';
import { runNode } from '../support/child';

/** The codes of the process warnings that some calls give. */
function warningsOf(calls) {
  const source = `const ec = require('blas-ec'), later = require('blas-ec/promises');
    const hilbert = (n) => Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => 1 / (i + j + 1)));
    const [near, ones] = [[[1, 2, 3], [4, 5, 6], [7, 8, 9]], (n) => Array(n).fill(1)];
    const codes = [];
    process.on('warning', ({ code }) => codes.push(code));
    process.on('exit', () => console.log(JSON.stringify(codes)));
    (async () => { ${calls} })();`;
  const { status, stdout, stderr } = runNode(['-e', source]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const [ILL, RANK] = ['BLAS_EC_ILL_CONDITIONED', 'BLAS_EC_RANK_DEFICIENT'];

describe('a doubt that nobody listens for', () => {
  it.each([
    ['ec.solve(near, [1, 0, 0])', ILL],
    ['ec.inv(hilbert(40))', ILL],
    ['ec.lu(near).solve([1, 0, 0])', ILL],
    ['ec.solve([hilbert(3), near], [1, 0, 0], { context: ec.createContext() })', ILL],
    ['await later.solve(hilbert(40), ones(40))', ILL],
    ['ec.solveTriangular([[1, 0], [1, 1]], [1, 1])', 'BLAS_EC_EMPTY_TRIANGLE'],
    ['ec.lstsq(near, [1, 0, 0])', RANK],
    ['ec.lstsq(hilbert(40), ones(40))', RANK],
    ['await later.lstsq([hilbert(3), near], [1, 0, 0])', RANK],
  ])('from %s is a process warning, once', (call, code) => {
    expect(warningsOf(`${call}; ${call};`)).toEqual([code]);
  });

  it('is not raised by a sound problem, or when the caller has spoken', () => {
    const calls = `ec.solve(hilbert(5), ones(5)); ec.lstsq([[1, 2, 3]], [1]); ec.pinv(near);
      ec.lstsq(near, ones(3), { rcond: 1e-9 });
      const context = ec.createContext(ec.createCollector());
      for (const solver of [ec.solve, ec.lstsq]) {
        for (const options of [{ illConditioned: 'ignore' }, { check: false }, { context }]) solver(near, ones(3), options);
        try { solver(near, ones(3), { illConditioned: 'throw' }); } catch {}
      }
      require('diagnostics_channel').subscribe(ec.REPORT_CHANNEL, () => {});
      ec.inv(near);`;
    expect(warningsOf(calls)).toEqual([]);
  });
});

it('lstsq reports the rank that it drops, or throws on request', () => {
  const design = Array.from({ length: 82 }, (_, i) =>
    Array.from({ length: 25 }, (_, k) => (-3 - i / 14) ** k),
  );
  const y = design.map((row) => Math.sin(row[1]));
  const { onReport, reports } = createCollector();
  const { rank } = lstsq(design, y, { context: createContext({ onReport }) });
  expect(rank).toBeLessThan(25);
  expect(reports).toMatchObject([{ routine: 'lstsq', rank }]);
  expect(() => lstsq(design, y, { illConditioned: 'throw' })).toThrow(SingularMatrixError);
  expect(lstsq(design, y, { rcond: 0 }).rank).toBe(25);
});
