// Throughput from n = 4 to 4096 for every library, for the plot.
import * as blas from 'blas-ec/blas';
import { bareRoutine } from '#lib/backend/bare';
import { random, rowsOf } from '../data';
import {
  atItsBest,
  mlMatrix,
  nblas,
  nlapack,
  scipy,
  stdlib,
  vendors,
  type Routine,
} from '../peers';
import type { Case, Point } from '../results';
import { bareGesv, checkedGesv, mlMatrixSolve, nlapackGesv } from '../systems';
import { race, repeated, warmUp, type Contender } from '../timing';

const { dgemm } = blas;

// Loaded before any vendor: they bind to whichever libblas.so.3 and liblapack.so.3 came first.
const [theirDgemm, theirDgesv] = [nblas().dgemm, nlapack().dgesv];

const SIZES = [4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096];
const NO_TRANSPOSE = 111;

/** A library drops out once its next call would take longer. */
const LONGEST_SECONDS = 1.5;

/** Makers of contenders by library, so that those out of the race cost nothing. */
type Field = Record<string, () => Contender | undefined>;

function bareVendors(routine: string, contender: (call: Routine) => Contender): Field {
  return Object.fromEntries(
    vendors().flatMap(([name, title]) => {
      const call = bareRoutine(name, routine) as Routine | undefined;
      return call ? [[title, () => contender(call)]] : [];
    }),
  );
}

function products(n: number): Field {
  const [a, b, c] = [1, 2, 3].map((seed) => random(n * n, seed));
  const [one, zero] = [Float64Array.of(1), Float64Array.of(0)];
  const [plain, N] = [stdlib('dgemm'), 'no-transpose'];
  return {
    'blas-ec': () => repeated('', () => dgemm('N', 'N', n, n, n, 1, a, n, b, n, 0, c, n)),
    ...bareVendors('dgemm', (call) =>
      atItsBest(repeated('', () => call('N', 'N', n, n, n, one, a, n, b, n, zero, c, n))),
    ),
    'nblas, nlapack': () =>
      atItsBest(
        repeated('', () => theirDgemm(NO_TRANSPOSE, NO_TRANSPOSE, n, n, n, 1, a, n, b, n, 0, c, n)),
      ),
    SciPy: () => scipy('dgemm', n),
    'ml-matrix': () => {
      const [left, right] = [a, b].map((data) => new (mlMatrix().Matrix)(rowsOf(data, n)));
      return repeated('', () => left.mmul(right));
    },
    stdlib: () => repeated('', () => plain('column-major', N, N, n, n, n, 1, a, n, b, n, 0, c, n)),
  };
}

function systems(n: number): Field {
  return {
    'blas-ec': () => checkedGesv(n, [1, 1]),
    ...bareVendors('dgesv', (call) => bareGesv(n, '', call)),
    'nblas, nlapack': () => nlapackGesv(n, theirDgesv),
    SciPy: () => scipy('dgesv', n),
    'ml-matrix': () => mlMatrixSolve(n),
  };
}

function sweep(
  operation: string,
  fieldOf: (n: number) => Field,
  flops: (n: number) => number,
): Case {
  return {
    name: operation,
    async run() {
      const points: Point[] = [];
      const tooSlow = new Set<string>();
      for (const n of SIZES) {
        const field = Object.entries(fieldOf(n)).flatMap(([name, create]) => {
          const contender = tooSlow.has(name) ? undefined : create();
          return contender ? { ...contender, name } : [];
        });
        // Code that only the larger of the quick sizes reach needs the JIT too.
        if (n <= 64) await warmUp(field);
        const times = await race(field, n > 2048 ? 1 : 3, 0);
        field.forEach(({ name }, i) => {
          points.push({ operation, library: name, n, gflops: flops(n) / times[i] / 1e9 });
          if (8 * times[i] > LONGEST_SECONDS) tooSlow.add(name);
        });
      }
      return points;
    },
  };
}

export const cases: Case[] = [
  sweep('dgemm', products, (n) => 2 * n ** 3),
  sweep('dgesv', systems, (n) => (2 / 3) * n ** 3 + 2 * n ** 2),
];
