// Our own QR, least squares, SVD and eigenvalues, with the checks on, against the bare vendor.
import { execFileSync } from 'node:child_process';
import type { Precision } from '#lib/catalog/precision';
import { ROOT } from '../install';
import { jobOf, labelOf, type Shape, type Work } from '../jobs';
import { ratioRow, type Case } from '../results';
import { median, race } from '../timing';

const SQUARES: Shape[] = [64, 512, 2048].map((n) => [n, n]);
const TALL: [Shape, number][] = [
  [[100_000, 20], 3],
  [[10_000, 200], 2],
];

function speedCase(
  precision: Precision,
  work: Work,
  shape: Shape,
  atLeast: number,
  group?: string,
): Case {
  const name = labelOf(precision, work, shape);
  return {
    name,
    async run() {
      const job = jobOf(precision, work, shape);
      // Where a call takes seconds, fewer rounds tell as much.
      const rounds = shape[1] > 1000 ? 3 : 7;
      const [ours, theirs] = await race([job.ours(), job.bare()], rounds, 2);
      return [{ ...ratioRow(name, ours, 'OpenBLAS', theirs, { atLeast }), group }];
    },
  };
}

const squares = (work: Work, atLeast: number) =>
  SQUARES.map((shape) => speedCase('d', work, shape, atLeast));

const everyShape = (work: Work, atLeast: number) => [
  ...squares(work, atLeast),
  ...TALL.map(([shape, target]) => speedCase('d', work, shape, target)),
];

const middling = (precisions: Precision[], works: Work[], group: string) =>
  precisions.flatMap((p) => works.map((work) => speedCase(p, work, [512, 512], 1.2, group)));

const IMPORT = `const start = performance.now();
await import('blas-ec/lapack');
console.log(performance.now() - start);`;

export const cases: Case[] = [
  ...everyShape('qr', 2),
  ...everyShape('gels', 2),
  ...everyShape('gelsd', 2),
  ...everyShape('gesdd', 1.5),
  ...squares('syevd', 1.5),
  ...squares('geev', 1.5),
  ...middling(
    ['s', 'c', 'z'],
    ['qr', 'gels', 'gelsd', 'gesdd', 'syevd', 'geev'],
    'the same in s, c and z, n = 512',
  ),
  ...middling(
    ['s', 'd', 'c', 'z'],
    ['gesdd values', 'syevd values', 'geev values'],
    'values alone, n = 512',
  ),
  {
    name: 'import',
    async run() {
      const args = ['--input-type=module', '-e', IMPORT];
      const once = () => parseFloat(`${execFileSync(process.execPath, args, { cwd: ROOT })}`);
      const value = median(Array.from({ length: 9 }, once));
      const [work, detail] = ['import of blas-ec/lapack', 'median of 9 fresh processes'];
      return [{ work, measure: 'time', value, unit: ' ms', target: { atMost: 50 }, detail }];
    },
  },
];
