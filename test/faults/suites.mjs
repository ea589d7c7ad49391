// Parts of the ordinary tests, as arguments for Node. `ranSome` matches the output unless nothing ran.
import { join } from 'node:path';
import { root } from '../../scripts/run.mjs';

const VITEST = join(root, 'node_modules/vitest/vitest.mjs');

/** The tests in test/FILE.test.ts whose titles match. */
export const tests = (file, pattern = '.') => ({
  title: `${file} /${pattern}/`,
  args: [VITEST, 'run', '--project=all', '--bail=1', `test/${file}.test.ts`, '-t', pattern],
  ranSome: /Tests +[1-9]\d* passed/,
});

/** What test/lapack/routines.test.ts does with the routines that match. */
export const recipes = (pattern, suites = 'results') => ({
  title: `the recipes /${pattern}/`,
  args: ['--import=tsx', 'test/lapack/harness/cli.ts', pattern, 'builtin', `--suites=${suites}`],
  ranSome: /0 of [1-9]\d* calls failed/,
});

/** `sizes` is small, divided or large. */
export const accuracy = (area, sizes, precision) =>
  tests('decompositions/accuracy', `precision ${precision} ${area} .* ${sizes} matrices`);
