// The other contenders. bench/install.ts has put the npm packages among them in place.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { getNumThreads, getSimdLevel, listBackends, setNumThreads } from 'blas-ec';
import { bareRoutine } from '#lib/backend/bare';
import { THREADS } from './environment';
import { BENCH_FOLDER, CONDA_FOLDER, PEERS_FOLDER, ROOT } from './install';
import { betterOf, type Contender } from './timing';

export type Routine = (...args: unknown[]) => unknown;
export type Routines = Record<string, Routine>;

const load = (folder: string, name: string) => createRequire(join(folder, 'package.json'))(name);

export const nblas = (): Routines => load(PEERS_FOLDER, 'nblas');
export const nlapack = (): Routines => load(PEERS_FOLDER, 'nlapack');
export const stdlib = (name: string): Routine => load(BENCH_FOLDER, `@stdlib/blas-base-${name}`);
type Decomposition = new (rows: number[][], options?: object) => Record<string, unknown>;
export const mlMatrix = (): Record<'QR' | 'EVD' | 'SVD', Decomposition> &
  Record<'solve' | 'inverse' | 'determinant', Routine> & {
    Matrix: new (rows: number[][]) => { mmul: Routine };
  } => load(BENCH_FOLDER, 'ml-matrix');

/** Each takes an array of rows, and gives what our function of that name gives. */
export function mlFunctions(): Record<string, (a: number[][], b?: number[][]) => unknown> {
  const ml = mlMatrix();
  return {
    qr(a) {
      const { orthogonalMatrix, upperTriangularMatrix } = new ml.QR(a);
      return [orthogonalMatrix, upperTriangularMatrix];
    },
    eigh: (a) => new ml.EVD(a, { assumeSymmetric: true }),
    svd: (a) => new ml.SVD(a),
    matmul: (a, b) => new ml.Matrix(a).mmul(b),
    solve: (a, b) => ml.solve(a, b),
    inv: ml.inverse,
    det: ml.determinant,
  };
}

interface Tensor {
  dataSync(): Float32Array;
  dispose(): void;
}

interface Tfjs {
  tensor2d(data: Float32Array, shape: [number, number]): Tensor;
  matMul(a: Tensor, b: Tensor): Tensor;
  setBackend(name: string): Promise<boolean>;
  env(): { set(flag: string, value: boolean): void; getAsync(flag: string): Promise<boolean> };
}

/** With SIMD, on one thread. */
export async function tfjsOnWasm(): Promise<Tfjs> {
  const tf: Tfjs = load(BENCH_FOLDER, '@tensorflow/tfjs-core');
  load(BENCH_FOLDER, '@tensorflow/tfjs-backend-wasm');
  tf.env().set('WASM_HAS_MULTITHREAD_SUPPORT', false);
  if (!(await tf.setBackend('wasm')) || !(await tf.env().getAsync('WASM_HAS_SIMD_SUPPORT'))) {
    throw new Error('TensorFlow.js cannot use WebAssembly with SIMD');
  }
  return tf;
}

export function onThreads({ name, turn }: Contender, threads: number): Contender {
  return {
    name,
    async turn() {
      const before = getNumThreads();
      setNumThreads(threads);
      const seconds = await turn();
      setNumThreads(before);
      return seconds;
    },
  };
}

/** A peer in this process, on one thread or on all, whichever suits it. */
export function atItsBest(peer: Contender): Contender {
  return betterOf(peer.name, (threads) => onThreads(peer, threads).turn);
}

const TITLES: Record<string, string> = {
  openblas: 'OpenBLAS',
  netlib: 'Netlib',
  blis: 'BLIS',
  atlas: 'ATLAS',
  mkl: 'MKL',
  flexiblas: 'FlexiBLAS',
  accelerate: 'Accelerate',
};

/** The names and titles of the installed vendors. */
export function vendors(): [name: string, title: string][] {
  const names = new Set(listBackends().map(({ name }) => name));
  return Object.entries(TITLES).filter(([name]) => names.has(name));
}

/** A routine of a bare library, by default the system's OpenBLAS. A function's value is dropped. */
export function vendorRoutine(routine: string, library = 'openblas'): Routine {
  const found = bareRoutine(library, routine);
  if (!found) throw new Error(`${library} has no ${routine}`);
  return found as Routine;
}

/** The same through koffi, with its arguments converted beforehand: Fortran takes all by address. */
export function throughKoffi(
  routine: string,
  values: unknown[],
): { run: Routine; args: unknown[] } {
  const path = listBackends().find(({ name }) => name === 'openblas')?.lapackPath;
  if (!path) throw new Error('OpenBLAS has no LAPACK');
  const pointers = values.map((value) => {
    if (typeof value === 'string') return Uint8Array.of(value.charCodeAt(0));
    return typeof value === 'number' ? Int32Array.of(value) : value;
  });
  const lengths = values.filter((value) => typeof value === 'string').map(() => 1);
  const types = [...pointers.map(() => 'void *'), ...lengths.map(() => 'size_t')];
  return {
    run: load(ROOT, 'koffi').load(path).func(`${routine}_`, 'void', types),
    args: [...pointers, ...lengths],
  };
}

type Ask = (request: string) => Promise<number>;

function startPython(program: string, threads: number): Ask {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: `${threads}` };
  const child = spawn(program, [join(__dirname, 'python_peer.py')], { env });
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  return async (request) => {
    child.stdin.write(`${request}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error(`${program} failed at ${request}`);
    return Number(value);
  };
}

const pythons = new Map<string, { name: string; asks: Ask[] } | undefined>();

function findPython(library: string) {
  for (const program of [join(CONDA_FOLDER, 'scipy/bin/python'), 'python3', '/usr/bin/python3']) {
    const script = `import ${library.toLowerCase()} as m; print(m.__version__)`;
    const { status, stdout } = spawnSync(program, ['-c', script]);
    if (status !== 0) continue;
    const asks = [1, THREADS].map((threads) => startPython(program, threads));
    return { name: `${library} ${`${stdout}`.trim()}`, asks };
  }
  return undefined;
}

/** Undefined where the library is not installed. */
export function python(library: 'NumPy' | 'SciPy', request: string): Contender | undefined {
  if (!pythons.has(library)) pythons.set(library, findPython(library));
  const found = pythons.get(library);
  return found && betterOf(found.name, (threads) => () => found.asks[Number(threads > 1)](request));
}

export const scipy = (operation: string, n: number) => python('SciPy', `${operation} ${n}`);

const VECTOR_FLAGS: Record<string, string[]> = {
  avx512: ['-mavx512f'],
  avx2: ['-mavx2', '-mfma'],
};

let probe: string | undefined;

const bestPasses = new Map<string, number>();

/**
 * The least time that this machine could take for so many flops, or to read so many bytes. A slow
 * pass shows only that something else had the machine, so the limit is the best pass yet seen.
 */
export function machineLimit(kind: 'fma' | 'read', amount: number) {
  if (!probe) {
    probe = join(BENCH_FOLDER, `machine-${getSimdLevel()}`);
    const flags = VECTOR_FLAGS[getSimdLevel()] ?? [];
    const common = ['-std=c++20', '-O3', '-ffp-contract=fast', '-pthread', '-o', probe];
    execFileSync(process.env.CXX ?? 'c++', [...common, ...flags, join(__dirname, 'machine.cc')]);
  }
  const program = probe;
  const args = [kind, `${getNumThreads()}`];
  const best = () => bestPasses.get(args.join()) ?? Infinity;
  function turn() {
    bestPasses.set(args.join(), Math.min(best(), Number(execFileSync(program, args))));
    return amount * best();
  }
  return { name: kind, turn, seconds: () => amount * best() };
}
