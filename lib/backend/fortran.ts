// Calls into a vendor; native/addon/fortran.cc is the other side. Nothing here checks that arrays
// are long enough, so none of it is public.
import type { Complex, FloatArray } from '../catalog/precision';
import { addon } from './addon';
import type { Library } from './library';

/** A predicate on the addresses of its parameters, giving 0 or 1. */
export type Callback = (first: number, second: number, third: number) => number;

/**
 * A string is a letter, a number an integer, a bigint so many bytes of zeroed workspace, and null
 * an array that the routine does not reference.
 */
export type FortranValue =
  string | number | bigint | null | FloatArray | Int32Array | Uint8Array | Callback;

export enum Returns {
  Nothing,
  Integer,
  Single,
  Double,
  ComplexSingle,
  ComplexDouble,
}

export enum Route {
  /** As the vendor would run by itself. */
  Bare,
  /** The same, except that XERBLA abandons the call. */
  Vendor,
  /** The vendor's calls to the BLAS, and to LU and Cholesky, go to the kernels too. */
  Kernels,
}

export enum Event {
  Enter,
  Exit,
  Xerbla,
}

export enum Verdict {
  Watch,
  /** Run the routine, but send no Exit. */
  Skip,
  /** Leave the vendor's code at once. */
  Abandon,
}

/** `number` is a hook's, or for XERBLA the position of the argument that `routine` rejects. */
export type Listener = (event: Event, number: number, routine?: string) => Verdict;

/** How `readArguments` takes each argument. */
export enum ReadAs {
  Address,
  Letter,
  Integer,
}

export const fortran = addon<{
  /** 0 if the vendor has no such routine. */
  findRoutine(vendor: object, name: string): number;
  /** The kernels' form of a subroutine, for routes that prefer it; 0 if they have none. */
  findStandIn(name: string): number;
  /** Gives a function's value (0 for a subroutine), or undefined if the call was abandoned. */
  fortranCall(
    vendor: object,
    address: number,
    values: readonly FortranValue[],
    returns: Returns,
    route: Route,
    listener?: Listener,
    watching?: boolean,
    guardPages?: boolean,
    standIn?: number,
  ): number | Complex | undefined;
  installHooks(vendor: object, routines: readonly string[]): void;
  /** Only inside a listener: the arguments of the routine that is entered or left. */
  readArguments(kinds: Uint8Array, into: Float64Array): void;
  hookName(hook: number): string;
  vendorThreads(vendor: object): number;
}>();

const hooked = new WeakMap<Library, number>();

/** Hooks XERBLA, the BLAS and `routines` in a vendor's LAPACK, unless that is done already. */
export function ensureHooks(library: Library, routines: readonly string[] = []): void {
  if (!library.handle || (hooked.get(library) ?? -1) >= routines.length) return;
  fortran.installHooks(library.handle, routines);
  hooked.set(library, routines.length);
}
