// Solves the problems of a stack. A plan is tried on them all at once. Any that it leaves undone then
// goes through the operation as a lone matrix would, and so meets the same checks and errors.
import { checkpoint } from '../../backend/stop';
import { isSingle, partsOf, precisionOf, type FloatArray } from '../../catalog/precision';
import type { Report } from '../../checking/report';
import { DONE, UNDECIDED } from '../../lapack/plan/recorder';
import { copyRows } from '../../matrix/copy';
import { layoutOf, type Dense } from '../../matrix/dense';
import { asOperand } from '../../matrix/exchange';
import { allocateUnset, borrow, markScratch, returnScratch } from '../../matrix/scratch';
import { fillPicks, productOf } from '../../matrix/stack';
import { failureOf } from './errors';
import { computeThroughGate, verifies, verifyResult } from './gate';
import { Job } from './job';
import { namesOf, type Operation } from './operation';
import type { AnyOptions } from './options';
import { ARRAY_OF_A, FIRST_RESULT, planFor } from './plans';
import type { Settings } from './settings';
import { isComplexResult, lengthOfResult, memberOf } from './stack-form';
import type { Problem, ResultForm, StackForm } from './stack-form';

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
  operands: Items[];
  options: AnyOptions;
  settings: Settings;
  /** Whether a failure gets a code, and throws nothing. */
  tolerant: boolean;
}

export interface StackOutcome {
  /** In the order of the stack form's results. */
  results: (FloatArray | undefined)[];
  codes: Int32Array;
}

const isEmpty = (items: Items) => items.rows * items.columns === 0;

class StackSolver {
  private readonly count: number;
  private readonly forms: (ResultForm | undefined)[];
  private readonly results: (FloatArray | undefined)[];
  /** Each verdict gives way to a code. They are followed by `picks`. */
  private readonly verdicts: Int32Array;
  /** Each operand's item for each problem in turn, if broadcasting leaves that in doubt. */
  private readonly picks?: Int32Array;

  constructor(
    private readonly operation: Operation,
    private readonly work: StackWork,
    private readonly reports: Report[],
  ) {
    const { problem, leading, options, operands } = work;
    const count = (this.count = productOf(leading));
    this.forms = (operation.stack as StackForm).results(problem, options);
    this.results = this.forms.map(
      (form) =>
        form && allocateUnset(isSingle(problem.precision), count * lengthOfResult(form, problem)),
    );
    const isPicked = operands.some((items) => ![1, count].includes(productOf(items.leading)));
    this.verdicts = new Int32Array(isPicked ? (1 + operands.length) * count : count);
    if (!isPicked || count === 0) return;
    const picks = (this.picks = this.verdicts.subarray(count));
    operands.forEach((items, i) => fillPicks(picks.subarray(i * count), items.leading, leading));
  }

  solve(): StackOutcome {
    const { count, results, work } = this;
    const codes = this.verdicts.subarray(0, count);
    const { problem, settings } = work;
    const judgesRank = this.operation.judgesRank && settings.watchesCondition;
    const ranks = judgesRank
      ? results[this.forms.findIndex((form) => form?.name === 'rank')]
      : null;
    const isTested = verifies(this.operation, settings);
    if (count > 1 && work.operands.every(isEmpty)) {
      return this.repeatFirst(codes);
    }
    if (this.tryPlan() === 0 && !ranks && !isTested) return { results, codes };
    const trustsVerdicts = work.tolerant && work.options.check !== false && !settings.heard;
    for (let index = 0; index < count; index++) {
      if (codes[index] !== DONE) {
        if (codes[index] === UNDECIDED || !trustsVerdicts) codes[index] = this.solveAlone(index);
      } else if (isTested || (ranks && ranks[index] < Math.min(problem.m, problem.n))) {
        codes[index] = this.attempt(index, (job) => {
          if (isTested) verifyResult(this.operation, job, this.resultOf(index));
          if (ranks) job.judgeRank(ranks[index], problem.m, problem.n);
        });
      }
      if (codes[index] !== 0) this.spoil(index);
    }
    return { results, codes };
  }

  /** Items with no entries are all alike, and a few bytes can describe billions of them. */
  private repeatFirst(codes: Int32Array): StackOutcome {
    const code = this.solveAlone(0);
    if (code !== 0) {
      codes.fill(code);
      this.spoil(0);
    }
    for (const data of this.results) {
      for (let done = data ? data.length / this.count : 0; data && done < data.length; done *= 2) {
        data.copyWithin(done, 0, done);
      }
    }
    return { results: this.results, codes };
  }

  /** Gives how many problems are not done. */
  private tryPlan(): number {
    const { count, verdicts, picks, results } = this;
    const { problem, options, settings, operands } = this.work;
    const planned = count > 0 && planFor(this.operation, problem, options, settings);
    if (!planned) {
      verdicts.fill(UNDECIDED, 0, count);
      return count;
    }
    const bytes = isSingle(problem.precision) ? 4 : 8;
    const strideOf = ({ leading, rows, columns }: Items) =>
      productOf(leading) === 1 ? 0 : rows * columns * partsOf(problem.precision) * bytes;
    const { plan } = planned;
    plan.begin();
    operands.forEach((items, i) => plan.passItems(ARRAY_OF_A + i, items.data, strideOf(items)));
    for (const { array, length } of planned.results) {
      plan.passItems(array, results[array - FIRST_RESULT] as FloatArray, length * bytes);
    }
    return plan.runOnEach(count, verdicts, picks !== undefined);
  }

  /** The item that an operand gives to a problem, where it lies. */
  private itemOf({ data, leading, rows, columns }: Items, index: number, operand: number): Dense {
    const { precision, aIsVector, bIsVector } = this.work.problem;
    const own = productOf(leading) === 1 ? 0 : index;
    const pick = this.picks ? this.picks[operand * this.count + index] : own;
    const item = data.subarray(pick * rows * columns * partsOf(precision));
    const vector = [aIsVector, bIsVector].at(operand) ?? false;
    return { precision, rows, columns, vector, rowMajor: true, data: item };
  }

  private operandsOf(index: number): Dense[] {
    return this.work.operands.map((items, i) => this.itemOf(items, index, i));
  }

  /** What the plan has made of an item, where it lies, in the form that `compute` gives. */
  private resultOf(index: number): unknown {
    const { problem } = this.work;
    const members: Record<string, Dense> = {};
    for (const [i, form] of this.forms.entries()) {
      const data = this.results[i]?.subarray(form && index * lengthOfResult(form, problem));
      if (!form || !data) continue;
      const precision = precisionOf(isSingle(problem.precision), isComplexResult(form, problem));
      const [rows = 1, columns = 1] = form.shape;
      const view = {
        precision,
        rows,
        columns,
        vector: form.shape.length < 2,
        rowMajor: true,
        data,
      };
      if (form.name === undefined) return view;
      members[form.name] = view;
    }
    return members;
  }

  private solveAlone(index: number): number {
    return this.attempt(index, (job) => {
      const given = this.operandsOf(index);
      // One that works on row-major matrices only reads them.
      const working = this.operation.rowMajor ? given : given.map((each) => job.copyOf(each));
      this.store(computeThroughGate(this.operation, job, working), index);
    });
  }

  /** Does a step of the work on one item. Gives 0, or the code of a failure. */
  private attempt(index: number, step: (job: Job) => void): number {
    checkpoint();
    const { operation, work } = this;
    const { problem, options, settings, leading } = work;
    const job = new Job(operation.name, problem.precision, options, settings, borrow);
    job.recall = () => this.operandsOf(index);
    const place = leading.length > 0 ? { index } : {};
    if (leading.length > 0) job.heading += `: item ${index}`;
    const mark = markScratch();
    try {
      step(job);
      return 0;
    } catch (error) {
      const failure = failureOf(error, namesOf(operation));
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
      const value = memberOf(result, form);
      const complex = isComplexResult(form, problem);
      const start = index * lengthOfResult(form, problem);
      if (typeof value === 'number') data[start] = value;
      else if (Array.isArray(value)) data.set(value as number[], start);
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
