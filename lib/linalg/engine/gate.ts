// The way out of every `compute`. A result that a plan has made has passed the same test in the engine,
// which leaves to `compute` any that does not.
import { What } from '../../checking/flags';
import { isDense, lengthOf, type Dense } from '../../matrix/dense';
import { markScratch, returnScratch } from '../../matrix/scratch';
import type { Job } from './job';
import { Judge } from './judge';
import { namesOf, type Operation } from './operation';
import { isFinite, reportExceptions, type Named } from './own-reports';
import type { Settings } from './settings';

/** The numbers in a result. A plain one, such as a condition number, may be infinite. */
function matricesIn(result: unknown): Dense[] {
  if (typeof result === 'number') {
    const data = Float64Array.of(result);
    return [
      { precision: 'd', rows: 1, columns: 1, vector: true, rowMajor: false, unbounded: true, data },
    ];
  }
  if (isDense(result as object)) return [result as Dense];
  const members = Object.values(result as object) as unknown[];
  return members.filter((member): member is Dense => member instanceof Object && isDense(member));
}

function isSound(result: Dense): boolean {
  if (!result.unbounded) return isFinite(result);
  return !result.data.subarray(0, lengthOf(result)).some(Number.isNaN);
}

/** `operands` are still to be checked. A finite result with any entries clears them. */
export function checkResult(job: Job, result: Dense, operands: Named[] = [], hint?: string): void {
  if (job.settings.flags[0] === What.Legacy || job.hasMetException) return;
  if (lengthOf(result) > 0 && isSound(result)) return;
  job.complain(reportExceptions(job.name, operands, result), hint);
}

export const verifies = (operation: Operation, settings: Settings): boolean =>
  settings.verifies && operation.verify !== undefined;

/** The part of the gate that a plan's results have still to pass. */
export function verifyResult(operation: Operation, job: Job, result: unknown): void {
  const given = verifies(operation, job.settings) && job.recall();
  if (!given) return;
  const [a] = given;
  if (a.rows * a.columns === 0) return;
  const mark = markScratch();
  try {
    operation.verify?.(new Judge(job, Math.max(a.rows, a.columns)), result, ...given);
  } finally {
    returnScratch(mark);
  }
}

export function computeThroughGate(operation: Operation, job: Job, operands: Dense[]): unknown {
  const result = operation.compute(job, ...operands);
  const unchecked = operation.propagates
    ? namesOf(operation).map((name, i) => [name, operands[i]] as const)
    : [];
  for (const matrix of matricesIn(result)) {
    checkResult(job, matrix, unchecked, operation.ifOverflowed);
  }
  verifyResult(operation, job, result);
  if (operation.judgesRank) {
    const { rank, s } = result as Record<string, Dense>;
    // An unchecked NaN has no rank to speak of.
    if (isFinite(s)) job.judgeRank(rank.data[0], operands[0].rows, operands[0].columns);
  }
  return result;
}
