import { epsilonOf, isSingle, precisionOf, type Precision } from '../../catalog/precision';
import { Relay } from '../../checking/context';
import { LEGACY_FLAGS, What } from '../../checking/flags';
import type { Report } from '../../checking/report';
import type { Calls, Family } from '../../generated/calls';
import { Call } from '../../lapack/call/call';
import { isFloating } from '../../lapack/call/description';
import type { Steps } from '../../lapack/call/step';
import { ourFormOf } from '../../lapack/own';
import {
  bytesOf,
  DONE,
  giveUp,
  recorder,
  UNDECIDED,
  type Recorder,
} from '../../lapack/plan/recorder';
import { lapackRoutine, routineFor, type LapackFunction, type Routine } from '../../lapack/routine';
import { createDense, ld, type Dense } from '../../matrix/dense';
import { asOperand, loadRows } from '../../matrix/exchange';
import type { Allocate } from '../../matrix/scratch';
import { legacyError, nonFiniteError, plainFailureOf } from './diagnosis';
import { AccuracyError, LinalgError, SingularMatrixError, type Inaccuracy } from './errors';
import type { AnyOptions } from './options';
import { isFinite, reportDoubt, reportExceptions } from './own-reports';
import { reportIllConditioning, reportInaccuracy, reportLostRank } from './own-reports';
import type { Settings } from './settings';
import { step } from './steps';

/** A family's arguments in Netlib's order, with each matrix whole and no leading dimensions. */
export type Arguments<F extends Family> = Calls<Dense, Int32Array>[F];

/** In either layout, and not to be written. Undefined if the caller has let A be overwritten. */
export type Recall = () => readonly Dense[] | undefined;

const functions = new Map<Routine, LapackFunction>();

function functionOf(routine: Routine): LapackFunction {
  let call = functions.get(routine);
  if (!call) functions.set(routine, (call = lapackRoutine(routine.name)));
  return call;
}

/** The arguments as blas-ec/lapack takes them: each matrix as its array and leading dimension. */
function spread({ passed }: Routine, args: readonly unknown[]): unknown[] {
  let next = 0;
  let matrix: Dense | null = null;
  return passed.map((argument) => {
    if (argument.kind === 'scalar' && argument.least) return matrix ? ld(matrix) : 1;
    const value = args[next++];
    if (argument.kind !== 'array' || !isFloating(argument.type)) return value;
    matrix = value as Dense | null;
    return matrix && matrix.data;
  });
}

function recordCall(
  plan: Recorder,
  routine: Routine,
  args: unknown[],
  verdictOfInfo: number,
): void {
  plan.verdictOfInfo = verdictOfInfo;
  const { record = giveUp } = ourFormOf(routine);
  record(new Call(routine, spread(routine, args), LEGACY_FLAGS));
  plan.verdictOfInfo = UNDECIDED;
}

// No code of the caller's runs during a LAPACK call, so one relay serves every job.
const relayed: Report[] = [];
const relay = new Relay((report) => void relayed.push(report));

/** One call of a function: its memory, its LAPACK calls, and what they have reported. */
export class Job {
  /** What the messages of its errors begin with. */
  heading: string;
  /** Whether an Inf or NaN that is let through has been reported already. */
  hasMetException = false;
  /** The operands as they were given, for the gate and for a second attempt. */
  recall: Recall = () => undefined;

  constructor(
    readonly name: string,
    readonly precision: Precision,
    readonly options: AnyOptions,
    readonly settings: Settings,
    private readonly allocate: Allocate,
    /** For the context, once the work is over. */
    readonly reports: Report[] = [],
  ) {
    this.heading = name;
  }

  /** For a part of the same call's work. */
  inPrecision(precision: Precision): Job {
    const { name, options, settings, allocate, reports, heading } = this;
    return Object.assign(new Job(name, precision, options, settings, allocate, reports), {
      heading,
    });
  }

  inComplex(): Job {
    return this.inPrecision(precisionOf(isSingle(this.precision), true));
  }

  get watchesCondition(): boolean {
    return this.settings.watchesCondition;
  }

  /** A context's flags may ask for that although the call does not. */
  private get looksAtOperands(): boolean {
    return this.options.check !== false || this.settings.flags[0] > What.Legacy;
  }

  get realPrecision(): Precision {
    return precisionOf(isSingle(this.precision), false);
  }

  /** Its entries may be anything. */
  matrix(rows: number, columns: number, precision = this.precision): Dense {
    return createDense(this.allocate, precision, rows, columns);
  }

  vector(length: number, precision = this.precision): Dense {
    const vector = this.matrix(length, 1, precision);
    vector.vector = true;
    return vector;
  }

  realVector(length: number): Dense {
    return this.vector(length, this.realPrecision);
  }

  scalar(precision = this.precision): Dense {
    return { ...this.vector(1, precision), scalar: true };
  }

  /** A column-major copy. A real precision takes the real parts. */
  copyOf(source: Dense, precision = this.precision): Dense {
    const copy = this.matrix(source.rows, source.columns, precision);
    copy.vector = source.vector;
    loadRows(asOperand(source), copy, 0, source.rows);
    return copy;
  }

  /** A real number for which an infinity is a right answer. A job has at most one. */
  unboundedReal(): Dense {
    const scalar = this.scalar(this.realPrecision);
    return {
      ...scalar,
      unbounded: true,
      data: recorder?.reserveUnchecked(bytesOf('z')) ?? scalar.data,
    };
  }

  /** They start as zeros. */
  integers(length: number): Int32Array {
    return recorder?.reserveUnchecked(length * bytesOf('int')) ?? new Int32Array(length);
  }

  /** Calls a routine in the job's precision. Throws for whatever it reports. */
  lapack<F extends Family>(family: F, ...args: Arguments<F>): void {
    const failure = this.deferFailure(family, ...args);
    if (failure) this.fail(failure);
  }

  /** For a caller that will throw a legacy failure, unless it finds a way round it. */
  deferFailure<F extends Family>(family: F, ...args: Arguments<F>): Report | undefined {
    if (!recorder) return this.attempt(family, ...args);
    const routine = routineFor(family, this.precision);
    recordCall(recorder, routine, args, plainFailureOf(family) ?? UNDECIDED);
    return undefined;
  }

  /** For a caller to whom a legacy failure, such as a zero pivot, need be no error. */
  attempt<F extends Family>(family: F, ...given: Arguments<F>): Report | undefined {
    const routine = routineFor(family, this.precision);
    if (recorder) {
      // The work goes on after such a failure, but whoever listens must hear of it.
      recordCall(recorder, routine, given, this.settings.heard ? UNDECIDED : DONE);
      return undefined;
    }
    const { illPosed } = routine.signature;
    const args = spread(routine, given);
    const { flags } = this.settings;
    // Such a routine scans its input anyway, and the findings tell its refusal from a failure.
    args.push(
      illPosed && flags[0] === What.Legacy ? [What.OwnArguments, flags[1]] : flags,
      null,
      relay,
    );
    if (functionOf(routine)(...args) === 0 && relayed.length === 0) return undefined;

    const reports = relayed.splice(0);
    const report = reports.find(({ path }) => path.length === 1);
    const legacyInfo = report?.infoArray[0] ?? 0;
    const spoiled = report?.findings.at(0)?.when === 'entry';
    if (flags[0] > What.Legacy || !spoiled) reports.forEach((each) => this.record(each));
    if (!report) return undefined;
    this.hasMetException ||= report.findings.length > 0;
    // A context's flags may have looked deeper than the caller asked, which must not make it throw.
    const seen = report.findings.length > 0 || (this.options.check === 'deep' && report.origin);
    // An overflow explains a zero pivot, but a pivot of -Inf or NaN does show indefiniteness.
    const overflowed = seen && (legacyInfo === 0 || !family.startsWith('p'));
    if (this.options.check !== false && (spoiled || overflowed))
      throw nonFiniteError(this.heading, report);
    return legacyInfo > 0 || (legacyInfo < 0 && !spoiled) ? report : undefined;
  }

  /** Runs the kernels' form of a routine, with no checks and no reports. */
  step<F extends keyof Steps>(family: F, ...args: Steps<Dense, Int32Array>[F]): number {
    return step(this.precision, family, ...args);
  }

  fail(failure: Report): never {
    throw legacyError(this.heading, failure);
  }

  /** Checks an operand where no LAPACK routine would read all of it. */
  checkOperand(operand: Dense, name = 'a'): void {
    if (!this.looksAtOperands || isFinite(operand)) return;
    this.complain(reportExceptions(this.name, [[name, operand]]));
  }

  /** The same for all the operands, in order. False if an Inf or NaN is let through. */
  admits(operands: Record<string, Dense>): boolean {
    if (Object.values(operands).every(isFinite)) return true;
    if (this.looksAtOperands) this.complain(reportExceptions(this.name, Object.entries(operands)));
    return false;
  }

  judgeCondition(condition: number, n: number): void {
    const rcond = 1 / condition;
    if (n === 0 || !(rcond < epsilonOf(this.precision))) return;
    this.doubt(reportIllConditioning(this.name, n, rcond));
  }

  /** A caller who gives `rcond` has chosen what to drop. */
  judgeRank(rank: number, m: number, n: number): void {
    if (rank === Math.min(m, n) || this.options.rcond !== undefined) return;
    this.doubt(reportLostRank(this.name, m, n, rank));
  }

  failAsSingular(cause: string, n: number): never {
    return this.failAs(SingularMatrixError, cause, n);
  }

  /** For a problem that has no answer, although nothing in it is singular. */
  failAsUnsolvable(cause: string, n: number): never {
    return this.failAs(LinalgError, cause, n);
  }

  failAsInaccurate(claim: string, n: number, found: Inaccuracy): never {
    const report = reportInaccuracy(this.name, n, claim, found);
    this.record(report);
    throw new AccuracyError(
      report.message.replace(/^.*?INFO = \d+/, () => this.heading),
      report,
    );
  }

  /** Reports an Inf or NaN outside LAPACK, and throws unless they are let through. */
  complain(report: Report | undefined, hint?: string): void {
    if (!report) return;
    this.hasMetException = true;
    this.record(report);
    if (this.options.check !== false) throw nonFiniteError(this.heading, report, hint);
  }

  /** Warns or throws, as the option `illConditioned` says. */
  doubt(report: Report): void {
    if (!this.watchesCondition) return;
    if (this.settings.warnsProcess) this.reports.push(report);
    else this.record(report);
    if (this.options.illConditioned === 'throw')
      throw new SingularMatrixError(report.message.replace(this.name, this.heading), report);
  }

  private failAs(Failure: typeof LinalgError, cause: string, n: number): never {
    const report = reportDoubt(this.name, n, cause);
    this.record(report);
    throw new Failure(`${this.heading}: ${cause}`, report);
  }

  private record(report: Report): void {
    if (this.settings.reporting) this.reports.push(report);
  }
}
