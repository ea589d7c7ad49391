// The three extra arguments of an outermost call.
import { checkArray, checkLength } from '../blas/validate';
import { infoArrayLength, type Check, type Outline } from './check';
import { checkContext, currentContext, deliver, flagsOfContext, type Context } from './context';
import { flagsOf, How, LEGACY_FLAGS, readFlagReport, What, type Flags } from './flags';
import { disarm } from './marks';

export interface Request {
  readonly flags: Flags;
  /** Only when the flags ask for one. */
  readonly infoArray: Int32Array | undefined;
  /** Whether the infoArray holds what the caller knows of the inputs. */
  readonly marked: boolean;
  readonly context: Context | undefined;
}

export function requestOf(
  routine: Outline,
  flagReport: unknown,
  infoArray: unknown,
  context: unknown,
): Request {
  const { name } = routine;
  const { 0: what, 1: how }: [What, How] = readFlagReport(name, flagReport);
  context ??= how >= How.Report ? currentContext() : undefined;
  if (context !== undefined) checkContext(name, context);
  const flags =
    how >= How.FromContext && what > What.Nothing ? flagsOfContext(context) : flagsOf(what, how);
  if (infoArray === undefined || infoArray === null)
    return { flags, infoArray: undefined, marked: false, context };

  checkArray(name, 'infoArray', infoArray, 'Int32Array');
  const marked = disarm(infoArray);
  if (flags.how === How.Info) return { flags, infoArray: undefined, marked: false, context };
  checkLength(name, 'infoArray', infoArray, infoArrayLength(routine));
  return { flags, infoArray, marked, context };
}

const PLAIN: Request = {
  flags: LEGACY_FLAGS,
  infoArray: undefined,
  marked: false,
  context: undefined,
};

/** A legacy call takes its flags from the ambient context, but never gives up its legacy INFO. */
export function legacyRequest(): Request {
  const context = currentContext();
  const flags = flagsOfContext(context);
  return context && flags.what > What.Nothing ? { ...PLAIN, flags, context } : PLAIN;
}

/** Gives the caller the results of a finished check. */
export function respond({ infoArray, context }: Request, check: Check): void {
  if (infoArray) check.writeTo(infoArray);
  if (check.reports) deliver(context, check.reports);
}
