import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // The tests load the built package as users do, so that child processes see the same code.
    server: { deps: { external: [/\/dist\//] } },
  },
});
