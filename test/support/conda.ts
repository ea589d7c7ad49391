// What scripts/install-conda-packages.sh has installed. Nothing here loads a library.
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './child';

export const INSTALL_CONDA = 'install micromamba, and run scripts/install-conda-packages.sh';

/** A path within one of the script's folders; undefined unless that is installed. */
export function condaPath(name, ...path) {
  const folder = join(root, 'build-conda', name);
  if (!existsSync(join(folder, '.stamp'))) return undefined;
  return join(realpathSync(folder), ...path);
}

function vendor(name, file, env = {}) {
  const path = condaPath(name, 'lib', file);
  return { path: path && realpathSync(path), env };
}

/** Each has the `path` for BLAS_EC_BACKEND, and the `env` that its process needs from the start. */
export const CONDA_VENDORS = {
  mkl: vendor('mkl', 'libmkl_rt.so', { MKL_INTERFACE_LAYER: 'LP64' }),
  mkl64: vendor('mkl', 'libmkl_rt.so', { MKL_INTERFACE_LAYER: 'ILP64' }),
  'new-openblas': vendor('openblas', 'libopenblas.so.0'),
  'new-openblas-openmp': vendor('openblas-openmp', 'libopenblas.so.0'),
  'new-openblas64': vendor('openblas', 'libopenblas64_.so.0'),
  'new-blis': vendor('blis', 'libblis.so'),
};

/** A Python with NumPy and SciPy. */
export const PYTHON = condaPath('scipy', 'bin', 'python');
