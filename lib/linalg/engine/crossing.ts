// Hands the problems of a stack to the kernels, all in one call; native/consistent/stacks.cc is the
// other side. They solve those that are ordinary, and give a verdict on each.
import { BLOCKS, cross, frame, nativeRoutine, passArray } from '../../blas/native';
import type { NativeRoutine, View } from '../../blas/native';
import { isComplex, PRECISIONS, type Precision } from '../../catalog/precision';
import type { AnyOptions } from './options';
import type { Settings } from './settings';

export enum Verdict {
  Done,
  /** Too large, too small or too doubtful for anything but the operation's own `compute`. */
  Undecided,
  NonFiniteA,
  NonFiniteB,
  Singular,
  Indefinite,
}

/** One problem: A is m × n, and B has k columns. */
export interface Problem {
  precision: Precision;
  m: number;
  n: number;
  k: number;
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

/** How the kernels do an operation. native/kernels/stack/functions.h explains the jobs. */
export interface Kernel {
  /** Without them, each item goes through the operation's `compute`. */
  readonly routines?: Record<Precision, NativeRoutine>;
  /** Whether a vendor that is named is still left out. */
  readonly alwaysOurs?: true;
  /** Whether its result `rank` is to be judged, as `compute` would do. */
  readonly givesRank?: true;
  /** In the kernel's order, with gaps for what the options leave out. */
  results(problem: Problem, options: AnyOptions): (ResultForm | undefined)[];
  job?(options: AnyOptions): string;
  threshold?(problem: Problem, options: AnyOptions, settings: Settings): number;
}

const PARAMETERS =
  'count m n k job triangle threshold a aCount b bCount picks verdicts first second third fourth';

export const Position = { a: 8, b: 10, picks: 12, verdicts: 13, results: 14 } as const;

export function kernel(name: string, form: Omit<Kernel, 'routines'>): Kernel {
  const [s, d, c, z] = PRECISIONS.map((p) => nativeRoutine(`${p}${name}_stack`, PARAMETERS));
  const { alwaysOurs, givesRank, results, job, threshold } = form;
  return { routines: { s, d, c, z }, alwaysOurs, givesRank, results, job, threshold };
}

/** For an operation that takes stacks, though the kernels have no form of it. */
export const oneByOne = (results: Kernel['results']): Kernel => ({ results });

export const isComplexResult = (form: ResultForm, { precision }: Problem): boolean =>
  form.complex ?? isComplex(precision);

/** How many entries of an array it takes. */
export function lengthOfResult(form: ResultForm, problem: Problem): number {
  const { shape } = form;
  let length = isComplexResult(form, problem) ? 2 : 1;
  for (let d = 0; d < shape.length; d++) length *= shape[d];
  return length;
}

export function passAt(
  routine: NativeRoutine,
  ordinal: number,
  position: number,
  view: View,
  byteOffset = 0,
): void {
  frame[2 * position] = byteOffset;
  passArray(routine, ordinal, position, view);
}

const [BOTH, LOWER, UPPER, GENERAL] = [...'BLUG'].map((letter) => letter.charCodeAt(0));

/**
 * Follows the passing of so many `arrays`, and returns how many problems are not done. The options
 * must be plain data, since no code of the user's may run here.
 */
export function crossWithStack(
  routine: NativeRoutine,
  form: Kernel,
  problem: Problem,
  options: AnyOptions,
  settings: Settings,
  arrays: number,
  count = 1,
  aCount = 1,
  bCount = 1,
): number {
  const { triangle } = options;
  frame[2] = count;
  frame[4] = problem.m;
  frame[6] = problem.n;
  frame[8] = problem.k;
  frame[10] = form.job ? form.job(options).charCodeAt(0) : GENERAL;
  frame[12] = triangle === undefined ? BOTH : triangle === 'lower' ? LOWER : UPPER;
  frame[14] = form.threshold ? form.threshold(problem, options, settings) : 0;
  frame[2 * (Position.a + 1)] = aCount;
  frame[2 * (Position.b + 1)] = bCount;
  return cross(routine, BLOCKS, arrays);
}
