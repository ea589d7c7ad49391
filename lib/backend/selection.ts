// Which back end this thread uses. Nothing is loaded until somebody asks.
import { host } from '../host';
import { engine } from './engine';
import { BackendError } from './error';
import { openLibrary, type Backend, type Library } from './library';
import { checkSimdSetting } from './simd';
import { checkThreadSetting } from './threads';

export interface Selection {
  readonly library: Library;
  /** Asked for by the user, rather than taken by default. */
  readonly named: boolean;
}

let current: Selection | undefined;

export function select(selector: string | undefined): Selection {
  checkSimdSetting();
  checkThreadSetting();
  const library = openLibrary(selector);
  const named = selector !== undefined;
  engine.vendors?.select(library.handle, named);
  return (current = { library, named });
}

function selectFromEnvironment(): Selection {
  try {
    return select(host.setting('BLAS_EC_BACKEND') || undefined);
  } catch (error) {
    if (!(error instanceof BackendError)) throw error;
    throw new BackendError(`BLAS_EC_BACKEND: ${error.message}`);
  }
}

export function currentSelection(): Selection {
  return current ?? selectFromEnvironment();
}

/** Whether the user has named a vendor, which then gets the work that is ours by default. */
export function runsVendor(): boolean {
  const { named, library } = currentSelection();
  return named && library.handle !== undefined;
}

/** The back end in use: the one last set, else BLAS_EC_BACKEND's, else the best one installed. */
export function getBackend(): Backend {
  return currentSelection().library.backend;
}

/**
 * Switches this thread to a back end, given by name or by a library's path. If that fails with a
 * BackendError, the back end stays as it was.
 */
export function setBackend(nameOrPath: string): Backend {
  if (typeof nameOrPath !== 'string' || nameOrPath.includes('\0')) {
    throw new TypeError("setBackend: expected a back end's name or a library's path");
  }
  return select(nameOrPath).library.backend;
}
