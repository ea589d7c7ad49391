import { isTracing } from '../../blas/watching';
import type { Scope } from '../../checking/context';
import { hasSubscribers, isHeard } from '../../checking/delivery';
import { How, What } from '../../checking/flags';
import type { AnyOptions } from './options';

/** What the options and the context come to. It is plain data, so that it can go to a worker. */
export interface Settings {
  flags: [What, How];
  /** Whether reports are kept. */
  reporting: boolean;
  /** Which of them go on to the context, which BLAS_EC_TRACE must not change. */
  told: 'all' | 'failures' | 'none';
  /** Whether anybody listens to them. */
  heard: boolean;
  /** Whether ill-conditioning is looked for. */
  watchesCondition: boolean;
  /** Whether it becomes a process warning, since nobody else would hear of it. */
  warnsProcess: boolean;
  /** Whether a result that has a test is put to it. */
  verifies: boolean;
}

/** A context's flags can deepen the checks and silence its reporter, but never spare an error. */
export function settingsFor(options: AnyOptions, scope?: Scope): Settings {
  const { check = true, illConditioned = check ? 'warn' : 'ignore' } = options;
  const given = scope?.flagReport;
  const contextWhat: What = given ? given[0] : What.Legacy;
  const contextHow: How = given ? given[1] : How.Report;
  const depth = check === 'deep' ? What.CallTree : What.OwnArguments;
  const asked: What = Math.max(check ? depth : What.Legacy, contextWhat);
  const isRaised = isTracing && asked === What.Legacy;
  const reporting = contextWhat > What.Nothing && contextHow >= How.Report;
  const told = isRaised ? 'failures' : 'all';
  const warns = illConditioned === 'warn' && contextWhat > What.Nothing;
  return {
    flags: [isRaised ? What.OwnArguments : asked, Math.max(How.Report, contextHow)],
    reporting: reporting || isTracing,
    told: reporting ? told : 'none',
    heard: (reporting && (scope !== undefined || hasSubscribers())) || isTracing,
    watchesCondition: illConditioned === 'throw' || warns,
    warnsProcess: warns && !(reporting && isHeard(scope)),
    verifies: options.verify ?? scope?.verify ?? false,
  };
}
