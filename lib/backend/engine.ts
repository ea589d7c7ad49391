// All that the library asks of compiled code.
import type { FloatArray } from '../catalog/precision';
import { choice } from './choice';
import { BackendError } from './error';
import type { Use } from './use';
import type { Vendors } from './vendors';

export type View = Float32Array | Float64Array | Int32Array;

export type SimdLevel = 'avx512' | 'avx2' | 'neon' | 'baseline';

export type EngineName = 'native' | 'wasm';

/** Some entries of an array: `count` runs of `length`, which start `stride` apart. */
export interface Runs {
  readonly length: number;
  readonly count: number;
  readonly stride: number;
}

/**
 * Keeps arrays in the memory of an engine that works on copies, so that they cross once for all the
 * steps of a driver. During its stay, an array's true contents are those that `contentsOf` gives.
 */
export interface Residence {
  /**
   * Working space for a tiny problem, which lies in the engine's memory; undefined if it is too short.
   * Every caller gets the same memory, and must ask again once the engine has been used.
   */
  tray(isSingle: boolean, length: number): FloatArray | undefined;
  /** Begins a stay for a routine, and gives the mark that ends it. Stays nest. */
  begin(routine: string): number;
  admit(array: View, runs: Runs, isWritten: boolean): void;
  /** For working space, whose contents go neither in nor out. Outside a stay it does nothing. */
  admitScratch(array: View, length: number): void;
  /** It lasts until the engine is next used. */
  contentsOf<Array extends View>(array: Array): Array;
  /** Gives the arrays that were admitted as written their results, unless the work has failed. */
  end(mark: number, hasSucceeded: boolean): void;
}

/** An entry of the table of routines. It must come from the engine, which keeps more in it. */
export interface NativeRoutine {
  readonly name: string;
  /** Its place in the table, by which a plan names it. */
  readonly index: number;
  readonly parameters: readonly string[];
}

/**
 * To call a routine, write argument p (from 1) to frame[2p], and an imaginary part after it; pass
 * the arrays; and cross. Nothing that could make a call of its own may run in between.
 *
 * An array is handed over for the length of one call, and has its results when that returns. The
 * engine may work on it in place or on a copy.
 */
export interface Engine {
  readonly name: EngineName;
  /** Readies an engine that cannot start within a call on every runtime. */
  readonly prepare?: () => Promise<void>;
  /** After a call it has the scalar outputs, and at 0 and 1 a function's value. */
  readonly frame: Float64Array;
  /** `parameters` names the arguments in Netlib's order, for messages: 'n x incx'. */
  readonly routine: (name: string, parameters: string) => NativeRoutine;
  /** Makes an array the argument at `position`. A call's arrays have the ordinals 0, 1, …. */
  readonly passArray: (
    routine: NativeRoutine,
    ordinal: number,
    position: number,
    view: View,
    use: Use,
  ) => void;
  /**
   * Runs a routine on so many arrays, just passed. If an argument is illegal or too short, it does
   * nothing, leaves the position in frame[0], and gives what is wrong.
   */
  readonly cross: (routine: NativeRoutine, mode: number, arrays: number) => string | undefined;
  /** From now on this thread's calls throw once the flag, which is in shared memory, is not 0. */
  readonly watchStopFlag: (flag: Int32Array) => void;

  readonly simd: {
    readonly level: SimdLevel;
    /** Those that this processor can run, best first. */
    readonly levels: readonly SimdLevel[];
    /** What is wrong with the environment's setting; empty if nothing. */
    readonly settingError: string;
  };
  readonly threads: {
    readonly most: number;
    /** The cores that affinity and the control group's quota allow. */
    readonly usableCores: number;
    /** Where the first count came from. */
    readonly source: string;
    readonly settingError: string;
    count(): number;
    setCount(count: number): void;
  };
  /** Absent from an engine that cannot load other libraries. */
  readonly vendors?: Vendors;
  /** Absent from an engine that works in place. */
  readonly residence?: Residence;
}

export const { engine } = choice;

export function vendors(): Vendors {
  if (!engine.vendors) {
    throw new BackendError("WebAssembly cannot load a vendor's library; only the native addon can");
  }
  return engine.vendors;
}
