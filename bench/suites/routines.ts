// Every routine of the BLAS: against the bare OpenBLAS, and with one NaN against itself.
import { bareRoutine } from '#lib/backend/bare';
import { BLAS_ROUTINES, type BlasRoutine } from '#lib/catalog/blas';
import { Problem } from '../problems';
import { ratioRow, type Case, type Row } from '../results';
import { race } from '../timing';

const ORDERS = [512, 1024];

/** Options that lead to other code, tried in double precision. */
const VARIANTS: Record<string, Record<string, string>> = {
  dgemv: { trans: 'T' },
  dgbmv: { trans: 'T' },
  dtrmv: { trans: 'T' },
  dtrsv: { trans: 'T' },
  dgemm: { transa: 'T' },
  dsyrk: { trans: 'T' },
  dtrmm: { side: 'R' },
  dtrsm: { side: 'R' },
};

function caseOf(routine: BlasRoutine, order: number, letters: Record<string, string>): Case {
  const { name, level } = routine;
  const work = [name, ...Object.values(letters)].join(' ');
  const size = level === 3 ? `n = ${order}` : '10⁶ elements';
  return {
    name: `level ${level} ${work}, ${size}`,
    async run() {
      const problem = new Problem(routine, order, letters);
      const bare = bareRoutine('openblas', name) ? [problem.bare()] : [];
      const [clean, planted, theirs] = await race(
        [problem.ours(), problem.oursWithNaN(), ...bare],
        5,
        1,
      );
      const rows: Row[] = bare.map(() => ({
        ...ratioRow(work, clean, 'OpenBLAS', theirs, 'time'),
        group: `level ${level}, ${size}`,
      }));
      const withNaN = ratioRow(work, planted, 'clean data', clean, 'time');
      return [...rows, { ...withNaN, group: 'all levels, with one NaN' }];
    },
  };
}

const takesVectors = (routine: BlasRoutine) => routine.arguments.some(({ name }) => name === 'n');

export const cases: Case[] = BLAS_ROUTINES.filter((r) => r.level && takesVectors(r)).flatMap((r) =>
  ORDERS.slice(0, r.level === 3 ? undefined : 1).flatMap((order) =>
    [{}, ...(r.name in VARIANTS ? [VARIANTS[r.name]] : [])].map((letters) =>
      caseOf(r, order, letters),
    ),
  ),
);
