// Everyday functions against SciPy's. bench/python_peer.py makes the same kinds of problem.
import { execFileSync } from 'node:child_process';
import * as ec from 'blas-ec';
import { random } from '../data';
import { ROOT } from '../install';
import { scipy } from '../peers';
import { versus, type Case } from '../results';
import { repeated } from '../timing';

function functionsAt(n: number) {
  const matrix = (columns: number, seed: number) => ({
    data: random(n * columns, seed),
    shape: [n, columns],
  });
  const [g, h, c] = [1, 2, 3].map((seed) => ec.scale(matrix(n, seed), Math.sqrt(3 / n)));
  const [one, cost] = [n, n / 4].map((order) => ec.eye(order, { precision: 'double' }));
  const [a, b] = [g, h].map((each) => ec.add(each, one, { scale: 1.5 }));
  const [inputs, stable, discrete] = [matrix(n / 4, 4), ec.scale(g, 0.8), true];
  return {
    sqrtm: () => ec.sqrtm(a),
    logm: () => ec.logm(a),
    solveSylvester: () => ec.solveSylvester(a, b, c),
    solveLyapunov: () => ec.solveLyapunov(a, one),
    'solveLyapunov, discrete': () => ec.solveLyapunov(stable, one, { discrete }),
    solveRiccati: () => ec.solveRiccati(g, inputs, one, cost),
    'solveRiccati, discrete': () => ec.solveRiccati(g, inputs, one, cost, { discrete }),
  };
}

type Name = keyof ReturnType<typeof functionsAt>;

const functionCase = (name: Name, n: number) =>
  versus(`${name}, n = ${n}`, () => [
    repeated('blas-ec', functionsAt(n)[name]),
    [scipy(`function-${name.replace(' ', '')}`, n)],
  ]);

const LONG = 1_000_000;
const bandsAround = (middle: number) =>
  new Float64Array(3 * LONG).fill(-1).fill(middle, LONG, 2 * LONG);

const bandCase = (kind: string, request: string, make: () => Float64Array) =>
  versus(`solveBanded, ${kind}, n = 1,000,000`, () => {
    const [bands, b] = [{ data: make(), shape: [3, LONG] }, random(LONG, 2)];
    return [
      repeated('blas-ec', () => ec.solveBanded(bands, b, { lower: 1, upper: 1 })),
      [scipy(`tridiagonal-${request}`, LONG)],
    ];
  });

const MODES = 'eighTridiagonal, five pairs, n = 1,000,000';
const PEAK = `const filled = (n, value) => new Float64Array(n).fill(value);
  require('blas-ec').eighTridiagonal(filled(${LONG}, 2), filled(${LONG - 1}, -1), { indices: [0, 4] });
  console.log(process.resourceUsage().maxRSS);`;

export const cases: Case[] = [
  ...[100, 500].flatMap((n) =>
    (Object.keys(functionsAt(4)) as Name[]).map((name) => functionCase(name, n)),
  ),
  bandCase('dominant diagonal', 'dominant', () => bandsAround(4)),
  bandCase('second differences', 'differences', () => bandsAround(2)),
  bandCase('three random diagonals', 'random', () => random(3 * LONG)),
  versus(MODES, () => {
    const bands = bandsAround(2);
    const [d, e] = [bands.subarray(LONG, 2 * LONG), bands.subarray(1, LONG)];
    return [
      repeated('blas-ec', () => ec.eighTridiagonal(d, e, { indices: [0, 4] })),
      [scipy('tridiagonal-modes', LONG)],
    ];
  }),
  {
    name: `${MODES}, memory`,
    async run() {
      const value =
        parseFloat(`${execFileSync(process.execPath, ['-e', PEAK], { cwd: ROOT })}`) / 1024;
      const detail = 'the whole process, with the operands and results';
      return [
        {
          work: MODES,
          measure: 'peak memory',
          value,
          unit: ' MB',
          detail,
        },
      ];
    },
  },
];
