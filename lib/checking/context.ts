// Contexts hold flags and a reporter, so that concurrent tasks do not share either.
import { host } from '../host';
import { clampFlags, flagsOf, readFlagReport, type FlagReport, type Flags } from './flags';
import type { Report } from './report';
import { terseReporter, verboseReporter, type Reporter } from './reporters';

export interface ContextOptions {
  /** By default reports are dropped. */
  readonly onReport?: Reporter;
  /** As for `setFlagsToReport`. */
  readonly flags?: FlagReport;
  /** Makes the everyday functions that can test their answers do so, as their option `verify` does. */
  readonly verify?: boolean;
}

export class Context {
  flagReport: readonly [number, number] | undefined;
  verify = false;

  constructor(
    readonly onReport: Reporter,
    /** False for a context that only relays reports to another. */
    readonly publishes = true,
  ) {}
}

/** The name of the `diagnostics_channel` on which every report is published. */
export const REPORT_CHANNEL = 'blas-ec:report';

const reportChannel = host.channel(REPORT_CHANNEL);
const ambient = host.ambient<Context>();

export function checkContext(routine: string, context: unknown): asserts context is Context {
  if (!(context instanceof Context)) {
    throw new TypeError(`${routine}: context must be one that createContext returned`);
  }
}

export function createContext(options: ContextOptions = {}): Context {
  if (options === null) throw new TypeError('createContext: options must be an object, not null');
  const { onReport = terseReporter, flags, verify = false } = options;
  if (typeof onReport !== 'function')
    throw new TypeError('createContext: onReport must be a function');
  if (typeof verify !== 'boolean')
    throw new TypeError('createContext: verify must be true or false');
  const context = new Context(onReport);
  context.verify = verify;
  if (flags !== undefined) setFlagsToReport(context, flags);
  return context;
}

/** Sets the flags that calls with HOW ≥ 4 take. WHAT is clamped to -1…2, and HOW to 0…3. */
export function setFlagsToReport(context: Context, flagReport: FlagReport): void {
  checkContext('setFlagsToReport', context);
  context.flagReport = clampFlags(...readFlagReport('setFlagsToReport', flagReport));
}

/** `[0, 0]` if they were never set. */
export function getFlagsToReport(context: Context): [number, number] {
  checkContext('getFlagsToReport', context);
  const [what, how] = context.flagReport ?? [0, 0];
  return [what, how];
}

export function flagsOfContext(context: Context | undefined): Flags {
  return flagsOf(context?.flagReport?.[0] ?? 0, context?.flagReport?.[1] ?? 0);
}

function contextFromEnvironment(): Context | null {
  const setting = host.setting('BLAS_EC_FLAGS');
  if (!setting) return null;
  const match = /^\s*(-?\d{1,9})\s*,\s*(-?\d{1,9})\s*$/.exec(setting);
  if (!match) {
    throw new RangeError(
      `BLAS_EC_FLAGS must be two integers, such as 2,3, but is ${JSON.stringify(setting)}`,
    );
  }
  return createContext({ onReport: verboseReporter, flags: [Number(match[1]), Number(match[2])] });
}

let processWide: Context | null | undefined;

/** The ambient context: that of the innermost `withContext`, else that of BLAS_EC_FLAGS. */
export function currentContext(): Context | undefined {
  if (processWide === undefined) processWide = contextFromEnvironment();
  return ambient.getStore() ?? processWide ?? undefined;
}

/** Makes a context ambient for `task` and all its asynchronous continuations. */
export function withContext<Result>(context: Context, task: () => Result): Result {
  checkContext('withContext', context);
  if (typeof task !== 'function') throw new TypeError('withContext: the task must be a function');
  return ambient.run(context, task);
}

/** Hands over reports in order. If the reporter throws, the rest still go before that is rethrown. */
export function deliver(context: Context | undefined, reports: readonly Report[]): void {
  const errors: unknown[] = [];
  for (const report of reports) {
    if (context?.publishes ?? true) reportChannel.publish(report);
    try {
      context?.onReport(report);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}
