// The environment of the benchmark's processes: equal threads, and OpenBLAS at its best.
import { execFileSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { ROOT } from './install';

export interface Setting {
  env: NodeJS.ProcessEnv;
  simd: string;
  /** OpenBLAS's version, and the kernel that it runs. */
  version: string;
  kernel: string;
}

export const THREADS = availableParallelism();

/** OpenBLAS's kernels for each instruction set. It may not know a new processor by itself. */
const CORE_TYPES: Record<string, string[]> = {
  avx512: ['SkylakeX', 'Cooperlake'],
  avx2: ['Haswell', 'Zen'],
};

const TRIAL = `const { getSimdLevel, setBackend } = require('blas-ec');
  const { version, kernel } = setBackend(process.argv[1]);
  const dgemm = require('#lib/backend/bare').bareRoutine(process.argv[1], 'dgemm');
  const n = 384, [a, c] = [0, 1].map(() => new Float64Array(n * n).fill(1));
  let seconds = Infinity;
  for (let i = 0; i < 20; i++) {
    const start = performance.now();
    dgemm('N', 'N', n, n, n, a, a, n, a, n, a, c, n);
    seconds = Math.min(seconds, performance.now() - start);
  }
  console.log(JSON.stringify({ simd: getSimdLevel(), version, kernel, seconds }));`;

function trial(library: string, env: NodeJS.ProcessEnv): Setting & { seconds: number } {
  const options = { cwd: ROOT, env: { ...env, OPENBLAS_NUM_THREADS: '1' } };
  return {
    env,
    ...JSON.parse(`${execFileSync(process.execPath, ['-e', TRIAL, library], options)}`),
  };
}

/** For the system's OpenBLAS, or the one at a path. */
export function chooseSetting(library = 'openblas'): Setting {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(OPENBLAS_|BLAS_EC_(BACKEND|FLAGS|SIMD|THREADS))/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    OPENBLAS_NUM_THREADS: `${THREADS}`,
    BLIS_NUM_THREADS: `${THREADS}`,
    MKL_NUM_THREADS: `${THREADS}`,
  };
  const unforced = trial(library, env);
  const forced = (CORE_TYPES[unforced.simd] ?? []).map((OPENBLAS_CORETYPE) =>
    trial(library, { ...env, OPENBLAS_CORETYPE }),
  );
  return [unforced, ...forced].reduce((best, other) =>
    other.seconds < 0.97 * best.seconds ? other : best,
  );
}
