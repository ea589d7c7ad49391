// Installs the packages that the benchmark compares with, apart from the project's own.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const ROOT = join(__dirname, '..');
export const PEERS_FOLDER = resolve(ROOT, process.env.BLAS_EC_PEERS ?? 'build-peers');
export const BENCH_FOLDER = join(ROOT, 'build-bench');
/** Where scripts/install-conda-packages.sh puts MKL, the newest OpenBLAS, and SciPy. */
export const CONDA_FOLDER = join(ROOT, 'build-conda');

export const NEWEST_OPENBLAS = join(CONDA_FOLDER, 'openblas/lib/libopenblas.so.0');
export const TODAYS_VENDORS = [
  { title: 'MKL', path: join(CONDA_FOLDER, 'mkl/lib/libmkl_rt.so') },
  { title: 'OpenBLAS', path: NEWEST_OPENBLAS },
];

const dependencies = {
  'ml-matrix': '6.15.1',
  '@tensorflow/tfjs-backend-wasm': '4.22.0',
  '@tensorflow/tfjs-core': '4.22.0',
  '@stdlib/blas-base-ddot': '0.4.1',
  '@stdlib/blas-base-daxpy': '0.4.1',
  '@stdlib/blas-base-dgemm': '0.1.1',
};

export function installPeers(): void {
  execFileSync(process.execPath, ['scripts/install-peers.mjs'], { cwd: ROOT, stdio: 'inherit' });
  const conda = ['mkl', 'openblas', 'scipy'];
  execFileSync('scripts/install-conda-packages.sh', conda, { cwd: ROOT, stdio: 'inherit' });
  const isInstalled = (name: string) => existsSync(join(BENCH_FOLDER, 'node_modules', name));
  if (Object.keys(dependencies).every(isInstalled)) return;
  mkdirSync(BENCH_FOLDER, { recursive: true });
  writeFileSync(join(BENCH_FOLDER, 'package.json'), JSON.stringify({ dependencies }));
  const args = ['install', '--ignore-scripts', '--no-package-lock', '--no-audit', '--no-fund'];
  execFileSync('npm', args, { cwd: BENCH_FOLDER, stdio: 'inherit' });
}
