// Reports leave the library here, and learn on the way whose call they are about.
import { host } from '../host';
import { labelled, withJson, withLabel } from '../host/errors';
import { callerIn, captureStack } from './caller';
import { Relay, type Scope } from './context';
import type { OperandSize, Report } from './report';
import { terseReporter } from './reporters';
import { tally } from './trace';

/** The name of the `diagnostics_channel` on which every report is published. */
export const REPORT_CHANNEL = 'blas-ec:report';

const reportChannel = host.channel(REPORT_CHANNEL);

export const hasSubscribers = (): boolean => reportChannel.hasSubscribers;

/** Whether a report would reach anybody. */
export const isHeard = (scope: Scope | undefined): boolean =>
  (scope?.onReport ?? terseReporter) !== terseReporter || reportChannel.hasSubscribers;

/** What is known of a user's call, and not of the routines that did its work. */
export interface Provenance {
  readonly label: string | undefined;
  /** From when the call was made, if it has returned since. */
  readonly stack?: Error;
  /** The user's own operands, to stand in the place of those that an outermost routine was given. */
  readonly operandsFor?: (report: Report) => readonly OperandSize[];
}

export const provenanceIn = (scope: Scope | undefined, stack?: Error): Provenance => ({
  label: scope?.label,
  stack,
});

/** A report that has its `toJSON` has been here before. */
export function stamp(reports: readonly Report[], provenance: Provenance): void {
  const fresh = reports.filter((report) => !('toJSON' in report));
  if (fresh.length === 0) return;
  const { label, stack = captureStack(), operandsFor } = provenance;
  const caller = callerIn(stack);
  for (const report of fresh) {
    if (operandsFor && report.path.length === 1)
      Object.assign(report, { operands: operandsFor(report) });
    if (label !== undefined)
      Object.assign(report, { label, message: withLabel(label, report.message) });
    Object.assign(withJson(report), caller && { caller });
  }
}

/** Hands over reports in order. If the reporter throws, the rest still go before that is rethrown. */
export function deliver(
  scope: Scope | undefined,
  reports: readonly Report[],
  provenance = provenanceIn(scope),
): void {
  if (scope?.context instanceof Relay) return reports.forEach(scope.onReport);
  if (!isHeard(scope)) return;
  stamp(reports, provenance);
  const errors: unknown[] = [];
  for (const report of reports) {
    reportChannel.publish(report);
    try {
      scope?.onReport(report);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

/** Tells BLAS_EC_TRACE of one call: by its first Inf or NaN, or else by its first report. */
export function trace(
  scope: Scope | undefined,
  reports: readonly Report[],
  provenance = provenanceIn(scope),
): void {
  const outermost = reports.filter(({ path }) => path.length === 1);
  const report = outermost.find(({ origin }) => origin) ?? outermost.at(0);
  if (!report) return;
  if (scope?.context instanceof Relay) return scope.context.onTrace?.(report);
  stamp([report], provenance);
  tally(report);
}

/** Labels a refusal of the named routine's. What the user's own code threw is left as it is. */
export function labelRefusal(error: unknown, name: string, label: string | undefined): unknown {
  if (!(error instanceof Error) || !Object.isExtensible(error)) return error;
  const { label: earlier, code, message } = error as unknown as Record<string, unknown>;
  const start = withLabel(typeof earlier === 'string' ? earlier : undefined, `${name}:`);
  const begins = (text: unknown, prefix: string) =>
    typeof text === 'string' && text.startsWith(prefix);
  const isOurs = begins(message, start) || begins(code, 'ERR_BLAS_EC_');
  return isOurs ? labelled(error, label) : error;
}
