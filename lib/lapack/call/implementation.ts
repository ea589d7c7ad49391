import type { Complex } from '../../catalog/precision';
import type { Values } from '../../catalog/signature';
import type { Call } from './call';
import type { Routine } from './description';

/** Who does a routine's work: one of our call trees, or the vendor. */
export interface Implementation {
  /** Given legal arguments, a negative INFO if the problem is still beyond it. May throw. */
  refuse?(routine: Routine, values: Values): number;
  /**
   * Runs from `call.begin()` to `call.finish()`, given the arguments as the caller passed them.
   * Returns a function's value.
   */
  run(call: Call, args: readonly unknown[]): number | Complex | undefined;
  /** Takes the steps that ordinary data would, with no checks, for a plan that is being recorded. */
  readonly record?: (call: Call) => void;
}
