// The two faces of every routine: `dgesv_ec`, and the legacy `dgesv`, which is the same code. There
// are thousands, so the addon and the machinery behind them are loaded only for the first call.
import type { Complex } from '../catalog/precision';
import type * as Perform from './perform';

export { routineFor, routineNamed, routineNames, type Routine } from './call/description';

export type LapackFunction = (...args: unknown[]) => number | Complex | undefined;

// eslint-disable-next-line @typescript-eslint/no-require-imports -- only require is both lazy and synchronous
const perform = () => require('./perform') as typeof Perform;

function linkedOnCall(
  name: string,
  title: string,
  kind: 'checkedForm' | 'legacyForm',
): LapackFunction {
  let form: Perform.Form | undefined;
  // A function takes its name from the key that it is defined under.
  const holder = {
    __proto__: null,
    [title]: (...args: unknown[]) => (form ??= perform()[kind](name))(args),
  };
  return holder[title] as LapackFunction;
}

/** The `_ec` form of a routine such as `'dgesv'`. */
export function lapackRoutine(name: string): LapackFunction {
  return linkedOnCall(name, `${name}_ec`, 'checkedForm');
}

/** The plain form, which returns the legacy INFO or a function's value. */
export function legacyRoutine(name: string): LapackFunction {
  return linkedOnCall(name, name, 'legacyForm');
}

/**
 * How much workspace a vendor would take for a call, without allocating it. Give the options and sizes by name:
 * `queryWorkspace('sgesdd', { jobz: 'S', m: 30000, n: 30000 })`. Leading dimensions default to the least.
 */
export const queryWorkspace: typeof Perform.queryWorkspace = (name, given) =>
  perform().queryWorkspace(name, given);
