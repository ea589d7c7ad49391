// The two faces of every routine: `dgesv_ec`, and the legacy `dgesv`, which is the same code. There
// are thousands, so the addon and the machinery behind them are loaded only for the first call.
import { BATCH_SUFFIX } from '../catalog/batches';
import type { Complex } from '../catalog/precision';
import type * as Batches from './batches';
import type * as Perform from './perform';

export { routineFor, routineNamed, routineNames, type Routine } from './call/description';

export type LapackFunction = (...args: unknown[]) => number | Complex | undefined;

/* eslint-disable @typescript-eslint/no-require-imports -- only require is both lazy and synchronous */
const perform = () => require('./perform') as typeof Perform;
const batches = () => require('./batches') as typeof Batches;
/* eslint-enable @typescript-eslint/no-require-imports */

function linkedOnCall(title: string, link: () => Perform.Form): LapackFunction {
  let form: Perform.Form | undefined;
  // A function takes its name from the key that it is defined under.
  const holder = { __proto__: null, [title]: (...args: unknown[]) => (form ??= link())(args) };
  return holder[title] as LapackFunction;
}

/** The `_ec` form of a routine such as `'dgesv'`. */
export function lapackRoutine(name: string): LapackFunction {
  return linkedOnCall(`${name}_ec`, () =>
    name.endsWith(BATCH_SUFFIX) ? batches().batchForm(name, false) : perform().checkedForm(name),
  );
}

/** The plain form, which returns the legacy INFO or a function's value. */
export function legacyRoutine(name: string): LapackFunction {
  return linkedOnCall(name, () =>
    name.endsWith(BATCH_SUFFIX) ? batches().batchForm(name, true) : perform().legacyForm(name),
  );
}

/** The form of a routine that is tried on small row-major matrices, if it has one. */
export const fusedByRows: typeof Perform.fusedByRows = (name) => perform().fusedByRows(name);

/**
 * How much workspace a vendor would take for a call, without allocating it. Give the options and sizes by name:
 * `queryWorkspace('sgesdd', { jobz: 'S', m: 30000, n: 30000 })`. Leading dimensions default to the least.
 */
export const queryWorkspace: typeof Perform.queryWorkspace = (name, given) =>
  perform().queryWorkspace(name, given);
