import { REPORT_CHANNEL, type Context } from '../../checking/context';
import { How, What } from '../../checking/flags';
import { terseReporter } from '../../checking/reporters';
import { host } from '../../host';
import type { AnyOptions } from './options';

/** What the options and the context come to. It is plain data, so that it can go to a worker. */
export interface Settings {
  flags: [What, How];
  /** Whether reports go on to the context. */
  reporting: boolean;
  /** Whether anybody listens to them. */
  heard: boolean;
  /** Whether ill-conditioning is looked for. */
  watchesCondition: boolean;
  /** Whether it becomes a process warning, since nobody else would hear of it. */
  warnsProcess: boolean;
  /** Whether a result that has a test is put to it. */
  verifies: boolean;
}

const reportChannel = host.channel(REPORT_CHANNEL);

/** A context's flags can deepen the checks and silence its reporter, but never spare an error. */
export function settingsFor(options: AnyOptions, context?: Context): Settings {
  const { check = true, illConditioned = check ? 'warn' : 'ignore' } = options;
  const given = context?.flagReport;
  const contextWhat: What = given ? given[0] : What.Legacy;
  const contextHow: How = given ? given[1] : How.Report;
  const depth = check === 'deep' ? What.CallTree : What.OwnArguments;
  const what = check ? depth : What.Legacy;
  const reporting = contextWhat > What.Nothing && contextHow >= How.Report;
  const heard = reporting && (context !== undefined || reportChannel.hasSubscribers);
  const warns = illConditioned === 'warn' && contextWhat > What.Nothing;
  const isDropped =
    !heard || (context?.onReport === terseReporter && !reportChannel.hasSubscribers);
  return {
    flags: [Math.max(what, contextWhat), Math.max(How.Report, contextHow)],
    reporting,
    heard,
    watchesCondition: illConditioned === 'throw' || warns,
    warnsProcess: warns && isDropped,
    verifies: options.verify ?? context?.verify ?? false,
  };
}
