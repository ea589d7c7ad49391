import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/skips.mjs';

const { listSimdLevels } = createRequire(import.meta.url)('blas-ec');

// See test/support/tiers.ts.
const thorough = process.env.THOROUGH === '1';

// Were the addon not to load, WebAssembly would otherwise pass its tests for it.
process.env.BLAS_EC_ENGINE ??= 'native';

const shared = {
  exclude: thorough ? [] : ['**/*.thorough.test.ts'],
  maxWorkers: '100%',
  testTimeout: 120_000,
  hookTimeout: 300_000,
  // The tests load the built package as users do, so that child processes see the same code.
  server: { deps: { external: [/\/dist\//] } },
};

// The kernels choose their instruction set once per process, so the tests of drivers and stacks run again in a
// process of their own for each lesser one.
const lesserLevels = listSimdLevels()
  .slice(1)
  .map((level) => ({
    test: {
      ...shared,
      name: level,
      include: ['test/drivers/*.test.ts', 'test/stacks/agreement.test.ts'],
      env: { BLAS_EC_SIMD: level },
    },
  }));

// MKL takes the width of its integers from the environment, once per process.
const wideMkl = {
  test: {
    ...shared,
    name: 'mkl64',
    include: [
      'test/blas/hazards.test.ts',
      'test/checking/vendor.test.ts',
      'test/lapack/*{hazards,calls,factors.thorough,vendors.thorough}.test.ts',
      'test/linalg/decompositions.test.ts',
    ],
    env: { MKL_INTERFACE_LAYER: 'ILP64' },
  },
};

// The quick tier of all that needs no vendor.
const wasm = {
  test: {
    ...shared,
    name: 'wasm',
    include: [
      'test/{blas,drivers,linalg,plans,promises,stacks}/*.test.ts',
      'test/checking/{contexts,faults,protocol}.test.ts',
      'test/tracing/blas.test.ts',
      'test/compat/{nblas,nlapack,transpose}.test.ts',
      'test/decompositions/!(same-bits).test.ts',
      'test/{search/finds,validation/blas,validation/steps}.test.ts',
    ],
    env: { BLAS_EC_ENGINE: 'wasm', THOROUGH: '' },
  },
};

export default defineConfig({
  test: {
    reporters: ['default', new SkipReporter({ strict: thorough })],
    projects: [
      { test: { ...shared, name: 'all', include: ['test/**/*.test.ts'] } },
      ...lesserLevels,
      ...(thorough ? [wideMkl, wasm] : []),
    ],
  },
});
