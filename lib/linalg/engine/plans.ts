// An operation's `compute` as a plan. Its arrays are A, B and the results, each of them row-major.
import { partsOf, type FloatArray } from '../../catalog/precision';
import { full, symmetric, type Region } from '../../catalog/regions';
import { hasFaults } from '../../lapack/call/faults';
import { Memo } from '../../lapack/plan/memo';
import { record, UNDECIDED, type Passage, type Recorder } from '../../lapack/plan/recorder';
import type { Plan } from '../../lapack/plan/replay';
import type { Dense } from '../../matrix/dense';
import type { Allocate } from '../../matrix/scratch';
import { Failure } from './errors';
import { Job } from './job';
import type { Operation } from './operation';
import { NO_OPTIONS, type AnyOptions } from './options';
import type { Settings } from './settings';
import { isComplexResult, Lane, lengthOfResult, memberOf } from './stack-form';
import type { Problem, ResultForm, StackForm } from './stack-form';

export const [ARRAY_OF_A, ARRAY_OF_B, FIRST_RESULT] = [0, 1, 2];

export interface Planned {
  readonly plan: Plan;
  readonly results: readonly PlannedResult[];
}

export interface PlannedResult extends ResultForm {
  readonly complex: boolean;
  readonly array: number;
  /** In entries of an array, for one problem. */
  readonly length: number;
}

/** A row-major matrix is the column-major storage of its transpose. */
function passageOf(array: number, dense: Dense): Passage {
  const { precision, rows, columns, rowMajor, data } = dense;
  const common = { array, element: precision, copy: data };
  if (columns === 1) return { ...common, rows, columns, ld: rows, byRows: false };
  if (rowMajor) return { ...common, rows: columns, columns: rows, ld: columns, byRows: false };
  return { ...common, rows, columns, ld: columns, byRows: true };
}

const allOf = ({ rows, columns }: Passage): Region => full(rows, columns);

function loadOperands(recorder: Recorder, operation: Operation, job: Job, problem: Problem) {
  const { m, n, k, aIsVector, bIsVector } = problem;
  const rowMajor = operation.rowMajor === true;
  const a = { ...(aIsVector ? job.vector(m * n) : job.matrix(m, n)), rowMajor };
  const passage = passageOf(ARRAY_OF_A, a);
  const { triangle } = job.options;
  const read = triangle ? symmetric(triangle === 'upper' ? 'U' : 'L', n) : allOf(passage);
  recorder.load(passage, read, read.symmetric, Failure.NonFiniteA);
  if (!operation.b) return [a, a];

  // Only in a product does B follow A's columns.
  const b = { ...job.matrix(rowMajor ? n : m, k), vector: bIsVector, rowMajor };
  const second = passageOf(ARRAY_OF_B, b);
  // An asymmetry in A, which is still to be looked for, would be the first complaint.
  const mayYield = job.options.positiveDefinite && !triangle;
  recorder.load(second, allOf(second), false, mayYield ? UNDECIDED : Failure.NonFiniteB);
  return [a, b];
}

function describeLanes(
  form: StackForm,
  problem: Problem,
  job: Job,
  operands: Dense[],
  forms: (ResultForm | undefined)[],
) {
  const { triangle } = job.options;
  const call = form.lanes?.(problem, job.options, job.settings);
  const [lane, letter = 'G', threshold = 0] = call ?? [Lane.None];
  const results = forms.map((result) => {
    if (!result) return undefined;
    const rows = result.shape.length === 2 ? result.shape[0] : 1;
    return [rows, lengthOfResult(result, problem) / rows] as const;
  });
  const { m, n, k } = problem;
  return {
    function: lane,
    job: letter,
    triangle: triangle ? triangle[0].toUpperCase() : 'B',
    threshold,
    shapes: [[m, n] as const, k > 0 ? ([operands[1].rows, k] as const) : undefined, ...results],
  };
}

function recordFor(
  operation: Operation,
  form: StackForm,
  problem: Problem,
  options: AnyOptions,
  settings: Settings,
): Planned | undefined {
  const { precision, m, n, k } = problem;
  const forms = form.results(problem, options);
  const results = forms.flatMap((result, i) => {
    if (!result) return [];
    const complex = isComplexResult(result, problem);
    return { ...result, complex, array: FIRST_RESULT + i, length: lengthOfResult(result, problem) };
  });
  const plan = record(precision, (recorder) => {
    const reserve: Allocate = (single, length) =>
      recorder.reserve<FloatArray>(length * (single ? 4 : 8));
    const job = new Job(operation.name, precision, options, settings, reserve);
    const [a, b] = loadOperands(recorder, operation, job, problem);
    const computed = operation.compute(job, a, b);
    for (const result of results) {
      const passage = passageOf(result.array, memberOf(computed, result) as Dense);
      recorder.store(passage, allOf(passage));
    }
    recorder.lanes = describeLanes(form, problem, job, [a, b], forms);
    recorder.multiplyAdds = partsOf(precision) * m * n * (8 * Math.min(m, n) + k);
  });
  return plan && { plan, results };
}

const memos = new WeakMap<Operation, Memo<Planned | undefined>>();

const withBit = (bits: number, bit: boolean) => (bit ? 2 * bits + 1 : 2 * bits);

/** Undefined if each problem must go through `compute`. */
export function planFor(
  operation: Operation,
  problem: Problem,
  options: AnyOptions,
  settings: Settings,
): Planned | undefined {
  const form = operation.stack;
  const { precision, m, n, k, aIsVector, bIsVector } = problem;
  if (!form?.planned || m * n === 0 || (operation.b && k === 0) || hasFaults()) return undefined;

  const { triangle, positiveDefinite, vectors, full, rcond, order } = options;
  let switches = precision.charCodeAt(0);
  switches = withBit(switches, aIsVector);
  switches = withBit(switches, bIsVector);
  switches = withBit(switches, settings.heard);
  switches = withBit(switches, settings.watchesCondition);
  switches = withBit(switches, triangle === 'upper');
  switches = withBit(switches, triangle === 'lower');
  switches = withBit(switches, positiveDefinite === true);
  switches = withBit(switches, vectors === false);
  switches = withBit(switches, full === true);
  let memo = memos.get(operation);
  if (!memo) memos.set(operation, (memo = new Memo(6)));
  memo.set(0, m);
  memo.set(1, n);
  memo.set(2, k);
  memo.set(3, switches);
  memo.set(4, rcond ?? -1);
  memo.set(5, typeof order === 'string' ? order.charCodeAt(0) : Math.min(order ?? 0, 3));
  const known = memo.find();
  if (known) return known.value;
  // Only what is in the key is shown to the recording.
  const shown = { ...NO_OPTIONS, triangle, positiveDefinite, vectors, full, rcond, order };
  return memo.keep(recordFor(operation, form, problem, shown, settings)).value;
}
