// The three extra arguments of an outermost call.
import { checkArray, checkLength } from '../blas/validate';
import { isTracing } from '../blas/watching';
import { infoArrayLength, type Check, type Outline } from './check';
import { checkContext, flagsOfScope, scopeOf, type Scope } from './context';
import { deliver } from './delivery';
import { flagsOf, How, LEGACY_FLAGS, readFlagReport, What, type Flags } from './flags';
import { disarm } from './marks';

export interface Request {
  readonly flags: Flags;
  /** Only when the flags ask for one. */
  readonly infoArray: Int32Array | undefined;
  /** Whether the infoArray holds what the caller knows of the inputs. */
  readonly marked: boolean;
  readonly scope: Scope | undefined;
}

export function requestOf(
  routine: Outline,
  flagReport: unknown,
  infoArray: unknown,
  context: unknown,
): Request {
  const { name } = routine;
  const { 0: what, 1: how }: [What, How] = readFlagReport(name, flagReport);
  if (context !== undefined && context !== null) checkContext(name, context);
  const scope =
    context || how >= How.Report || isTracing ? scopeOf(context ?? undefined) : undefined;
  const flags =
    how >= How.FromContext && what > What.Nothing ? flagsOfScope(scope) : flagsOf(what, how);
  if (infoArray === undefined || infoArray === null)
    return { flags, infoArray: undefined, marked: false, scope };

  checkArray(name, 'infoArray', infoArray, 'Int32Array');
  const marked = disarm(infoArray);
  if (flags.how === How.Info) return { flags, infoArray: undefined, marked: false, scope };
  checkLength(name, 'infoArray', infoArray, infoArrayLength(routine));
  return { flags, infoArray, marked, scope };
}

const PLAIN: Request = {
  flags: LEGACY_FLAGS,
  infoArray: undefined,
  marked: false,
  scope: undefined,
};

/** A legacy call takes its flags from the ambient context, but never gives up its legacy INFO. */
export function legacyRequest(): Request {
  const scope = scopeOf();
  if (!scope) return PLAIN;
  const flags = flagsOfScope(scope);
  return { ...PLAIN, flags: flags.what > What.Nothing ? flags : LEGACY_FLAGS, scope };
}

/** Gives the caller the results of a finished check. */
export function respond({ infoArray, scope }: Request, check: Check): void {
  if (infoArray) check.writeTo(infoArray);
  if (check.reports) deliver(scope, check.reports);
}
