import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../support/child';

export const CLI = join(root, 'dist/cli/main.js');

/** Runs `blas-ec compare`. */
export function compare(args, env = {}) {
  const options = { maxBuffer: 1 << 28, timeout: 280_000, env: { ...process.env, ...env } };
  return new Promise((resolve) => {
    execFile(process.execPath, [CLI, 'compare', ...args], options, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

export function buildBrokenBlas(path, ...flags) {
  mkdirSync(dirname(path), { recursive: true });
  const source = join(import.meta.dirname, 'broken-blas.c');
  execFileSync('cc', ['-shared', '-fPIC', '-O1', ...flags, source, '-o', path]);
  return path;
}

export const routineIn = (column, name) => column.routines.find((each) => each.name === name);

/** Those of the paper's families, which start with a digit. */
export const failingLabels = ({ cases }) =>
  cases
    .filter(({ failed, label }) => failed > 0 && /^\d/.test(label))
    .map(({ label }) => label)
    .sort()
    .join(' ');
