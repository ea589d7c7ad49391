// What the body of one of our routines sees of its own call.
import { residence } from '../../blas/native';
import {
  isComplex,
  isSingle,
  partsOf,
  precisionOf,
  type FloatArray,
  type Precision,
} from '../../catalog/precision';
import { seesInnerCalls, What } from '../../checking/flags';
import type { Calls, Family } from '../../generated/calls';
import { borrow } from '../../matrix/scratch';
import type { Call } from '../call/call';
import { hasFaults } from '../call/faults';
import { Place } from '../call/place';
import { runStep, type Integers, type Steps } from '../call/step';
import { bytesOf, recorder } from '../plan/recorder';

export type { Integers };

/** Up to this order a factorization is one panel. The call tree shows it, so it is not for tuning. */
export const PANEL = 64;

/** They start as zeros. */
export function integers(length: number): Integers {
  return {
    data: recorder?.reserveUnchecked(length * bytesOf('int')) ?? new Int32Array(length),
    offset: 0,
  };
}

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

  /** A driver solves only with factors that are whole, unless nothing is to stop it. */
  unlessFailed(failure: number, solve: () => number): number {
    return failure && !this.unchecked ? failure : solve();
  }

  /** Where no INFO will tell that a matrix is not definite, the root of its bad pivot has to. */
  showBadPivot(a: Place, element: number): void {
    if (this.unchecked) a.set(element, Math.sqrt([a.get(element)].flat()[0]));
  }

  /** Runs the kernels' form of a routine, outside the protocol. Gives INFO, or its value. */
  run<F extends keyof Steps>(family: F, ...args: Steps[F]): number {
    return runStep(this.precision, family, args);
  }

  /** The value of an integer that a step has set. A plan holds only where that is the usual one. */
  read(integer: Integers, usual: number): number {
    if (!recorder) return integer.data[integer.offset];
    this.run('differs', integer, usual);
    return usual;
  }

  /** Its entries may be anything. It lasts until the outermost call ends. */
  matrix(rows: number, columns: number, precision = this.precision): Place {
    const size = Math.max(1, rows * columns);
    const data = recorder
      ? recorder.reserve<FloatArray>(size * bytesOf(precision))
      : borrow(isSingle(precision), size * partsOf(precision));
    if (!recorder) residence?.admitScratch(data, size * partsOf(precision));
    return new Place(precision, data, 0, Math.max(1, rows));
  }

  vector(length: number): Place {
    return this.matrix(length, 1);
  }

  reals(length: number): Place {
    return this.matrix(length, 1, this.realPrecision);
  }

  /** After a plan has factored the call's only operand: that is clean, and so is every call site. */
  vouchFor(a: Place): void {
    a.assume(false);
    this.call.check.vouchForSites();
  }
}
