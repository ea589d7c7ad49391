import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '../..');

/** Runs Node with a time limit, from the project's root. */
export function runNode(args, { env = {}, timeout = 100_000, ...options } = {}) {
  return spawnSync(process.execPath, args, {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    killSignal: 'SIGKILL',
    timeout,
    ...options,
    env: { ...process.env, ...env },
  });
}

/**
 * Runs a CommonJS snippet in a child process and returns the JSON value that it prints. A hang, a
 * crash or any other output is an error.
 */
export function evaluate(source, options) {
  const { status, signal, stdout, stderr } = runNode(['-e', source], options);
  if (status !== 0 || stderr !== '') {
    throw new Error(`the child ended with ${signal ?? status}\n${stdout}${stderr}`);
  }
  return JSON.parse(stdout);
}
