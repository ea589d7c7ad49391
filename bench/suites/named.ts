// With OpenBLAS named as the back end, the work runs on it, and the checks are all that we add.
import { BLAS_ROUTINES } from '#lib/catalog/blas';
import { Problem } from '../problems';
import { versus, type Case } from '../results';
import { drivers } from './decompositions';

const routines = BLAS_ROUTINES.filter(({ name }) => /^d(gemm|syrk|trsm)$/.test(name));

const level3 = routines.flatMap((routine) =>
  [512, 2048].map((n) =>
    versus(`${routine.name}, n = ${n}`, () => {
      const problem = new Problem(routine, n);
      return [problem.ours(), [problem.bare(), { atMost: 1.05 }]];
    }),
  ),
);

export const cases: Case[] = [...level3, ...drivers];
