import { describe } from 'vitest';
import { describeBackends } from './backends';
import { evaluate } from './child';

const PRELUDE = `
  const { cond, eig, inv, svd } = require('blas-ec');
  const lapack = require('blas-ec/lapack');
  const h = 1e308;
  const zeros = (count) => new Float64Array(count);
  const ints = (count) => new Int32Array(count);
  const doubles = (...values) => Float64Array.from(values);
  const byRows = (...rows) => Float64Array.from(rows[0].flatMap((_, j) => rows.map((row) => row[j])));
  const shown = (array, count = array.length) => [...array].slice(0, count).map((x) => Number(x.toPrecision(12)) + 0);
  const checked = [1, 0];`;

/** What a function's body returns in a child process, where it may use the names above. */
export const valueIn = (env, body) =>
  evaluate(`${PRELUDE} console.log(JSON.stringify((() => { ${body} })()));`, {
    env,
    timeout: 60_000,
  });

/** As `shown` rounds. */
export const rounded = (x) => Number(x.toPrecision(12));

/** Declares a suite for each back end, and for a vendor that can be watched, without hooks too. */
export function describeFinite(title, suite, labels) {
  describeBackends(
    title,
    (BLAS_EC_BACKEND, label) => {
      for (const BLAS_EC_HOOKS of /^(builtin|mkl)/.test(label) ? '1' : '10') {
        describe(BLAS_EC_HOOKS === '1' ? 'as it is' : 'without hooks', () =>
          suite((body) => valueIn({ BLAS_EC_BACKEND, BLAS_EC_HOOKS }, body)),
        );
      }
    },
    labels,
  );
}
