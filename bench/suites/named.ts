// With OpenBLAS named as the back end, the work runs on it, and the checks are all that we add.
import { BLAS_ROUTINES } from '#lib/catalog/blas';
import { jobOf } from '../jobs';
import { Problem } from '../problems';
import { ratioRow, versus, type Case } from '../results';
import { race } from '../timing';

const routines = BLAS_ROUTINES.filter(({ name }) => /^d(gemm|syrk|trsm)$/.test(name));

const level3 = routines.flatMap((routine) =>
  [512, 2048].map((n) =>
    versus(`${routine.name}, n = ${n}`, () => {
      const problem = new Problem(routine, n);
      return [problem.ours(), [problem.bare(), 'time']];
    }),
  ),
);

const drivers = (['geev', 'syevd', 'gesdd'] as const).map((work): Case => ({
  name: `d${work}`,
  async run() {
    const n = 500;
    const job = jobOf('d', work, [n, n]);
    const [theirs, one, two] = await race([job.bare(), job.ours(1), job.ours(2)], 7, 10);
    return [
      ratioRow(`d${work}_ec at [1, 1], n = ${n}`, one, 'OpenBLAS', theirs, 'time'),
      ratioRow(`d${work}_ec at [2, 1], n = ${n}`, two, 'OpenBLAS', theirs, 'time'),
    ];
  },
}));

export const cases: Case[] = [...level3, ...drivers];
