import { execFileSync } from 'node:child_process';

/** What a shared library exports. */
export const symbolsOf = (file) =>
  execFileSync('nm', ['-D', '--defined-only', '-j', file], { encoding: 'utf8' }).trim().split('\n');
