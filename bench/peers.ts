// The other contenders. bench/install.ts has put the npm packages among them in place.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { getNumThreads, getSimdLevel, listBackends } from 'blas-ec';
import { bareRoutine } from '#lib/backend/bare';
import { BENCH_FOLDER, PEERS_FOLDER } from './install';
import type { Contender } from './timing';

export type Routine = (...args: unknown[]) => unknown;
export type Routines = Record<string, Routine>;

const load = (folder: string, name: string) => createRequire(join(folder, 'package.json'))(name);

export const nblas = (): Routines => load(PEERS_FOLDER, 'nblas');
export const nlapack = (): Routines => load(PEERS_FOLDER, 'nlapack');
export const stdlib = (name: string): Routine => load(BENCH_FOLDER, `@stdlib/blas-base-${name}`);
export const mlMatrix = (): {
  Matrix: new (rows: number[][]) => { mmul: Routine };
  solve: Routine;
} => load(BENCH_FOLDER, 'ml-matrix');

const TITLES: Record<string, string> = {
  openblas: 'OpenBLAS',
  netlib: 'Netlib',
  blis: 'BLIS',
  atlas: 'ATLAS',
  mkl: 'MKL',
  accelerate: 'Accelerate',
};

/** The names and titles of the installed vendors. */
export function vendors(): [name: string, title: string][] {
  const names = new Set(listBackends().map(({ name }) => name));
  return Object.entries(TITLES).filter(([name]) => names.has(name));
}

/** A routine of the bare OpenBLAS. A function's value is dropped. */
export function openblas(routine: string): Routine {
  const found = bareRoutine('openblas', routine);
  if (!found) throw new Error(`OpenBLAS has no ${routine}`);
  return found as Routine;
}

let ask: ((request: string) => Promise<number>) | null | undefined;

function startSciPy(): typeof ask {
  const hasSciPy = (python: string) => spawnSync(python, ['-c', 'import scipy']).status === 0;
  const python = ['python3', '/usr/bin/python3'].find(hasSciPy);
  if (!python) return null;
  const child = spawn(python, [join(__dirname, 'scipy_peer.py')]);
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  return async (request) => {
    child.stdin.write(`${request}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error(`SciPy failed at ${request}`);
    return Number(value);
  };
}

/** Undefined where SciPy is not installed. */
export function scipy(operation: 'dgemm' | 'dgesv' | 'solve', n: number): Contender | undefined {
  const request = ask === undefined ? (ask = startSciPy()) : ask;
  return request ? { name: 'SciPy', turn: () => request(`${operation} ${n}`) } : undefined;
}

const VECTOR_FLAGS: Record<string, string[]> = {
  avx512: ['-mavx512f'],
  avx2: ['-mavx2', '-mfma'],
};

let probe: string | undefined;

/** The least time that this machine could take for so many flops, or to read so many bytes. */
export function machineLimit(kind: 'fma' | 'read', amount: number): Contender {
  if (!probe) {
    probe = join(BENCH_FOLDER, `machine-${getSimdLevel()}`);
    const flags = VECTOR_FLAGS[getSimdLevel()] ?? [];
    const common = ['-std=c++20', '-O3', '-ffp-contract=fast', '-pthread', '-o', probe];
    execFileSync(process.env.CXX ?? 'c++', [...common, ...flags, join(__dirname, 'machine.cc')]);
  }
  const program = probe;
  const turn = () => amount * Number(execFileSync(program, [kind, `${getNumThreads()}`]));
  return { name: kind, turn };
}
