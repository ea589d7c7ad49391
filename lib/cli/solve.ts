import { epsilonOf } from '../catalog/precision';
import { createContext } from '../checking/context';
import { HEADER_LENGTH } from '../checking/info-array';
import type { Report } from '../checking/report';
import { createCollector } from '../checking/reporters';
import { MAX_INFO_ARRAY } from '../generated/limits';
import { lapackRoutine } from '../lapack/routine';
import { matmul, norm } from '../linalg';
import { estimateCondition, storeNorm } from '../linalg/condition';
import { mendGrowth } from '../linalg/elimination';
import { describeException } from '../linalg/engine/diagnosis';
import { firstFinding } from '../linalg/engine/errors';
import type { Job } from '../linalg/engine/job';
import { rightHandSide, type Operation } from '../linalg/engine/operation';
import { reportIllConditioning } from '../linalg/engine/own-reports';
import { run } from '../linalg/engine/run';
import { verifySolution } from '../linalg/solve';
import { ld, lengthOf, type Dense } from '../matrix/dense';
import type { Packed } from '../matrix/types';
import { defineCommand, EXIT, UsageError, warn } from './command';
import { brief, describeMatrix, flatten, OUTPUT_OPTIONS, showOutcome } from './display';
import { reporting, VERIFY_OPTION } from './failures';
import { FILES_HELP, INPUT_OPTIONS, onesFor, parseNumber, readInputs } from './files';

interface Solution<X> {
  info: number;
  x: X;
  singular: boolean;
  rcond: number | null;
}

/** `solve`, but with the user's own flags, and carrying on whatever INFO is. */
function solveWithFlags(a: Packed, b: Packed, flags: [number, number], verify?: boolean) {
  const { onReport, reports } = createCollector();
  const infoArray = new Int32Array(MAX_INFO_ARRAY);
  const compute = (job: Job, lu: Dense, given: Dense): Solution<Dense> => {
    const n = lu.rows;
    const [norm, pivots] = [storeNorm(job, lu), job.integers(n)];
    const args = [n, given.columns, lu.data, ld(lu), pivots, given.data, ld(given)];
    const gesv = lapackRoutine(`${job.precision}gesv`);
    const info = gesv(...args, flags, infoArray, createContext({ onReport })) as number;
    const singular = info > 0 && info <= n;
    // LAPACK leaves B as it was, which must not pass for a solution.
    if (singular) given.data.fill(NaN, 0, lengthOf(given));
    if (info !== 0) return { info, x: given, singular, rcond: null };
    const { x, factors } = mendGrowth(job, { x: given, factors: lu, norm }, (b) => job.copyOf(b));
    const rcond = 1 / estimateCondition(job, { factors, norm: norm.data[0], pivots });
    if (flags[0] >= 1 && rcond < epsilonOf(job.precision)) {
      reports.push(reportIllConditioning('solve', n, rcond));
    }
    return { info, x, singular, rcond };
  };
  const operation: Operation<Solution<Dense>> = {
    name: 'solve',
    options: ['verify'],
    a: 'square',
    b: rightHandSide,
    compute,
    verify(judge, { info, x }, left, right) {
      if (info === 0) verifySolution(judge, judge.matrix(left), x, right);
    },
  };
  const solution = run(operation, { check: false, verify }, a, b) as Solution<Packed>;
  const length = HEADER_LENGTH + infoArray[4] + infoArray[5];
  const filled = flags[0] >= 0 && flags[1] >= 1;
  return { ...solution, reports, infoArray: filled ? infoArray.slice(0, length) : null };
}

/** ‖b − A x‖ / (‖A‖‖x‖ + ‖b‖), in infinity norms. */
function relativeResidual(a: Packed, x: Packed, b: Packed): number {
  const options = { check: false, precision: 'double', context: createContext() } as const;
  const size = (matrix: Packed) => norm(matrix, Infinity, options);
  const r = matmul(a, x, options);
  const step = r.complex && !b.complex ? 2 : 1;
  b.data.forEach((value, k) => (r.data[k * step] -= value));
  return size(r) === 0 ? 0 : size(r) / (size(a) * size(x) + size(b));
}

/** The conclusion comes first, in the user's terms, and then LAPACK's own report. */
function printReports(reports: Report[], singular: boolean): void {
  const outer = reports.filter(({ path }) => path.length === 1);
  const exception = outer.find(firstFinding);
  if (exception) warn(describeException(exception).replace(/^[ab] /, (name) => name.toUpperCase()));
  else if (singular)
    warn("A is singular; 'blas-ec lstsq' gives its rank and a least-squares solution");
  for (const { message } of outer) warn(message);
  const inner = reports.length - outer.length;
  if (inner > 0) warn(`--json also gives the reports of inner calls, ${inner} in all`);
}

function parseFlag(name: string, text: string, least: number, most: number): number {
  const value = parseNumber(name, text, true);
  if (value >= least && value <= most) return value;
  throw new UsageError(`--${name} must be from ${least} to ${most}, not ${text}`);
}

export const command = defineCommand({
  operands: 'A [B]',
  arity: [1, 2],
  description: `Solves A X = B, and says where any Inf or NaN arose. B defaults to a column of ones.\n${FILES_HELP}`,
  options: {
    what: {
      value: 'N',
      help: 'check -1 nothing, 0 as LAPACK does, 1 also A and B, 2 also inner calls (default)',
    },
    how: {
      value: 'N',
      help: 'report by 0 INFO, 1 also infoArray, 2 also a message, 3 one per call (default)',
    },
    ...VERIFY_OPTION,
    ...OUTPUT_OPTIONS,
    ...INPUT_OPTIONS,
  },
  run: (paths, options) =>
    reporting(options, () => {
      const what = parseFlag('what', options.what ?? '2', -1, 2);
      const how = parseFlag('how', options.how ?? '3', 0, 3);
      const [a, b = onesFor(a)] = readInputs(paths, options);
      const { info, infoArray, x, singular, rcond, reports } = solveWithFlags(
        a,
        b,
        [what, how],
        options.verify,
      );
      const residual = relativeResidual(a, x, b);

      if (!options.json) printReports(reports, singular);
      const summary = [
        ['A', describeMatrix(a)],
        ['INFO', String(info)],
        ...(infoArray ? [['infoArray', infoArray.join(' ')]] : []),
        ...(singular ? [] : [['residual', brief(residual)]]),
        ...(rcond === null ? [] : [['condition', `about ${brief(1 / rcond, 2)}`]]),
      ];
      const { shape, complex } = x;
      const json = () => ({
        info,
        infoArray,
        residual,
        rcond,
        shape,
        complex,
        x: flatten(x),
        reports,
      });
      showOutcome({ result: info === 0 ? ['x', x] : undefined, summary, json }, options);
      return info === 0 && reports.length === 0 ? EXIT.clean : EXIT.reported;
    }),
});
