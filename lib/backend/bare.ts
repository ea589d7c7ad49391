// A vendor as it behaves without blas-ec, for comparisons and benchmarks. A call made here can
// hang, end the process or overrun its arrays.
import type { Complex } from '../catalog/precision';
import { vendors } from './engine';
import { ensureHooks, openLibrary, type Library } from './library';
import { Returns, Route, Scrutiny, type Abi, type FortranValue } from './vendors';

export type BareRoutine = (...values: FortranValue[]) => number | Complex | undefined;

type Result = 'void' | 'integer' | 'real' | 'complex';

function returnsOf(name: string, result: Result): Returns {
  const single = /^[sc]/.test(name);
  if (result === 'real') return single ? Returns.Single : Returns.Double;
  if (result === 'complex') return single ? Returns.ComplexSingle : Returns.ComplexDouble;
  return result === 'integer' ? Returns.Integer : Returns.Nothing;
}

// Finding and probing a vendor takes milliseconds, and callers ask for thousands of routines.
const opened = new Map<string, Library>();

function libraryOf(selector: string): Library {
  const library = opened.get(selector) ?? openLibrary(selector);
  opened.set(selector, library);
  return library;
}

/**
 * A routine of the back end with this name or path, or undefined if it has none. It takes all of
 * Netlib's arguments, with floating-point scalars as arrays.
 */
export function bareRoutine(
  selector: string,
  name: string,
  result: Result = 'void',
  scrutiny = Scrutiny.None,
): BareRoutine | undefined {
  const library = libraryOf(selector);
  const { handle, backend } = library;
  const address = handle && vendors().findRoutine(handle, name);
  if (!address) return undefined;
  // It is the hooks that bring a borrowed LAPACK to this vendor's BLAS.
  if (backend.lapackPath !== backend.path) ensureHooks(library);
  const returns = returnsOf(name, result);
  const target = { handle, address, returns, info: 0, standIn: 0, scrutiny };
  return (...values) => {
    const value = vendors().call(target, values, Route.Bare);
    return result === 'void' ? undefined : value;
  };
}

function handleOf(selector: string): object {
  const { handle } = libraryOf(selector);
  if (!handle) throw new RangeError(`${selector} cannot be called bare`);
  return handle;
}

export function bareAbi(selector: string): Abi {
  return vendors().abi(handleOf(selector));
}

/** The file that `bareRoutine` takes the routine from. */
export function fileHolding(selector: string, name: string): string {
  return vendors().fileHolding(handleOf(selector), name);
}

/** How many threads the vendor says it uses; 0 if it does not say. */
export function bareThreads(selector: string): number {
  const { handle } = libraryOf(selector);
  return handle ? vendors().threads(handle) : 0;
}
