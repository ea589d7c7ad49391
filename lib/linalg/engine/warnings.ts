// Where a call's reports go. A doubt about the result that nobody would hear is a process warning.
import { isTracing } from '../../blas/watching';
import type { Scope } from '../../checking/context';
import { deliver, trace, type Provenance } from '../../checking/delivery';
import type { Report } from '../../checking/report';
import { host } from '../../host';
import { withLabel } from '../../host/errors';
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

const isFailure = ({ infoArray: [legacyInfo], findings }: Report) =>
  legacyInfo > 0 || (legacyInfo < 0 && findings.length === 0);

export function announce(
  scope: Scope | undefined,
  settings: Settings,
  reports: Report[],
  provenance: Provenance,
): void {
  for (const report of settings.warnsProcess ? reports : []) {
    const code = codeOf(report);
    if (!code || given.has(code)) continue;
    given.add(code);
    host.warn(withLabel(provenance.label, report.message.replace(/ INFO = \d+:/, '')), {
      type: 'LinalgWarning',
      code,
      detail:
        'This warning is given once. A context hears of every case, and the option illConditioned can throw or ignore it.',
    });
  }
  if (isTracing) trace(scope, reports, provenance);
  const { told } = settings;
  if (told === 'none') return;
  deliver(scope, told === 'all' ? reports : reports.filter(isFailure), provenance);
}
