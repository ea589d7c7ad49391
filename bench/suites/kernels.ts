// The built-in back end alone, against OpenBLAS and against the processor.
import { getNumThreads, setNumThreads } from 'blas-ec';
import { BLAS_ROUTINES } from '#lib/catalog/blas';
import { machineLimit } from '../peers';
import { Problem } from '../problems';
import { shareRow, versus, type Case } from '../results';
import { bareGesv, checkedGesv } from '../systems';
import { race } from '../timing';

const n = 1024;
const products = BLAS_ROUTINES.filter(({ name }) => /^[sdz]gemm$/.test(name));

export const cases: Case[] = [
  ...products.map((routine) =>
    versus(`${routine.name}, n = ${n}`, () => {
      const problem = new Problem(routine, n);
      return [problem.ours(), [problem.bare(), { atLeast: 0.9 }]];
    }),
  ),
  versus(`dgesv, n = ${n}`, () => [checkedGesv(n, [0, 0]), [bareGesv(n), { atLeast: 0.8 }]]),
  ...products.map((routine): Case => {
    const name = `${routine.name}, n = ${n}, one thread`;
    const flops = (routine.precision === 'z' ? 8 : 2) * n ** 3;
    const target = routine.precision === 'd' ? 85 : 80;
    return {
      name,
      async run() {
        const threads = getNumThreads();
        setNumThreads(1);
        // The peak is measured in double precision; a vector holds twice as many singles.
        const peak = machineLimit('fma', routine.precision === 's' ? flops / 2 : flops);
        const [ours] = await race([new Problem(routine, n).ours(), peak], 15);
        setNumThreads(threads);
        return [
          shareRow(name, 'FMA peak', flops / ours, flops / peak.seconds(), 'GFLOP/s', target),
        ];
      },
    };
  }),
];
