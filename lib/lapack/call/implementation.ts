import type { Complex, Precision } from '../../catalog/precision';
import type { Values } from '../../catalog/signature';
import type { Call } from './call';
import type { Routine } from './description';

/** Who does a routine's work: one of our call trees, or the vendor. */
export interface Implementation {
  /**
   * Makes a function that tries a call before any checks. It returns true if the call is done, and
   * every argument and call site was clean; else it has changed no floating-point argument.
   */
  shortcut?(precision: Precision): (args: readonly unknown[]) => boolean;
  /** Given legal arguments, a negative INFO if the problem is still beyond it. May throw. */
  refuse?(routine: Routine, values: Values): number;
  /**
   * Runs from `call.begin()` to `call.finish()`, given the arguments as the caller passed them.
   * Returns a function's value.
   */
  run(call: Call, args: readonly unknown[]): number | Complex | undefined;
}
