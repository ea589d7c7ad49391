// Reports on work that is not LAPACK's, made by the same protocol.
import { full } from '../../catalog/regions';
import { reportOn, type Subject } from '../../checking/check';
import type { Finding, Moment, Report } from '../../checking/report';
import { Place, type Exception } from '../../lapack/call/place';
import { ld, type Dense } from '../../matrix/dense';
import type { Inaccuracy } from './errors';

/** The array as a column-major one, so the transpose if the matrix is row-major. */
function scan(matrix: Dense): Exception | null {
  const { precision, rows, columns, rowMajor, data } = matrix;
  const region = rowMajor ? full(columns, rows) : full(rows, columns);
  return new Place(precision, data, 0, ld(matrix)).scan(region, false);
}

export function isFinite(matrix: Dense): boolean {
  return scan(matrix) === null;
}

function find(matrix: Dense, argument: string, when: Moment): Finding | null {
  const found = scan(matrix);
  if (!found) return null;
  const transposed = matrix.rowMajor && { row: found.column, column: found.row };
  return { argument, when, ...found, ...transposed };
}

export type Named = readonly [name: string, matrix: Dense];

/** There is a report only if something is exceptional. */
export function reportExceptions(
  name: string,
  inputs: readonly Named[],
  result?: Dense,
): Report | undefined {
  const matrices = result ? [...inputs, ['result', result] as const] : inputs;
  const operands = matrices.map(([argument], i) => {
    const input = i < inputs.length;
    return { position: argument === 'b' ? 2 : i + 1, input, output: !input };
  });
  const subject: Subject = {
    routine: { name, operands, siteNames: [] },
    inspect: (i, when) => find(matrices[i][1], matrices[i][0], when),
    sizes: () => [],
    lastLegacyInfo: () => 0,
    explain: () => '',
  };
  return reportOn(subject, 0);
}

/** INFO is n + 1, as in LAPACK's expert drivers. */
export function reportDoubt(name: string, n: number, cause: string): Report {
  const subject: Subject = {
    routine: { name, operands: [], siteNames: [] },
    inspect: () => undefined,
    sizes: () => [],
    lastLegacyInfo: () => n + 1,
    explain: () => cause,
  };
  return reportOn(subject, n + 1) as Report;
}

export function reportIllConditioning(name: string, n: number, rcond: number): Report {
  const cause = `the matrix is ill-conditioned (rcond = ${rcond.toPrecision(2)}), so the result may have no correct digit`;
  return Object.assign(reportDoubt(name, n, cause), { rcond });
}

export function reportLostRank(name: string, m: number, n: number, rank: number): Report {
  const cause = `the ${m}×${n} matrix was taken to have rank ${rank}, so x is only the shortest of many fits; rcond sets what counts as zero`;
  return Object.assign(reportDoubt(name, n, cause), { rank });
}

export function reportUnstableFactors(name: string, n: number, growth: number): Report {
  const harm = growth > 0 ? `grew to ${growth.toPrecision(2)} times the size of a` : 'underflowed';
  const cause = `the LU factors ${harm}, so the result may be inaccurate`;
  return Object.assign(reportDoubt(name, n, cause), { growth });
}

export function reportEmptyTriangle(name: string, n: number): Report {
  const cause = `a is lower triangular, but its upper half was read, which holds only the diagonal; set the option triangle`;
  return Object.assign(reportDoubt(name, n, cause), { triangle: 'upper' });
}

export function reportInaccuracy(
  name: string,
  n: number,
  claim: string,
  found: Inaccuracy,
): Report {
  const [error, bound] = [found.backwardError, found.bound].map((size) => size.toPrecision(2));
  const cause = `the result fails the test that ${claim}: its backward error is ${error}, and rounding explains at most ${bound}`;
  return Object.assign(reportDoubt(name, n, cause), found);
}
