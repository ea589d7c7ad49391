// Solves the problems of a stack. The kernels take them all at once. Any that they leave undone then
// goes through the operation as a lone matrix would, and so meets the same checks and errors.
import {
  isComplex,
  isSingle,
  partsOf,
  precisionOf,
  type FloatArray,
} from '../../catalog/precision';
import type { Report } from '../../checking/report';
import { hasFaults } from '../../lapack/call/faults';
import { copyRows } from '../../matrix/copy';
import { createDense, isDense, layoutOf, type Dense } from '../../matrix/dense';
import { asOperand } from '../../matrix/exchange';
import { allocateUnset, borrow, markScratch, returnScratch } from '../../matrix/scratch';
import { fillPicks, productOf } from '../../matrix/stack';
import type { ComplexNumber } from '../../matrix/types';
import {
  crossWithStack,
  isComplexResult,
  lengthOfResult,
  passAt,
  Position,
  Verdict,
} from './crossing';
import type { Kernel, Problem, ResultForm } from './crossing';
import * as errors from './errors';
import { Job } from './job';
import type { Operation } from './operation';
import type { AnyOptions } from './options';
import type { Settings } from './settings';

/** An operand's items, row-major and one after another. */
export interface Items {
  data: FloatArray;
  leading: readonly number[];
  rows: number;
  columns: number;
}

/** It is plain data, so that it can go to a worker. */
export interface StackWork {
  problem: Problem;
  leading: readonly number[];
  a: Items;
  b?: Items;
  options: AnyOptions;
  settings: Settings;
  /** Whether a failure gets a code, and throws nothing. */
  tolerant: boolean;
}

export interface StackOutcome {
  /** In the order of the kernel's results. */
  results: (FloatArray | undefined)[];
  codes: Int32Array;
}

/** What the option `info` is told. */
enum Failure {
  NonFiniteB = -2,
  NonFiniteA = -1,
  Singular = 1,
  Indefinite,
  Overflow,
  NoConvergence,
  NotHermitian,
}

const FAILURE_BY_VERDICT: Partial<Record<Verdict, Failure>> = {
  [Verdict.NonFiniteA]: Failure.NonFiniteA,
  [Verdict.NonFiniteB]: Failure.NonFiniteB,
  [Verdict.Singular]: Failure.Singular,
  [Verdict.Indefinite]: Failure.Indefinite,
};

/** Undefined for an error that is no fault of the item's, such as a lack of memory. */
function failureOf(error: unknown): Failure | undefined {
  if (error instanceof errors.NonFiniteError) {
    if (error.when === 'exit' || error.report.findings.length === 0) return Failure.Overflow;
    return error.argument === 'b' ? Failure.NonFiniteB : Failure.NonFiniteA;
  }
  if (error instanceof errors.SingularMatrixError) return Failure.Singular;
  if (error instanceof errors.NotPositiveDefiniteError) return Failure.Indefinite;
  if (error instanceof errors.ConvergenceError) return Failure.NoConvergence;
  return error instanceof errors.AsymmetryError ? Failure.NotHermitian : undefined;
}

class StackSolver {
  private readonly kernel: Kernel;
  private readonly count: number;
  private readonly forms: (ResultForm | undefined)[];
  private readonly results: (FloatArray | undefined)[];
  /** A's item for each problem and then B's, if broadcasting leaves that in doubt. */
  private readonly picks?: Int32Array;

  constructor(
    private readonly operation: Operation,
    private readonly work: StackWork,
    private readonly reports: Report[],
  ) {
    const { problem, leading, options, a, b } = work;
    const count = (this.count = productOf(leading));
    this.kernel = operation.kernel as Kernel;
    this.forms = this.kernel.results(problem, options);
    this.results = this.forms.map(
      (form) =>
        form && allocateUnset(isSingle(problem.precision), count * lengthOfResult(form, problem)),
    );
    if (b && count > 0 && [a, b].some((items) => ![1, count].includes(productOf(items.leading)))) {
      this.picks = new Int32Array(2 * count);
      fillPicks(this.picks, a.leading, leading);
      fillPicks(this.picks.subarray(count), b.leading, leading);
    }
  }

  solve(): StackOutcome {
    const { count, results, work } = this;
    // Each verdict gives way to a code. A problem that is done has 0 for both.
    const codes = new Int32Array(count);
    const { problem, settings } = work;
    const judgesRank = this.kernel.givesRank && settings.watchesCondition;
    const ranks = judgesRank
      ? results[this.forms.findIndex((form) => form?.name === 'rank')]
      : null;
    if (this.cross(codes) === 0 && !ranks) return { results, codes };
    const trustsVerdicts = work.tolerant && work.options.check !== false && !settings.heard;
    for (let index = 0; index < count; index++) {
      const verdict: Verdict = codes[index];
      if (verdict !== Verdict.Done) {
        codes[index] = (trustsVerdicts && FAILURE_BY_VERDICT[verdict]) || this.solveAlone(index);
      } else if (ranks && ranks[index] < Math.min(problem.m, problem.n)) {
        codes[index] = this.attempt(index, (job) =>
          job.judgeRank(ranks[index], problem.m, problem.n),
        );
      }
      if (codes[index] !== 0) this.spoil(index);
    }
    return { results, codes };
  }

  private cross(verdicts: Int32Array): number {
    const { count, picks, kernel } = this;
    const { problem, options, settings, a, b } = this.work;
    const [aCount, bCount] = [productOf(a.leading), b ? productOf(b.leading) : 1];
    const routine = kernel.routines?.[problem.precision];
    if (!routine || count * problem.m * problem.n === 0 || (b && problem.k === 0) || hasFaults()) {
      return verdicts.fill(Verdict.Undecided).length;
    }
    let arrays = 0;
    passAt(routine, arrays++, Position.a, a.data);
    if (b) passAt(routine, arrays++, Position.b, b.data);
    if (picks) passAt(routine, arrays++, Position.picks, picks);
    passAt(routine, arrays++, Position.verdicts, verdicts);
    for (let i = 0; i < this.results.length; i++) {
      const result = this.results[i];
      if (result) passAt(routine, arrays++, Position.results + i, result);
    }
    const left = crossWithStack(
      routine,
      kernel,
      problem,
      options,
      settings,
      arrays,
      count,
      aCount,
      bCount,
    );
    // For one problem the kernels give only the count.
    if (count === 1 && left > 0) verdicts[0] = Verdict.Undecided;
    return left;
  }

  /** A working copy of the item that an operand gives to a problem. */
  private itemOf({ data, leading, rows, columns }: Items, index: number, isB: boolean): Dense {
    const { precision, aIsVector, bIsVector } = this.work.problem;
    const own = productOf(leading) === 1 ? 0 : index;
    const pick = this.picks ? this.picks[isB ? this.count + index : index] : own;
    const stored = { precision, rows, columns, vector: false, rowMajor: true, data };
    const source = { ...layoutOf(stored), start: pick * rows * columns * partsOf(precision) };
    const item = createDense(borrow, precision, rows, columns);
    item.vector = isB ? bIsVector : aIsVector;
    item.rowMajor = this.operation.rowMajor === true;
    copyRows({ ...asOperand(stored), source }, layoutOf(item), isComplex(precision), 0, rows);
    return item;
  }

  private solveAlone(index: number): number {
    const { a, b } = this.work;
    return this.attempt(index, (job) => {
      const left = this.itemOf(a, index, false);
      this.store(this.operation.compute(job, left, b ? this.itemOf(b, index, true) : left), index);
    });
  }

  /** Does a step of the work on one item. Gives 0, or the code of a failure. */
  private attempt(index: number, step: (job: Job) => void): number {
    const { operation, work } = this;
    const { problem, options, settings, leading } = work;
    const job = new Job(operation.name, problem.precision, options, settings, borrow);
    const place = leading.length > 0 ? { index } : {};
    if (leading.length > 0) job.label += `: item ${index}`;
    const mark = markScratch();
    try {
      step(job);
      return 0;
    } catch (error) {
      const failure = failureOf(error);
      if (failure === undefined) throw error;
      if (work.tolerant) return failure;
      throw Object.assign(error as Error, place);
    } finally {
      returnScratch(mark);
      for (const report of job.reports) this.reports.push(Object.assign(report, place));
    }
  }

  private store(result: unknown, index: number): void {
    const { problem } = this.work;
    this.forms.forEach((form, i) => {
      const data = this.results[i];
      if (!form || !data) return;
      const value = form.name ? (result as Record<string, unknown>)[form.name] : result;
      const complex = isComplexResult(form, problem);
      const start = index * lengthOfResult(form, problem);
      if (typeof value === 'number') data[start] = value;
      else if (Array.isArray(value)) data.set(value as number[], start);
      else if (!isDense(value as object))
        data.set([(value as ComplexNumber).re, (value as ComplexNumber).im], start);
      else {
        const dense = value as Dense;
        const precision = precisionOf(isSingle(problem.precision), complex);
        const target = { ...layoutOf({ ...dense, precision, rowMajor: true, data }), start };
        copyRows(asOperand(dense), target, complex, 0, dense.rows);
      }
    });
  }

  private spoil(index: number): void {
    for (const data of this.results) {
      const length = data ? data.length / this.count : 0;
      data?.fill(NaN, index * length, (index + 1) * length);
    }
  }
}

/** Adds to `reports` what the context should hear. */
export function solveStack(operation: Operation, work: StackWork, reports: Report[]): StackOutcome {
  return new StackSolver(operation, work, reports).solve();
}
