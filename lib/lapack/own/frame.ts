// What the body of one of our routines sees of its own call.
import {
  blockKernels,
  type BlockKernels,
  type Factorizations,
  type Pivots,
} from '../../blas/blocks';
import { isComplex, isSingle, partsOf, precisionOf, type Precision } from '../../catalog/precision';
import { seesInnerCalls, What } from '../../checking/flags';
import type { Calls, Family } from '../../generated/calls';
import { borrow } from '../../matrix/scratch';
import type { Call } from '../call/call';
import { routineFor } from '../call/description';
import { hasFaults } from '../call/faults';
import { Place } from '../call/place';
import { nativeCallOf } from './native';

/** Up to this order a factorization is one panel. */
export const PANEL = 64;

/** The largest block, in elements, that is saved so as to try the kernels on it. */
const MOST_TO_SAVE = PANEL * 8192;

/** An array of integers from some offset on, or a single integer that a routine sets. */
export type Integers = Pivots;

export const integers = (length: number): Integers => ({ data: new Int32Array(length), offset: 0 });

/** A family's arguments in Netlib's order, with no workspaces and no leading dimensions. */
export type Arguments<F extends Family> = Calls<Place, Integers>[F];

/** How the next inner call is made. */
interface Manner {
  /** Tells apart the call sites of one callee. */
  readonly part?: string;
  /** The callee whose call site it counts under, where we do that callee's job another way. */
  readonly site?: string;
  /** For a step on real data within a complex routine. */
  readonly precision?: Precision;
  /** Its input may have overflowed, so it is checked whatever the flags. */
  readonly doubted?: boolean;
}

export class Frame {
  readonly precision: Precision;

  constructor(
    readonly call: Call,
    readonly manner: Manner = {},
  ) {
    this.precision = manner.precision ?? call.routine.precision;
  }

  /** Whether inner calls can be told from a fast path that does the same work. */
  get observed(): boolean {
    return seesInnerCalls(this.call.check.flags) || hasFaults();
  }

  /** At WHAT = -1 nothing stops the work, so that a failure shows in the results. */
  get unchecked(): boolean {
    return this.call.check.flags.what === What.Nothing;
  }

  /** For writing to the outputs. */
  get kernels(): BlockKernels {
    this.call.forgetOutputs();
    return blockKernels(this.precision);
  }

  /** The letter that asks for a conjugate transpose. */
  get adjoint(): 'T' | 'C' {
    return isComplex(this.precision) ? 'C' : 'T';
  }

  get realPrecision(): Precision {
    return precisionOf(isSingle(this.precision), false);
  }

  on(part: string): Frame {
    return this.with({ part });
  }

  with(manner: Manner): Frame {
    return new Frame(this.call, manner);
  }

  /** Runs the kernels' form of a routine, outside the protocol. Gives INFO, or its value. */
  run<F extends Family>(family: F, ...args: Arguments<F>): number {
    return nativeCallOf(routineFor(family, this.precision))(args);
  }

  /** Its entries may be anything. It lasts until the outermost call ends. */
  matrix(rows: number, columns: number, precision = this.precision): Place {
    const data = borrow(isSingle(precision), Math.max(1, rows * columns * partsOf(precision)));
    return new Place(precision, data, 0, Math.max(1, rows));
  }

  vector(length: number): Place {
    return this.matrix(length, 1);
  }

  reals(length: number): Place {
    return this.matrix(length, 1, this.realPrecision);
  }

  /**
   * Tries a factorization of the call's only operand, of `size` elements, without the call tree.
   * If it succeeds and is clean, no inner call would have had anything to say.
   */
  succeedsQuietly(size: number, factor: (tentative: Factorizations) => number): boolean {
    const [a] = this.call.places;
    if (size > MOST_TO_SAVE || a.exception || hasFaults() || factor(this.kernels.tentative) !== 0)
      return false;
    a.assume(false);
    this.call.check.vouchForSites();
    return true;
  }
}
