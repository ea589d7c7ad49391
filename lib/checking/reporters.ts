import { host } from '../host';
import type { Report } from './report';

export type Reporter = (report: Report) => void;

/** Prints each report's message to standard error, and lets the program go on. */
export const verboseReporter: Reporter = (report) => {
  host.printError(`blas-ec: ${report.message}`);
};

/** Does nothing. */
export const terseReporter: Reporter = () => undefined;

export interface Collector {
  readonly onReport: Reporter;
  readonly reports: Report[];
}

/** Keeps every report, oldest first: `createContext(collector)`, then read `collector.reports`. */
export function createCollector(): Collector {
  const reports: Report[] = [];
  return { reports, onReport: (report) => void reports.push(report) };
}
