// LAPACK's drivers, which run on the vendor with our checks around them and inside them.
import { execFileSync } from 'node:child_process';
import { MAX_INFO_ARRAY } from 'blas-ec';
import * as lapack from 'blas-ec/lapack';
import { random } from '../data';
import { ROOT } from '../install';
import { openblas, type Routines } from '../peers';
import { ratioRow, type Case } from '../results';
import { succeed } from '../systems';
import { destructive, median, race, type Contender } from '../timing';

const n = 500;
const vector = () => new Float64Array(n);
const matrix = () => new Float64Array(n * n);

interface Driver {
  /** The arguments before A, and those after it, without workspaces. */
  before: unknown[];
  after: unknown[];
  workspaces(work: Float64Array, lwork: number, iwork: Int32Array): unknown[];
}

const DRIVERS: Record<string, Driver> = {
  dgeev: {
    before: ['N', 'V', n],
    after: [n, vector(), vector(), matrix(), n, matrix(), n],
    workspaces: (work, lwork) => [work, lwork],
  },
  dsyevd: {
    before: ['V', 'L', n],
    after: [n, vector()],
    workspaces: (work, lwork, iwork) => [work, lwork, iwork, iwork.length],
  },
  dgesdd: {
    before: ['A', n, n],
    after: [n, vector(), matrix(), n, matrix(), n],
    workspaces: (work, lwork, iwork) => [work, lwork, iwork],
  },
};

/** The vendor is given the workspace that it asks for, allocated beforehand. */
function bare(name: string, { before, after, workspaces }: Driver): Contender {
  const routine = openblas(name);
  const [size, iwork, info] = [new Float64Array(1), new Int32Array(8 * n), new Int32Array(1)];
  routine(...before, matrix(), ...after, ...workspaces(size, -1, iwork), info);
  const work = new Float64Array(size[0]);
  return destructive('OpenBLAS', [random(n * n)], (a) => {
    routine(...before, a, ...after, ...workspaces(work, work.length, iwork), info);
    succeed(info[0]);
  });
}

function checked(name: string, { before, after }: Driver, what: number): Contender {
  const routine = (lapack as unknown as Routines)[`${name}_ec`];
  const infoArray = new Int32Array(MAX_INFO_ARRAY);
  return destructive('blas-ec', [random(n * n)], (a) =>
    succeed(routine(...before, a, ...after, [what, 1], infoArray)),
  );
}

const IMPORT = `const start = performance.now();
await import('blas-ec/lapack');
console.log(performance.now() - start);`;

export const drivers: Case[] = Object.entries(DRIVERS).map(([name, driver]) => ({
  name,
  async run() {
    const ours = [1, 2].map((what) => checked(name, driver, what));
    const [theirs, one, two] = await race([bare(name, driver), ...ours], 7, 10);
    return [
      ratioRow(`${name}_ec at [1, 1], n = ${n}`, one, 'OpenBLAS', theirs, { atMost: 1.03 }),
      ratioRow(`${name}_ec at [2, 1], n = ${n}`, two, 'OpenBLAS', theirs, { atMost: 1.5 }),
    ];
  },
}));

export const cases: Case[] = [
  ...drivers,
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
