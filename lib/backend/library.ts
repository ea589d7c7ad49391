// Loaded vendors. native/vendor does the finding and probing, since libblas needs it too.
import { engine, vendors } from './engine';
import { BackendError } from './error';
import { libraryPaths } from './locate';
import { getSimdLevel } from './simd';
import type { Description } from './vendors';

export interface Backend {
  /** `builtin`, `openblas`, `netlib`, `blis`, `atlas`, `mkl`, `flexiblas`, `accelerate` or `unknown`. */
  readonly name: string;
  /** The file that holds its BLAS. `builtin` has none. */
  readonly path?: string;
  /** The file that holds its LAPACK, if it has one. */
  readonly lapackPath?: string;
  /** Empty when the library does not say. */
  readonly version: string;
  /** The processor or instruction set that it has chosen code for; empty when it does not say. */
  readonly kernel: string;
  readonly integerBits: 32 | 64;
  /** Whether calls inside its LAPACK can be checked, as WHAT = 2 and HOW = 3 ask. */
  readonly watchable: boolean;
}

export interface Library {
  readonly backend: Backend;
  /** The engine's vendor; `builtin` has none. */
  readonly handle?: object;
  /** The file that its LAPACK really calls for the BLAS; empty if that cannot be seen. */
  readonly blasBehindLapack: string;
  readonly outrunsKernels: boolean;
}

const byPath = new Map<string, Library>();
let builtin: Library | undefined;

function openBuiltin(): Library {
  return (builtin ??= {
    backend: Object.freeze({
      name: 'builtin',
      version: '',
      kernel: getSimdLevel(),
      integerBits: 32,
      watchable: true,
    }),
    blasBehindLapack: '',
    outrunsKernels: false,
  });
}

function describeVendor(selector?: string): Description | undefined {
  try {
    return selector === undefined ? engine.vendors?.open() : vendors().open(selector);
  } catch (error) {
    throw new BackendError((error as Error).message);
  }
}

/** Loads a back end by name or path; with neither, the best one installed. */
export function openLibrary(selector?: string): Library {
  const description = selector === 'builtin' ? undefined : describeVendor(selector);
  if (!description) return openBuiltin();
  const { handle, blasBehindLapack, outrunsKernels, lapackPath, ...facts } = description;
  let library = byPath.get(facts.path);
  if (!library) {
    const backend = Object.freeze(lapackPath ? { ...facts, lapackPath } : facts);
    library = { backend, handle, blasBehindLapack, outrunsKernels };
    byPath.set(facts.path, library);
  }
  return library;
}

/** Loads and describes every back end installed, best first. `builtin` is always the last. */
export function listBackends(): Backend[] {
  const backends = libraryPaths().flatMap((path) => {
    try {
      return [openLibrary(path).backend];
    } catch (error) {
      if (error instanceof BackendError) return [];
      throw error;
    }
  });
  return [...backends, openBuiltin().backend];
}

const hooked = new WeakMap<Library, number>();

/** Hooks XERBLA, the BLAS and `routines` in a vendor's LAPACK, unless that is done already. */
export function ensureHooks(library: Library, routines: readonly string[] = []): void {
  if (!library.handle || (hooked.get(library) ?? -1) >= routines.length) return;
  vendors().installHooks(library.handle, routines);
  hooked.set(library, routines.length);
}
