// What lets a driver read as its algorithm: `tree` wraps a body in the protocol, so that calling
// another routine is a plain function call.
import { blockKernels, type BlockKernels, type Factorizations } from '../../blas/blocks';
import { seesInnerCalls, What } from '../../checking/flags';
import { checkContents } from '../call/arguments';
import { Call } from '../call/call';
import { routineNamed } from '../call/description';
import { hasFaults } from '../call/faults';
import type { Implementation } from '../call/implementation';
import { Place } from '../call/place';

/** Up to this order a factorization is one panel. */
export const PANEL = 64;

/** The largest block, in elements, that is saved so as to try the kernels on it. */
const MOST_TO_SAVE = PANEL * 8192;

/** A body's view of its own call. */
export class Frame {
  constructor(
    readonly call: Call,
    /** Tells apart the call sites of one callee. */
    readonly part?: string,
  ) {}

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
    return blockKernels(this.call.routine.precision);
  }

  on(part: string): Frame {
    return new Frame(this.call, part);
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

/** Takes the routine's arguments but for the leading dimensions, and gives the legacy INFO. */
type Body<Args extends unknown[]> = (frame: Frame, ...args: Args) => number;

/**
 * The result is called with the caller's frame. Passing it a Place as it came, not a block made by
 * `at`, hands on what is known of the whole operand and spares a scan.
 */
export function tree<Args extends unknown[]>(
  family: string,
  body: Body<Args>,
): Body<Args> & Implementation {
  function execute(call: Call, args: Args): number {
    call.finish(call.begin() ? body(new Frame(call), ...args) : 0);
    return call.outcome;
  }

  function callFrom({ call: caller, part }: Frame, ...args: Args): number {
    const routine = routineNamed(caller.routine.precision + family);
    const values = args.flatMap((arg) => (arg instanceof Place ? [arg.data, arg.ld] : [arg]));
    const call = new Call(routine, values, caller, caller.routine.siteOf(family, part));
    call.places = args.filter((arg) => arg instanceof Place);
    return execute(call, args);
  }

  function run(call: Call): undefined {
    const { routine, values, places } = call;
    checkContents(routine, values);
    const args: unknown[] = [];
    for (let i = 0, operand = 0; i < values.length; i++) {
      const argument = routine.passed[i];
      if (argument.kind === 'array') {
        args.push(argument.type === 'int' ? { data: values[i], offset: 0 } : places[operand++]);
      } else if (argument.kind === 'scalar' && !argument.least) {
        args.push(values[i]);
      }
    }
    execute(call, args as Args);
  }

  return Object.assign(callFrom, { run });
}
