// The part of an engine that loads vendors and calls into them, and the only one that knows of addresses.
// Nothing here checks that arrays are long enough, so none of it is public.
import type { Complex, FloatArray } from '../catalog/precision';
import type { NativeRoutine } from './engine';
import type { Backend, Library } from './library';

/** A predicate on the addresses of its parameters, giving 0 or 1. */
export type Callback = (first: number, second: number, third: number) => number;

/** Zeroed memory. */
export interface Workspace {
  readonly bytes: number;
  /** Receives the first 8 bytes, of which there must be as many, after the call. */
  readonly answer?: Uint8Array;
}

/** A string is a letter, a number an integer, and null an array that the routine does not reference. */
export type FortranValue =
  string | number | null | FloatArray | Int32Array | Uint8Array | Workspace | Callback;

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

/** How closely a bare call is looked at. Each includes those before it. */
export enum Scrutiny {
  None,
  /** The stack beneath the call holds huge numbers. */
  SoiledStack,
  /** Each array ends at a guard page. A read there is noted, and a write ends the process. */
  ForgivenReads,
  /** A write is noted too. */
  ForgivenWrites,
}

/** An access past the end of an array. */
export interface Overrun {
  /** Counted from 0. */
  readonly argument: number;
  /** How far the writes went; 0 if there were only reads. */
  readonly bytesWritten: number;
}

/** How a library names its routines and returns their values. */
export interface Abi {
  readonly prefix: string;
  readonly suffix: string;
  readonly floatReturnedAsDouble: boolean;
  readonly complexReturnedByPointer: boolean;
  readonly singleComplexReturnedByPointer: boolean;
}

export enum Event {
  Enter,
  Exit,
  Xerbla,
}

export enum Reply {
  Watch,
  /** Run the routine, but send no Exit. */
  Skip,
  /** Leave the vendor's code at once. */
  Abandon,
}

/** `number` is a hook's, or for XERBLA the position of the argument that `routine` rejects. */
export type Listener = (event: Event, number: number, routine?: string) => Reply;

/** How `readArguments` takes each argument. */
export enum ReadAs {
  Address,
  Letter,
  Integer,
}

/** A vendor's routine. */
export interface Target {
  readonly handle: object;
  readonly address: number;
  readonly returns: Returns;
  /** The position of a subroutine's INFO, if it is passed as a number and is to be returned; or 0. */
  readonly info: number;
  /** From `findStandIn`. */
  readonly standIn: number;
  readonly scrutiny?: Scrutiny;
}

export type Description = Required<Backend> & Required<Omit<Library, 'backend'>>;

export interface Vendors {
  /** By vendor: "install it with: apt install …". */
  readonly installHints: Readonly<Record<string, string>>;
  /** The files on this machine that may hold a BLAS, best first. None is loaded. */
  libraryPaths(): string[];
  /** By name or path, and throws if it cannot; with neither, the best one installed, if any. */
  open(selector?: string): Description | undefined;
  /** Whom this thread's level 3 calls may go to, and whether the user asked for it. */
  select(vendor: object | undefined, named: boolean): void;
  /** 0 if the vendor does not say. */
  threads(vendor: object): number;
  abi(vendor: object): Abi;
  /** Empty if the vendor has no such routine. */
  fileHolding(vendor: object, routine: string): string;

  /** 0 if the vendor has no such routine. */
  findRoutine(vendor: object, name: string): number;
  /** The kernels' form of a subroutine, for routes that prefer it; 0 if they have none. */
  findStandIn(name: string): number;
  /** Gives a function's value or a subroutine's INFO, or undefined if the call was abandoned. */
  call(
    target: Target,
    values: readonly FortranValue[],
    route: Route,
    listener?: Listener,
    watching?: boolean,
    guardPages?: boolean,
  ): number | Complex | undefined;
  /** Of the latest call whose scrutiny forgave them. */
  lastOverruns(): Overrun[];
  installHooks(vendor: object, routines: readonly string[]): void;
  hookName(hook: number): string;

  // The rest is for listeners and callbacks, while the vendor's memory is alive.

  /** The arguments of the routine that is entered or left. */
  readArguments(kinds: Uint8Array, into: Float64Array): void;
  readReal(address: number, single: boolean): number;
  writeReal(address: number, single: boolean, value: number): void;
  /** As `Engine.passArray`. */
  passAddress(routine: NativeRoutine, ordinal: number, position: number, address: number): void;
}
