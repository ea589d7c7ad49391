// How an operation takes stacks.
import { isComplex, type Precision } from '../../catalog/precision';
import type { AnyOptions } from './options';
import type { Settings } from './settings';

/** One problem: A is m × n, and B has k columns. */
export interface Problem {
  precision: Precision;
  m: number;
  n: number;
  k: number;
  rowsOfB: number;
  aIsVector: boolean;
  bIsVector: boolean;
}

export interface ResultForm {
  /** The member of the result that holds it, unless it is the whole result. */
  name?: string;
  /** For one problem. A number has no dimensions. */
  shape: number[];
  /** By default, as the operands are. */
  complex?: boolean;
}

/** The functions of native/kernels/everyday/lanes.h, which explains their jobs and thresholds. */
export enum Lane {
  None,
  Solve,
  Det,
  Slogdet,
  Cholesky,
  Qr,
  Eigh,
  Svd,
  Matmul,
  Pinv,
  Lstsq,
  Norm,
}

export type LaneCall = [function: Lane, job?: string, threshold?: number];

export interface StackForm {
  /** In the order of the lanes' results, with gaps for what the options leave out. */
  results(problem: Problem, options: AnyOptions): (ResultForm | undefined)[];
  /** Whether its `compute` can be recorded as a plan. If not, the items go through it one by one. */
  readonly planned?: true;
  /** What is tried before the plan's steps. */
  lanes?(problem: Problem, options: AnyOptions, settings: Settings): LaneCall;
  /** Whether a vendor that is named is still left out. */
  readonly alwaysOurs?: true;
}

export const isComplexResult = (form: ResultForm, { precision }: Problem): boolean =>
  form.complex ?? isComplex(precision);

/** How many entries of an array it takes. */
export function lengthOfResult(form: ResultForm, problem: Problem): number {
  return form.shape.reduce((length, size) => length * size, isComplexResult(form, problem) ? 2 : 1);
}

/** The part of what `compute` gives that a form describes. */
export function memberOf(result: unknown, { name }: ResultForm): unknown {
  return name === undefined ? result : (result as Record<string, unknown>)[name];
}
