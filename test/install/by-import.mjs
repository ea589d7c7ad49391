import { solve, svd } from 'blas-ec';
import * as promises from 'blas-ec/promises';
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import {
  A,
  assertOnlyTheRelease,
  assertSingularValues,
  assertSolution,
  B,
} from './expectations.cjs';

assertSolution(solve(A, B));
assertSingularValues(svd(A).s);
assertSolution(await promises.solve(A, B));

// Each entry point gives `import` all that it gives `require`, from one instance.
const require = createRequire(import.meta.url);
for (const path of Object.keys(require('blas-ec/package.json').exports)) {
  if (path.endsWith('.json')) continue;
  const name = path.replace('.', 'blas-ec');
  const imported = await import(name);
  for (const [key, value] of Object.entries(require(name))) {
    // To Node.js a CommonJS module's default export is always the whole module.
    if (key === 'default') continue;
    assert.equal(imported[key], value, `${key} of ${name}`);
  }
}
assertOnlyTheRelease();
