import { arrayTypeName } from '../../blas/validate';
import { Context } from '../../checking/context';
import { isCount, isLine, show } from '../../matrix/operand';
import type { ComplexNumber } from '../../matrix/types';

export interface Options {
  /**
   * `true`, the default, throws for an Inf or NaN in the input or the result. `'deep'` also watches
   * every inner LAPACK call, to find where one arose. `false` lets them through to the result.
   */
  check?: boolean | 'deep';
  /** Receives reports and warnings. By default, the ambient one. */
  context?: Context;
  /** Names this call in its reports and errors, after the labels of the contexts around it. */
  label?: string;
  /** By default single if every operand is in Float32Arrays, and otherwise double. */
  precision?: 'single' | 'double';
  /** Lets `a` be destroyed, which spares a copy if it is a column-major typed array. */
  overwrite?: boolean;
}

export interface VerifyOptions {
  /**
   * Tests the answer against the operands, and throws an `AccuracyError` if its backward error is
   * more than rounding explains. By default, as the context says.
   */
  verify?: boolean;
}

export interface StackOptions {
  /**
   * With an entry for each item of a stack. No item's failure is then thrown: its entry is not 0,
   * and its results are NaN.
   */
  info?: Int32Array;
}

export interface ConditionOptions extends Options {
  /** What to do when the result may have no correct digit: `'warn'`, the default, `'throw'` or `'ignore'`. */
  illConditioned?: 'warn' | 'throw' | 'ignore';
}

export interface HermitianOptions extends Options, VerifyOptions {
  /** Reads only the `'lower'` or the `'upper'` half of a matrix that is taken to be Hermitian. */
  triangle?: 'lower' | 'upper';
}

export interface SolveOptions extends ConditionOptions, HermitianOptions {
  /** Factors by Cholesky, which takes half the work. */
  positiveDefinite?: boolean;
}

export interface RankOptions extends Options {
  /** Singular values up to this times the largest count as zero. By default max(m, n) × ε. */
  rcond?: number;
}

export interface FullOptions extends Options, VerifyOptions {
  /** Gives square unitary factors, not just their first min(m, n) vectors. */
  full?: boolean;
}

export interface VectorsOptions extends Options, VerifyOptions {
  /** `false` computes only the values, which is several times faster. */
  vectors?: boolean;
}

export interface LeastSquaresOptions extends RankOptions, ConditionOptions, VerifyOptions {}

export interface QrOptions extends FullOptions, RankOptions {
  /**
   * Takes the columns in an order that reveals the rank, and also gives `rank` and `permutation`:
   * column j of Q R is column `permutation[j]` of A.
   */
  pivoting?: boolean;
}

export interface SelectionOptions {
  /** `[first, last]` gives only those eigenvalues, both included, counting from 0 in ascending order. */
  indices?: readonly [first: number, last: number] | readonly number[];
  /** `[low, high]` gives only the eigenvalues λ with low < λ ≤ high. It takes no stack. */
  interval?: readonly [low: number, high: number] | readonly number[];
}

export interface SubsetOptions extends SelectionOptions, HermitianOptions {}

export interface PencilOptions<B> {
  /** Solves A v = λ B v. */
  b?: B;
}

export interface TriangularOptions extends ConditionOptions, VerifyOptions {
  /** The half that is read: `'upper'`, the default, or `'lower'`. */
  triangle?: 'lower' | 'upper';
  /** Solves Aᵀ x = b, or with `'conjugate'` Aᴴ x = b. */
  transpose?: boolean | 'conjugate';
  /** Takes the diagonal for ones, and does not read it. */
  unitDiagonal?: boolean;
}

export interface BandOptions extends ConditionOptions, VerifyOptions {
  /** How many diagonals lie below the main one. Either count may be left out. */
  lower?: number;
  /** How many diagonals lie above the main one. */
  upper?: number;
  /** Solves by Cholesky. `bands` then holds one half: the lower with `lower`, the upper with `upper`. */
  positiveDefinite?: boolean;
}

export interface SvdOptions extends FullOptions, VectorsOptions {
  /** Only so many of the largest singular values, and their vectors. */
  count?: number;
}

export interface EigOptions extends VectorsOptions {
  /** Also gives `leftVectors`, whose columns y have yᴴ A = λ yᴴ, or λ yᴴ B. */
  left?: boolean;
}

/** The half plane, or the side of the unit circle. Its boundary belongs to neither. */
export type Sort = 'left' | 'right' | 'inside' | 'outside';

export interface SortOptions extends Options, VerifyOptions {
  /**
   * Puts first the eigenvalues `'left'` or `'right'` of the imaginary axis, or `'inside'` or
   * `'outside'` the unit circle, and gives their `count`. One on the boundary is on neither side.
   */
  sort?: Sort;
}

export interface PrincipalOptions extends ConditionOptions, VerifyOptions {
  /** Gives a complex result for a real matrix, which may then have negative eigenvalues. */
  complex?: boolean;
}

export interface EquationOptions extends ConditionOptions, VerifyOptions {
  /** Solves the equation of a system in discrete time. */
  discrete?: boolean;
}

export interface ProductOptions extends Options, VerifyOptions {
  /** Multiplies by Aᵀ in the place of A, or with `'conjugate'` by Aᴴ. */
  transposeA?: boolean | 'conjugate';
  /** Multiplies by Bᵀ in the place of B, or with `'conjugate'` by Bᴴ. */
  transposeB?: boolean | 'conjugate';
}

/** As the arguments of `Array.prototype.slice`: from 0, without the end, and if negative from the end. */
export type Ends = readonly [start?: number, end?: number] | readonly number[];

export interface TransposeOptions extends Options {
  /** Gives Aᴴ. */
  conjugate?: boolean;
}

export interface AddOptions extends Options {
  /** What B is multiplied by: a number or `{ re, im }`. By default 1. */
  scale?: number | ComplexNumber;
}

/** The numbers are 1, 2 and Infinity. */
export type NormOrder = number | 'fro' | 'max' | 'nuclear';

export interface AnyOptions
  extends
    SolveOptions,
    QrOptions,
    SubsetOptions,
    TriangularOptions,
    BandOptions,
    TransposeOptions,
    AddOptions,
    SvdOptions,
    EigOptions,
    SortOptions,
    PrincipalOptions,
    EquationOptions,
    ProductOptions,
    StackOptions {
  /** The matrix goes on as an operand, so a copy of the options says only that there is one. */
  b?: unknown;
  order?: NormOrder;
  k?: number;
  alpha?: number | ComplexNumber;
  rows?: Ends;
  columns?: Ends;
  /** How many blocks each row of blocks has. */
  layout?: readonly number[];
  signal?: AbortSignal;
}

export type OptionName = keyof AnyOptions;

interface Rule {
  wanted: string;
  accepts(value: unknown): boolean;
}

function oneOf(...choices: unknown[]): Rule {
  return {
    wanted: `one of ${choices.map(show).join(', ')}`,
    accepts: (value) => choices.includes(value),
  };
}

const SWITCH = oneOf(true, false);

const COUNT = { wanted: 'a count', accepts: isCount };

function ascendingPair(wanted: string, accepts: Rule['accepts']): Rule {
  return {
    wanted,
    accepts: (pair) =>
      Array.isArray(pair) && pair.length === 2 && pair.every(accepts) && pair[0] <= pair[1],
  };
}

function isFiniteScalar(value: unknown): boolean {
  const { re, im } = typeof value === 'object' ? (value as ComplexNumber) : { re: value, im: 0 };
  return Number.isFinite(re) && Number.isFinite(im);
}

const SCALAR: Rule = {
  wanted: 'a finite number or { re, im }',
  accepts: (value) => value !== null && isFiniteScalar(value),
};

const TURN = oneOf(true, false, 'conjugate');

const isEnd = (end: unknown) =>
  end === undefined || (typeof end === 'number' && Math.trunc(end) === end);

const ENDS: Rule = {
  wanted: '[start, end], each an integer or left out',
  accepts: (ends) => Array.isArray(ends) && ends.length <= 2 && ends.every(isEnd),
};

const RULES: Record<OptionName, Rule> = {
  check: oneOf(true, false, 'deep'),
  context: { wanted: 'a context from createContext', accepts: (value) => value instanceof Context },
  label: { wanted: 'a string', accepts: (value) => typeof value === 'string' },
  precision: oneOf('single', 'double'),
  overwrite: SWITCH,
  verify: SWITCH,
  illConditioned: oneOf('warn', 'throw', 'ignore'),
  triangle: oneOf('lower', 'upper'),
  positiveDefinite: SWITCH,
  rcond: {
    wanted: 'a number from 0 to below 1',
    accepts: (value) => typeof value === 'number' && value >= 0 && value < 1,
  },
  full: SWITCH,
  vectors: SWITCH,
  pivoting: SWITCH,
  b: { wanted: 'a matrix', accepts: () => true },
  indices: ascendingPair('[first, last], counted from 0, with first ≤ last', isCount),
  interval: ascendingPair('[low, high], with low ≤ high', (value) => typeof value === 'number'),
  transpose: TURN,
  transposeA: TURN,
  transposeB: TURN,
  unitDiagonal: SWITCH,
  lower: COUNT,
  upper: COUNT,
  conjugate: SWITCH,
  scale: SCALAR,
  alpha: SCALAR,
  count: COUNT,
  left: SWITCH,
  sort: oneOf('left', 'right', 'inside', 'outside'),
  complex: SWITCH,
  discrete: SWITCH,
  k: { wanted: 'an integer', accepts: Number.isSafeInteger },
  rows: ENDS,
  columns: ENDS,
  layout: { wanted: 'a list', accepts: Array.isArray },
  info: { wanted: 'an Int32Array', accepts: (value) => arrayTypeName(value) === 'Int32Array' },
  order: oneOf(1, 2, Infinity, 'fro', 'max', 'nuclear'),
  signal: { wanted: 'an AbortSignal', accepts: (value) => value instanceof AbortSignal },
};

const COMMON: readonly string[] = ['check', 'context', 'label', 'precision', 'overwrite'];

/** These are arguments to the caller. The last two cannot be left out. */
const POSITIONAL: readonly string[] = ['order', 'rows', 'columns', 'layout', 'k', 'alpha'];
const isRequired = (name: string) => POSITIONAL.indexOf(name) > POSITIONAL.indexOf('layout');

/**
 * A checked copy, in which no getter can run. An unknown name is refused: a misspelt option would
 * otherwise be a silent change of meaning.
 */
export function readOptions(
  caller: string,
  given: unknown,
  own: readonly OptionName[],
): AnyOptions {
  if (typeof given !== 'object' || given === null) {
    throw new TypeError(`${caller}: options must be an object, not ${show(given)}`);
  }
  for (const key in given) {
    const name = key as OptionName;
    if (COMMON.includes(name) || own.includes(name) || (given as AnyOptions)[name] === undefined)
      continue;
    if (name === 'verify' && (given as AnyOptions).verify === false) continue;
    if (name === 'verify') refuseToVerify(caller);
    if (looksLikeMatrix(given)) refuseMatrix(caller, own);
    const known = [...own.filter((other) => !POSITIONAL.includes(other)), ...COMMON].join(', ');
    throw new TypeError(`${caller}: there is no option ${show(name)}; there are ${known}`);
  }
  const options = copyOf(given);
  for (const key in given) {
    const name = key as OptionName;
    const value = options[name];
    if (
      (value !== undefined || (isRequired(name) && own.includes(name))) &&
      !RULES[name].accepts(value)
    ) {
      throw new RangeError(`${caller}: ${name} must be ${RULES[name].wanted}, not ${show(value)}`);
    }
  }
  if (options.triangle && own.includes('positiveDefinite') && !options.positiveDefinite) {
    throw new RangeError(`${caller}: triangle needs positiveDefinite`);
  }
  if (options.full && options.count !== undefined) {
    throw new RangeError(`${caller}: give count or full, not both`);
  }
  if (options.indices && options.interval) {
    throw new RangeError(`${caller}: give indices or interval, not both`);
  }
  if (options.rcond !== undefined && own.includes('pivoting') && !options.pivoting) {
    throw new RangeError(`${caller}: rcond needs pivoting`);
  }
  return options;
}

export function refuseToVerify(caller: string, when = ''): never {
  throw new TypeError(
    `${caller}: there is no option 'verify'${when}, since no quick test could vouch for the result`,
  );
}

const looksLikeMatrix = (value: object) =>
  isLine(value) || '0' in value || 'shape' in value || 'to2DArray' in value || 'isMatrix' in value;

function refuseMatrix(caller: string, own: readonly OptionName[]): never {
  const hint = own.includes('b') ? `; for A v = λ B v, write ${caller}(a, { b })` : '';
  throw new TypeError(`${caller}: a matrix or vector was given where the options belong${hint}`);
}

const pair = <Pair extends Ends>(value?: Pair) =>
  isLine(value) ? (Array.prototype.slice.call(value, 0, 3) as unknown as Pair) : value;

const scalar = (value?: number | ComplexNumber) =>
  typeof value === 'object' && value ? { re: value.re, im: value.im } : value;

/** Every copy has every member, in one order, which keeps the code that reads them quick. */
function copyOf(given: AnyOptions): AnyOptions {
  const { check, context, precision, overwrite, illConditioned, triangle, positiveDefinite } =
    given;
  const { rcond, full, vectors, info, order, signal, pivoting, b, indices, interval } = given;
  const { transpose, unitDiagonal, lower, upper, conjugate, scale, verify, label } = given;
  const { transposeA, transposeB, count, left, sort, complex, discrete, k, layout } = given;
  // prettier-ignore
  return {
    check, context, precision, overwrite, illConditioned, triangle, positiveDefinite,
    rcond, full, vectors, info, order, signal, pivoting,
    transpose, unitDiagonal, lower, upper, conjugate, verify, label,
    transposeA, transposeB, count, left, complex, discrete, k, layout,
    // An empty array has no options, although it inherits a method of this name.
    sort: typeof sort === 'function' && !Object.hasOwn(given, 'sort') ? undefined : sort,
    b: b === undefined ? b : true,
    indices: pair(indices),
    interval: pair(interval),
    rows: pair(given.rows),
    columns: pair(given.columns),
    scale: scalar(scale),
    alpha: scalar(given.alpha),
  } satisfies Record<OptionName, unknown>;
}

export const NO_OPTIONS: AnyOptions = copyOf({});
