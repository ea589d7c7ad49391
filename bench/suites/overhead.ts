// What all the checking costs where the work is next to nothing: a LAPACK call at n = 2, against the
// same routine of OpenBLAS called bare through koffi.
import type { Precision } from '#lib/catalog/precision';
import type { Family } from '#lib/generated/calls';
import { routineFor } from '#lib/lapack/routine';
import { Job, type Settings } from '../drivers';
import { versus, type Case } from '../results';

const CALLS: [Precision, Family, Settings][] = [
  ['d', 'geqp3', {}],
  ['z', 'syevd', { jobz: 'V', uplo: 'L' }],
  ['d', 'gesdd', { jobz: 'S' }],
  ['d', 'geev', { jobvl: 'N', jobvr: 'V' }],
  ['d', 'sysv', { uplo: 'L', nrhs: 1 }],
  // B is square.
  ['d', 'ggev3', { jobvl: 'N', jobvr: 'V', nrhs: 2 }],
];

/** The path is many small functions, which the JIT takes longer to optimise than a race lasts. */
const WARM_UP_CALLS = 50_000;

export const cases: Case[] = CALLS.map(([precision, family, options]) =>
  versus(`${routineFor(family, precision).name}_ec at [1, 1], n = 2`, () => {
    const job = new Job(precision, [family], { m: 2, n: 2, ...options });
    const [call, [a, b]] = [job.checkedCall(1), job.inputs];
    for (let i = 0; i < WARM_UP_CALLS; i++) call(a.slice(), b.slice());
    return [job.ours(), [job.koffi(), { atMost: 2 }]];
  }),
);
