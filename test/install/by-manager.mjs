// However a package manager lays the files out, the addon, its OpenBLAS and the workers are found.
import { getEngine, solve } from 'blas-ec';
import * as promises from 'blas-ec/promises';
import assert from 'node:assert/strict';
import expectations from './expectations.cjs';

const { A, assertOnlyTheRelease, assertSolution, B } = expectations;

assert.equal(getEngine(), 'native');
assertSolution(solve(A, B));
assertSolution(await promises.solve(A, B));
assertOnlyTheRelease();
