// How much of the processor's rate of multiply-adds a product, LU and Cholesky reach.
import { getNumThreads, setNumThreads } from 'blas-ec';
import { isComplex, PRECISIONS, type Precision } from '#lib/catalog/precision';
import { THREADS } from '../environment';
import { jobOf } from '../jobs';
import { machineLimit } from '../peers';
import { productOf } from '../problems';
import { shareRow, type Case } from '../results';
import { race } from '../timing';

const n = 1000;
const REAL_FLOPS = { gemm: 2 * n ** 3, getrf: (2 / 3) * n ** 3, potrf: n ** 3 / 3 };

function shareCase(precision: Precision, work: keyof typeof REAL_FLOPS, threads: number): Case {
  const name = `${precision}${work}, n = ${n}, ${threads === 1 ? 'one thread' : 'all threads'}`;
  const flops = REAL_FLOPS[work] * (isComplex(precision) ? 4 : 1);
  // The peak is measured in double precision; a vector holds twice as many singles.
  const asDoubles = 'sc'.includes(precision) ? flops / 2 : flops;
  return {
    name,
    async run() {
      const before = getNumThreads();
      setNumThreads(threads);
      const problem = work === 'gemm' ? productOf(precision, n) : jobOf(precision, work, [n, n]);
      const peak = machineLimit('fma', asDoubles);
      const [ours] = await race([problem.ours(), peak], 11, 0);
      setNumThreads(before);
      return [shareRow(name, 'FMA peak', flops / ours, flops / peak.seconds(), 'GFLOP/s')];
    },
  };
}

export const cases: Case[] = [
  ...PRECISIONS.map((precision) => shareCase(precision, 'gemm', 1)),
  ...(['gemm', 'getrf', 'potrf'] as const).flatMap((work) =>
    PRECISIONS.map((precision) => shareCase(precision, work, THREADS)),
  ),
];
