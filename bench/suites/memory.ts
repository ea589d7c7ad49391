// How much memory calls take beyond their operands. Each case runs in a process of its own.
import { execFileSync } from 'node:child_process';
import { ROOT, TODAYS_VENDORS } from '../install';
import { labelOf, type Shape, type Work } from '../jobs';
import type { Case } from '../results';

/** The megabytes by which `calls` raises the process's peak, after `setUp`. */
function growth(setUp: string, calls: string): number {
  const source = `const blas = require('blas-ec/blas'), lapack = require('blas-ec/lapack');
    ${setUp};
    const before = process.resourceUsage().maxRSS;
    ${calls};
    console.log(process.resourceUsage().maxRSS - before);`;
  return parseFloat(`${execFileSync(process.execPath, ['-e', source], { cwd: ROOT })}`) / 1024;
}

const n = 3000;
const MATRIX_MEGABYTES = (8 * n * n) / 2 ** 20;

const LARGE = `const n = ${n}, ipiv = new Int32Array(n);
  const [a, b, c] = [0, 1, 2].map(() => new Float64Array(n * n).fill(0.5));
  for (let i = 0; i < n; i++) a[i * n + i] = n;
  lapack.dgesv(1, 1, Float64Array.of(1), 1, ipiv, b, 1)`;

const SMALL = `const [a, b, x] = [4, 2, 100].map((length) => new Float64Array(length).fill(1));
  const ipiv = new Int32Array(2), infoArray = new Int32Array(10);
  function calls(count) {
    for (let i = 0; i < count; i += 2) {
      blas.zdotc(50, x, 1, x, 1);
      a[0] = a[3] = 2, a[1] = a[2] = b[0] = b[1] = 1;
      lapack.dgesv_ec(2, 1, a, 2, ipiv, b, 2, [1, 1], infoArray);
    }
  }
  calls(1e6)`;

const memoryCase = (work: string, setUp: string, calls: string, detail: string): Case => ({
  name: work,
  run: async () => [
    {
      work,
      measure: 'growth of peak memory',
      value: growth(setUp, calls),
      unit: ' MB',
      detail,
    },
  ],
});

function againstVendor(work: Work, shape: Shape): Case {
  const name = labelOf('d', work, shape);
  return {
    name,
    async run() {
      const [value, ...theirs] = ['blas-ec', ...TODAYS_VENDORS.map(({ path }) => path)].map(
        (who) => {
          const args = ['--import', 'tsx', 'bench/peak.ts', who, work, ...shape.map(String)];
          return parseFloat(`${execFileSync(process.execPath, args, { cwd: ROOT })}`) / 1024;
        },
      );
      const detail = TODAYS_VENDORS.map(
        ({ title }, i) => `${title} ${theirs[i].toFixed(1)} MB`,
      ).join(', ');
      return [{ work: name, measure: 'growth of peak memory', value, unit: ' MB', detail }];
    },
  };
}

const SQUARE: Shape = [2000, 2000];
const TALL: Shape = [10_000, 200];

export const cases: Case[] = [
  memoryCase(
    `dgemm, dtrsm and dgesv_ec, n = ${n}`,
    LARGE,
    `blas.dgemm('N', 'T', n, n, n, 1, a, n, b, n, 1, c, n);
    blas.dtrsm('L', 'U', 'N', 'N', n, n, 1, a, n, c, n);
    lapack.dgesv_ec(n, 1, a, n, ipiv, b, n, [1, 0])`,
    `one matrix takes ${MATRIX_MEGABYTES.toFixed(0)} MB`,
  ),
  memoryCase('10⁷ calls of zdotc and dgesv_ec', SMALL, 'calls(1e7)', 'after 10⁶ calls to warm up'),
  ...(['getrf', 'potrf', 'qr', 'gesdd', 'syevd', 'geev'] as const).map((work) =>
    againstVendor(work, SQUARE),
  ),
  ...(['qr', 'gels', 'gesdd'] as const).map((work) => againstVendor(work, TALL)),
];
