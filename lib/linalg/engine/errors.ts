import type { Complex } from '../../catalog/precision';
import type { Caller, Finding, OperandSize, Report } from '../../checking/report';
import { CodedError } from '../../host/errors';

/** The computation could not give a trustworthy result. Bad arguments are Type- and RangeErrors. */
export class LinalgError extends CodedError {
  override name = 'LinalgError';
  readonly code: string = 'ERR_BLAS_EC_NO_SOLUTION';
  /** The routines that were running where the trouble first showed, outermost first. */
  readonly path: readonly string[];
  /** In a stack, the item that failed, from 0. Several leading dimensions count as one, by rows. */
  declare readonly index?: number;
  /** The innermost call in the user's own code. */
  declare readonly caller?: Caller;
  /** The shape and the largest finite magnitude of each operand. */
  declare readonly operands?: readonly OperandSize[];

  constructor(
    message: string,
    readonly report: Report,
  ) {
    super(message);
    this.path = report.origin?.path ?? report.path;
  }
}

/** An Inf or NaN was in an operand, or arose from finite ones. */
export class NonFiniteError extends LinalgError implements Finding {
  override name = 'NonFiniteError';
  override readonly code: string = 'ERR_BLAS_EC_NON_FINITE';
  readonly argument: string;
  readonly when: 'entry' | 'exit';
  /** From 1. */
  readonly row: number;
  readonly column: number;
  readonly value: number | Complex;

  constructor(message: string, report: Report) {
    super(message, report);
    const finding = firstFinding(report) as Finding;
    this.argument = finding.argument;
    this.when = finding.when;
    this.row = finding.row;
    this.column = finding.column;
    this.value = finding.value;
  }
}

export class SingularMatrixError extends LinalgError {
  override name = 'SingularMatrixError';
  override readonly code: string = 'ERR_BLAS_EC_SINGULAR';
}

export class NotPositiveDefiniteError extends LinalgError {
  override name = 'NotPositiveDefiniteError';
  override readonly code: string = 'ERR_BLAS_EC_NOT_POSITIVE_DEFINITE';
}

export class ConvergenceError extends LinalgError {
  override name = 'ConvergenceError';
  override readonly code: string = 'ERR_BLAS_EC_CONVERGENCE';
}

export interface Inaccuracy {
  /** How much the operands would have to change, beside their size, for the result to be right. */
  readonly backwardError: number;
  /** The most that rounding explains. */
  readonly bound: number;
}

/** A finite result failed the test that the option `verify` asks for. */
export class AccuracyError extends LinalgError implements Inaccuracy {
  override name = 'AccuracyError';
  override readonly code: string = 'ERR_BLAS_EC_ACCURACY';
  readonly backwardError: number;
  readonly bound: number;

  constructor(message: string, report: Report) {
    super(message, report);
    const { backwardError, bound } = report as Report & Inaccuracy;
    this.backwardError = backwardError;
    this.bound = bound;
  }
}

export const NOT_HERMITIAN = 'ERR_BLAS_EC_NOT_HERMITIAN';

/** To the caller it is a RangeError with a code. A stack must tell it from one that is no item's fault. */
export class AsymmetryError extends RangeError {
  readonly code = NOT_HERMITIAN;
}

export const ERRORS: Record<string, typeof LinalgError | undefined> = {
  LinalgError,
  NonFiniteError,
  SingularMatrixError,
  NotPositiveDefiniteError,
  ConvergenceError,
  AccuracyError,
};

/** The routine's own first finding, or else that of a call inside it. */
export function firstFinding({ findings, origin }: Report): Finding | undefined {
  return findings[0] ?? origin?.finding;
}

/** What the option `info` is told. The third and fourth operands have -3 and -4. */
export enum Failure {
  NonFiniteB = -2,
  NonFiniteA = -1,
  Singular = 1,
  Indefinite,
  Overflow,
  NoConvergence,
  NotHermitian,
  Inaccurate,
  NoSolution,
}

/** Undefined for an error that is no fault of the problem's, such as a lack of memory. */
export function failureOf(error: unknown, names: readonly string[]): Failure | undefined {
  if (error instanceof NonFiniteError) {
    if (error.when === 'exit' || error.report.findings.length === 0) return Failure.Overflow;
    return Failure.NonFiniteA - Math.max(0, names.indexOf(error.argument));
  }
  if (error instanceof SingularMatrixError) return Failure.Singular;
  if (error instanceof NotPositiveDefiniteError) return Failure.Indefinite;
  if (error instanceof ConvergenceError) return Failure.NoConvergence;
  if (error instanceof AccuracyError) return Failure.Inaccurate;
  if (error instanceof LinalgError) return Failure.NoSolution;
  return error instanceof AsymmetryError ? Failure.NotHermitian : undefined;
}
