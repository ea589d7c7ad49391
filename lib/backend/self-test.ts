// An addon of a kind that nobody has run is first tried in a process of its own, where a crash does no harm.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** What lib/self-test.ts prints if all is well. */
export const PASSED = 'passed';

/** It takes a fraction of a second, but an emulator or a busy machine is many times slower. */
const TIME_LIMIT_MILLISECONDS = 30_000;

/** An empty file, which says that this addon has passed with this runtime. */
function certificateOf(file: string): string {
  const { size, mtimeMs } = statSync(file);
  const identity = [file, size, mtimeMs, process.execPath, process.version].join('\n');
  return join(tmpdir(), `blas-ec-passed-${createHash('sha256').update(identity).digest('hex')}`);
}

function runSelfTest(root: string, file: string): string | undefined {
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^BLAS_EC_/.test(name))),
    BLAS_EC_ADDON: file,
    BLAS_EC_BACKEND: 'builtin',
    BLAS_EC_ENGINE: 'native',
    BLAS_EC_SELF_TEST: '0',
    ELECTRON_RUN_AS_NODE: '1',
  };
  const { stdout, status, signal, error } = spawnSync(
    process.execPath,
    [join(root, 'dist/self-test.js')],
    { env, encoding: 'utf8', timeout: TIME_LIMIT_MILLISECONDS, killSignal: 'SIGKILL' },
  );
  if (error) return `it could not finish (${error.message}); BLAS_EC_SELF_TEST=0 skips it`;
  // Whatever the user has preloaded may print too.
  const verdict = stdout.trim().split('\n').at(-1);
  if (status === 0 && verdict === PASSED) return undefined;
  return signal ? `it crashed with ${signal}` : verdict || `it exited with status ${status}`;
}

export function failureOfSelfTest(root: string, file: string): string | undefined {
  if (process.env.BLAS_EC_SELF_TEST === '0') return undefined;
  const certificate = certificateOf(file);
  if (existsSync(certificate)) return undefined;
  const failure = runSelfTest(root, file);
  if (failure) return `the self-test failed: ${failure}`;
  try {
    writeFileSync(certificate, '', { flag: 'wx' });
  } catch {
    // Then the test is run again next time.
  }
  return undefined;
}
