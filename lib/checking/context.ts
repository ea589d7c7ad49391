// Contexts hold flags, a reporter and a label, so that concurrent tasks do not share them.
import { watching } from '../blas/watching';
import { host } from '../host';
import { printable, takeLabelsFrom } from '../host/errors';
import { clampFlags, flagsOf, How, readFlagReport, What } from './flags';
import type { FlagReport, Flags } from './flags';
import { terseReporter, verboseReporter, type Reporter } from './reporters';

export interface ContextOptions {
  /** By default reports are dropped. */
  readonly onReport?: Reporter;
  /** As for `setFlagsToReport`. */
  readonly flags?: FlagReport;
  /** Makes the everyday functions that can test their answers do so, as their option `verify` does. */
  readonly verify?: boolean;
  /** Makes BLAS calls report too, when an output has an Inf or NaN. */
  readonly blas?: boolean;
  /**
   * Names a step of the program in its reports and errors. A context with a label takes whatever
   * it leaves out from the context around it.
   */
  readonly label?: string;
}

type Pair = readonly [number, number];

export class Context {
  flagReport: Pair | undefined;
  readonly onReport: Reporter;
  /** What holds when there is no context around it. */
  readonly alone: Scope;

  constructor(readonly given: Omit<ContextOptions, 'flags'>) {
    this.onReport = given.onReport ?? terseReporter;
    this.alone = new Scope(this);
  }
}

/** Takes the reports of a call that is part of a user's, and passes them on as they are. */
export class Relay extends Context {
  /** Without `onTrace`, BLAS_EC_TRACE does not look at the call. */
  constructor(
    onReport: Reporter,
    readonly onTrace?: Reporter,
  ) {
    super({ onReport });
  }
}

export function joinLabels(outer: string | undefined, inner: string | undefined) {
  return outer && inner ? `${outer} > ${inner}` : outer || inner || undefined;
}

/** Whoever asks to hear from the BLAS wants to hear from LAPACK too. */
const WITH_BLAS: Pair = [What.OwnArguments, How.Report];

/** A context as it acts within those around it. */
export class Scope {
  readonly label: string | undefined;
  readonly onReport: Reporter;
  readonly verify: boolean;
  readonly blas: boolean;
  private readonly otherwise: Pair | undefined;

  constructor(
    readonly context: Context,
    outer?: Scope,
  ) {
    const { label, onReport, verify, blas } = context.given;
    const inherited = label === undefined ? undefined : outer;
    this.label = joinLabels(outer?.label, label);
    this.onReport = onReport ?? inherited?.onReport ?? context.onReport;
    this.verify = verify ?? inherited?.verify ?? false;
    this.blas = blas ?? inherited?.blas ?? false;
    this.otherwise = inherited?.flagReport ?? (this.blas ? WITH_BLAS : undefined);
  }

  get flagReport(): Pair | undefined {
    return this.context.flagReport ?? this.otherwise;
  }
}

export function checkContext(routine: string, context: unknown): asserts context is Context {
  if (!(context instanceof Context)) {
    throw new TypeError(`${routine}: context must be one that createContext returned`);
  }
}

const TYPES = { onReport: 'function', verify: 'boolean', blas: 'boolean', label: 'string' };
const FIELDS = [...Object.keys(TYPES), 'flags'];

/** A collector may stand for the options, so its `reports` is no mistake. */
const excused = new Set([...FIELDS, 'reports']);

/** A refusal would break the programs that have always passed such a field. */
function warnOfUnknown(options: ContextOptions): void {
  const unknown = Object.keys(options).filter((name) => !excused.has(name));
  if (unknown.length === 0) return;
  for (const name of unknown) excused.add(name);
  const named = unknown.slice(0, 4).map((name) => `'${printable(name)}'`);
  host.warn(`createContext: there is no field ${named.join(' or ')}, so it is ignored`, {
    type: 'Warning',
    code: 'BLAS_EC_UNKNOWN_FIELD',
    detail: `The fields are ${FIELDS.join(', ')}.`,
  });
}

export function createContext(options: ContextOptions = {}): Context {
  if (options === null) throw new TypeError('createContext: options must be an object, not null');
  const { onReport, flags, verify, blas, label } = options;
  const given = { onReport, verify, blas, label };
  for (const [name, type] of Object.entries(TYPES)) {
    const value = given[name as keyof typeof TYPES];
    if (value === undefined || typeof value === type) continue;
    const wanted = type === 'boolean' ? 'true or false' : `a ${type}`;
    throw new TypeError(`createContext: ${name} must be ${wanted}`);
  }
  warnOfUnknown(options);
  const context = new Context(given);
  if (flags !== undefined) setFlagsToReport(context, flags);
  if (blas) watching.isOn = true;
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

export function flagsOfScope(scope: Scope | undefined): Flags {
  const pair = scope?.flagReport;
  return flagsOf(pair?.[0] ?? 0, pair?.[1] ?? 0);
}

function scopeFromEnvironment(): Scope | null {
  const setting = host.setting('BLAS_EC_FLAGS');
  if (!setting) return null;
  const match = /^\s*(-?\d{1,9})\s*,\s*(-?\d{1,9})\s*$/.exec(setting);
  if (!match) {
    throw new RangeError(
      `BLAS_EC_FLAGS must be two integers, such as 2,3, but is ${JSON.stringify(setting)}`,
    );
  }
  const flags = [Number(match[1]), Number(match[2])];
  return createContext({ onReport: verboseReporter, flags }).alone;
}

const ambient = host.ambient<Scope>();
let processWide: Scope | null | undefined;

takeLabelsFrom(() => ambient.getStore()?.label);

/** What holds for a call, given the context that it names, if any. */
export function scopeOf(context?: Context): Scope | undefined {
  if (context instanceof Relay) return context.alone;
  if (processWide === undefined) processWide = scopeFromEnvironment();
  const outer = ambient.getStore() ?? processWide ?? undefined;
  if (!context || context === outer?.context) return outer;
  return outer ? new Scope(context, outer) : context.alone;
}

/** The ambient context: that of the innermost `withContext`, else that of BLAS_EC_FLAGS. */
export function currentContext(): Context | undefined {
  return scopeOf()?.context;
}

/** Makes a context ambient for `task` and all its asynchronous continuations. */
export function withContext<Result>(context: Context, task: () => Result): Result {
  checkContext('withContext', context);
  if (typeof task !== 'function') throw new TypeError('withContext: the task must be a function');
  return ambient.run(scopeOf(context) as Scope, task);
}
