// The suites allow nrm2 the error of a plain running sum. Ours must do better.
import { listSimdLevels } from 'blas-ec';
import { expect, it } from 'vitest';
import { evaluate } from '../support/child';

// Equal entries are the worst case for a running sum, and their norm is known.
const WORST_ERROR_IN_ULPS = `
  const blas = require('blas-ec/blas');
  const { limitsOf } = require('#lib/conformance/limits');
  const worst = {};
  for (const [name, p, parts] of [['snrm2', 's', 1], ['dnrm2', 'd', 1], ['scnrm2', 's', 2], ['dznrm2', 'd', 2]]) {
    const { epsilon, huge } = limitsOf(p);
    worst[name] = 0;
    for (const n of [10, 128, 1030, 10_000, 1_000_000]) {
      for (const value of [0.1, 0.7, 1.3 * huge, 1.3 / huge]) {
        for (const incx of n > 10_000 ? [1] : [1, 2]) {
          const x = new (p === 's' ? Float32Array : Float64Array)(n * parts * incx).fill(value);
          const error = blas[name](n, x, incx) / (x[0] * Math.sqrt(n * parts)) - 1;
          worst[name] = Math.max(worst[name], Math.abs(error) / epsilon);
        }
      }
    }
  }
  console.log(JSON.stringify(worst));`;

it.each(listSimdLevels())('nrm2 is within a few ulps at any length at %s', (simd) => {
  const worst = evaluate(WORST_ERROR_IN_ULPS, { env: { BLAS_EC_SIMD: simd } });
  expect(Object.keys(worst)).toHaveLength(4);
  for (const [name, ulps] of Object.entries(worst)) expect(ulps ?? NaN, name).toBeLessThan(8);
});
