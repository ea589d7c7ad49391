// What BLAS_EC_TRACE prints: the first report in full, and at exit a count for each place.
import { host } from '../host';
import { printable } from '../host/errors';
import { describeSize, type Report } from './report';

/** By the line that says what happened where, in the order of first appearance. */
const counts = new Map<string, number>();
let hasMetException = false;

function eventOf({ routine, origin, findings }: Report): string {
  if (!origin) return `${routine} reported a problem`;
  const cameIn = findings.some(({ when }) => when === 'entry');
  return `an Inf or NaN ${cameIn ? 'came into' : 'arose in'} ${routine}`;
}

function placeOf({ caller }: Report): string {
  return caller ? `${printable(caller.file)}:${caller.line}` : 'an unknown place';
}

function printInFull(headline: string, { message, index, operands = [] }: Report): void {
  const details = [
    message,
    ...(index === undefined ? [] : [`item: ${index}`]),
    ...(operands.length === 0 ? [] : [`operands: ${operands.map(describeSize).join(', ')}`]),
  ];
  host.printAtOnce([`blas-ec trace: ${headline}`, ...details].join('\n  '));
}

function printCounts(): void {
  const lines = [...counts].map(([headline, count]) => `${count} × ${headline}`);
  host.printAtOnce(['blas-ec trace: calls that reported, earliest first', ...lines].join('\n  '));
}

export function tally(report: Report): void {
  const headline = `${eventOf(report)} at ${placeOf(report)}`;
  if (counts.size === 0) host.atExit(printCounts);
  // A lesser problem that came earlier must not hide the first Inf or NaN.
  if (counts.size === 0 || (report.origin && !hasMetException)) printInFull(headline, report);
  hasMetException ||= report.origin !== undefined;
  counts.set(headline, (counts.get(headline) ?? 0) + 1);
}
