// Where a call's reports go. A doubt about the result that nobody would hear is a process warning.
import { deliver, type Context } from '../../checking/context';
import type { Report } from '../../checking/report';
import { host } from '../../host';
import type { Settings } from './settings';

const given = new Set<string>();

/** By the field that tells each kind of report. */
const CODES = {
  rcond: 'BLAS_EC_ILL_CONDITIONED',
  rank: 'BLAS_EC_RANK_DEFICIENT',
  growth: 'BLAS_EC_UNSTABLE',
  triangle: 'BLAS_EC_EMPTY_TRIANGLE',
};

const codeOf = (report: Report) => Object.entries(CODES).find(([field]) => field in report)?.[1];

export function announce(context: Context | undefined, settings: Settings, reports: Report[]) {
  for (const report of settings.warnsProcess ? reports : []) {
    const code = codeOf(report);
    if (!code || given.has(code)) continue;
    given.add(code);
    host.warn(report.message.replace(/ INFO = \d+:/, ''), {
      type: 'LinalgWarning',
      code,
      detail:
        'This warning is given once. A context hears of every case, and the option illConditioned can throw or ignore it.',
    });
  }
  if (settings.reporting) deliver(context, reports);
}
