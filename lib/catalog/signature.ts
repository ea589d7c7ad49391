// What the build makes of a catalog entry: see docs/catalog.md.
import type { Precision } from './precision';
import type { Regions } from './regions';

/**
 * The arguments that a caller passes, by `index`, as formulas see them: letters in upper case,
 * integer and letter outputs by their value, and other arrays as they are.
 */
export type Values = readonly unknown[];

export type Formula<Result> = (values: Values) => Result;

/** T is the routine's element type, R and C its real and complex types, S the single form of T. */
export type ElementType = 'T' | 'R' | 'C' | 'S' | 'int' | 'bool' | 'letter';

interface Common {
  readonly name: string;
  /** Netlib's position, from 1. */
  readonly position: number;
}

/**
 * When the problem is scaled by 2^A and 2^B: the power of two that each part of an argument takes.
 * A part with no regions is all that is read, or defined.
 */
export type Powers = (values: Values, A: number, B: number) => [power: number, on?: Regions][];

interface Passed extends Common {
  /** The position among the arguments that a JavaScript caller passes, from 0. */
  readonly index: number;
  /** Whether the routine references the argument. */
  readonly used: Formula<boolean>;
  readonly scales?: { readonly entry: Powers; readonly exit: Powers };
}

export interface ScalarArgument extends Passed {
  readonly kind: 'scalar';
  readonly type: ElementType;
  /** The legal letters of an option. */
  readonly letters?: string;
  /** The least legal value of a leading dimension. */
  readonly least?: Formula<number>;
}

export interface ArrayArgument extends Passed {
  readonly kind: 'array';
  readonly type: ElementType;
  readonly intent: 'in' | 'out' | 'inout';
  /** 0 for a scalar output, 1 for a vector, 2 for a matrix. */
  readonly rank: 0 | 1 | 2;
  readonly rows: Formula<number>;
  readonly cols: Formula<number>;
  /** The index of a matrix's leading dimension, else -1. */
  readonly ld: number;
  readonly reads: Formula<Regions>;
  readonly defines: (values: Values, info: number) => Regions;
  readonly valid?: Formula<boolean>;
  /** How many elements the routine may write, where that is more than a caller must pass. */
  readonly room?: Formula<number>;
  readonly letters?: string;
  readonly divisor?: true;
  readonly columns?: true;
  readonly finite?: true;
  readonly shrinks?: true;
}

export interface SelectArgument extends Passed {
  readonly kind: 'select';
  readonly parameters: readonly ElementType[];
}

export interface WorkArgument extends Common {
  readonly kind: 'work';
  readonly type: ElementType;
  readonly least: Formula<number>;
  /** The position of the `query` that holds its length, else 0. */
  readonly query: number;
}

/** An integer that the caller does not pass: a `query`, a `length`, or INFO. */
export interface HiddenArgument extends Common {
  readonly kind: 'query' | 'length' | 'info';
  /** The least length, the length, or the largest legacy INFO. */
  readonly value: Formula<number>;
}

export type PassedArgument = ScalarArgument | ArrayArgument | SelectArgument;
export type Argument = PassedArgument | WorkArgument | HiddenArgument;

export interface CallSite {
  /** The callee without its precision letter. */
  readonly callee: string;
  /** What it is called on, where one callee has several sites. */
  readonly part?: string;
}

/** A kind of call that vendors get wrong: see lapack/choice.ts. */
export type Distrust =
  | 'always'
  | 'exceptional'
  | 'graded'
  | 'gradedOnMkl'
  | 'orderTwo'
  | 'selects'
  | 'splits'
  | 'unevenBalancing';

/** What mends a vendor's fault: see lapack/guarded-vendor.ts. */
export type Repair =
  | 'avoidJoiningZeros'
  | 'avoidTransposedR'
  | 'clearFailures'
  | 'distrustTriangle'
  | 'dropSignsOfZeros'
  | 'factoringFirst'
  | 'inDocumentedFactors'
  | 'mendingVectors'
  | 'narrowBand'
  | 'reducingSafely'
  | 'selectingSafely'
  | 'transposingLowerBands';

/** A family's real or complex form. */
export interface Signature {
  /** The name without its precision letter. */
  readonly family: string;
  /** For the second of a pair such as orgqr/ungqr, the first; otherwise `family`. */
  readonly realFamily: string;
  readonly args: readonly Argument[];
  /** The position of the first illegal argument, else 0. */
  readonly firstIllegal: Formula<number>;
  readonly empty: Formula<boolean>;
  /** What a positive legacy INFO says. */
  readonly meaning?: string;
  readonly sites: readonly CallSite[];
  readonly hermitian?: true;
  /** Some size or region depends on more than the letters and integers that go in. */
  readonly shapeless?: true;
  readonly illPosed?: true;
  readonly even?: true;
  readonly opaque?: true;
  readonly internal?: true;
  readonly returns?: ElementType;
  readonly ours?: 'always' | 'by-default' | 'in-reserve';
  readonly distrust: readonly Distrust[];
  readonly vendorOnly?: Formula<boolean>;
  readonly solved?: Formula<boolean>;
  /** From the innermost out. */
  readonly repairs: readonly Repair[];
  readonly takesHuge?: true;
  readonly unplanned?: true;
}

/** The routines of one catalog file, by name. A signature is made when it is first needed. */
export type Topic = Readonly<Record<string, readonly [Precision, () => Signature]>>;
