// What all the checking costs where the work is next to nothing: a LAPACK call at n = 2, against the
// same routine of OpenBLAS called bare through koffi. Also what tracing adds to the BLAS.
import { execFileSync } from 'node:child_process';
import { createContext, withContext } from 'blas-ec';
import type { Precision } from '#lib/catalog/precision';
import type { Family } from '#lib/generated/calls';
import { routineFor } from '#lib/lapack/routine';
import { Job, type Settings } from '../drivers';
import { ROOT } from '../install';
import { productOf } from '../problems';
import { versus, type Case } from '../results';
import { median } from '../timing';

const CALLS: [Precision, Family, Settings][] = [
  ['d', 'geqp3', {}],
  ['z', 'syevd', { jobz: 'V', uplo: 'L' }],
  ['d', 'gesdd', { jobz: 'S' }],
  ['d', 'geev', { jobvl: 'N', jobvr: 'V' }],
  ['d', 'sysv', { uplo: 'L', nrhs: 1 }],
  ['d', 'ggev3', { jobvl: 'N', jobvr: 'V' }],
];

/** The path is many small functions, which the JIT takes longer to optimise than a race lasts. */
const WARM_UP_CALLS = 50_000;

const calls = CALLS.map(([precision, family, options]) =>
  versus(`${routineFor(family, precision).name}_ec at [1, 1], n = 2`, () => {
    const job = new Job(precision, [family], { m: 2, n: 2, ...options });
    const [call, [a, b]] = [job.checkedCall(1), job.inputs];
    for (let i = 0; i < WARM_UP_CALLS; i++) call(a.slice(), b.slice());
    return [job.ours(), [job.koffi(), 'time']];
  }),
);

const IMPORT = `const start = performance.now();
await import('blas-ec/lapack');
console.log(performance.now() - start);`;

const loading: Case = {
  name: 'import',
  async run() {
    const args = ['--input-type=module', '-e', IMPORT];
    const once = () => parseFloat(`${execFileSync(process.execPath, args, { cwd: ROOT })}`);
    const value = median(Array.from({ length: 9 }, once));
    const [work, detail] = ['import of blas-ec/lapack', 'median of 9 fresh processes'];
    return [{ work, measure: 'time', value, unit: ' ms', detail }];
  },
};

/** BLAS_EC_TRACE makes the same scans as such a context, but cannot be switched within a run. */
const tracing = [500, 50].map((n) =>
  versus(`dgemm, n = ${n}, traced`, () => {
    const plain = { ...productOf('d', n).ours(), name: 'the same call untraced' };
    const context = createContext({ blas: true });
    return [{ name: 'blas-ec', turn: () => withContext(context, plain.turn) }, [plain, 'time']];
  }),
);

export const cases: Case[] = [...calls, ...tracing, loading];
