// Small matrices, one at a time against ml-matrix and in stacks against NumPy, with the checks on.
import { execFileSync } from 'node:child_process';
import * as linalg from 'blas-ec';
import { matrices, random, rowsOf } from '../data';
import { ROOT } from '../install';
import { mlFunctions, python, type Routines } from '../peers';
import { versus, type Case } from '../results';
import { repeated } from '../timing';

const functions = linalg as unknown as Routines;
const COUNT = 100_000;

const alone = ['qr', 'eigh', 'svd', 'inv', 'det'].flatMap((name) =>
  [3, 8].map((n) =>
    versus(`${name}, ${n} × ${n} rows`, () => {
      const [a, ours, theirs] = [
        rowsOf(matrices(name, 1, n), n),
        functions[name],
        mlFunctions()[name],
      ];
      return [repeated('blas-ec', () => ours(a)), [repeated('ml-matrix', () => theirs(a))]];
    }),
  ),
);

const STACKS: [name: string, n: number][] = [
  ['solve', 4],
  ['inv', 4],
  ['eigh', 3],
  ['svd', 3],
  ['matmul', 4],
  ['slogdet', 16],
];

const stacked = STACKS.map(([name, n]) =>
  versus(`${name}, 100,000 × ${n} × ${n}`, () => {
    const a = { data: matrices(name, COUNT, n), shape: [COUNT, n, n] };
    const columns = { solve: 1, matmul: n }[name];
    const b = columns && { data: random(COUNT * n * columns, 2), shape: [COUNT, n, columns] };
    const ours = functions[name];
    return [
      repeated('blas-ec', () => ours(a, b)),
      [python('NumPy', `stacked-${name} ${n} ${COUNT}`)],
    ];
  }),
);

/** The least seconds that a call takes, and the kilobytes by which the first raises the peak. */
function costOf(name: string, n: number, count: number): [number, number] {
  const source = `const { ${name}: run } = require('blas-ec');
    const data = new Float64Array(${count * n * n}).map((_, k) => Math.sin(k * k));
    const a = { data, shape: [${count}, ${n}, ${n}] };
    const call = () => run(a, ${name === 'eigh' ? "{ triangle: 'lower' }" : '{}'});
    run({ data: data.subarray(0, ${2 * n * n}), shape: [2, ${n}, ${n}] }, ${name === 'eigh' ? "{ triangle: 'lower' }" : '{}'});
    const before = process.memoryUsage.rss() / 1024;
    let kept = [call()], seconds = Infinity;
    const growth = process.memoryUsage.rss() / 1024 - before;
    // The results are kept, so that every call writes to fresh memory at either size.
    for (let i = 0; i < 7; i++) {
      const start = performance.now();
      kept.push(call());
      seconds = Math.min(seconds, (performance.now() - start) / 1e3);
    }
    console.log(JSON.stringify([seconds, growth]));`;
  return JSON.parse(`${execFileSync(process.execPath, ['-e', source], { cwd: ROOT })}`);
}

const growth = (['inv', 'eigh'] as const).map((name): Case => {
  const n = name === 'inv' ? 4 : 3;
  const work = `${name}, 1,000,000 × ${n} × ${n}`;
  return {
    name: work,
    async run() {
      const [few, many] = [COUNT, 10 * COUNT].map((count) => costOf(name, n, count));
      const details = [
        `${(1e3 * many[0]).toFixed(1)} ms against ${(1e3 * few[0]).toFixed(1)} ms`,
        `${(many[1] / 1024).toFixed(0)} MB against ${(few[1] / 1024).toFixed(0)} MB`,
      ];
      return ['time', 'memory'].map((what, i) => ({
        work,
        measure: `${what} over 100,000 items`,
        value: many[i] / few[i],
        unit: '×',
        detail: details[i],
      }));
    },
  };
});

export const cases: Case[] = [...alone, ...stacked, ...growth];
