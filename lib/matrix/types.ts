import type { FloatArray } from '../catalog/precision';

/** An entry of a nested array. Unlike a pair, it cannot be mistaken for a row. */
export interface ComplexNumber {
  re: number;
  im: number;
}

export type NumericArray =
  | FloatArray
  | Int8Array
  | Int16Array
  | Int32Array
  | Uint8Array
  | Uint8ClampedArray
  | Uint16Array
  | Uint32Array;

/** A matrix or a vector in a flat array, as in scijs ndarray. */
export interface Strided {
  data: NumericArray | readonly number[];
  shape: readonly number[];
  /** In elements, one for each dimension. Row-major by default. */
  stride?: readonly number[];
  offset?: number;
  /** Whether each element is two entries of `data`: re, then im. */
  complex?: boolean;
}

/**
 * Sizes whose count the compiler remembers. The member is never there. As a method, it lets a known
 * rank and an unknown one stand for each other.
 */
export type Shape<Rank extends number = number> = number[] & Ranked<Rank>;

export interface Ranked<Rank> {
  '~rank'?(rank: Rank): void;
}

/** A row-major matrix, or a vector, that has `data` to itself. */
export interface Packed<
  Data extends FloatArray = FloatArray,
  IsComplex extends boolean = boolean,
  Rank extends number = number,
> extends Required<Strided> {
  data: Data;
  complex: IsComplex;
  shape: Shape<Rank>;
  stride: number[];
}

/** An array of scijs's or stdlib's, whose own types allow more kinds of `data` than we can read. */
export type NdArray = { data: unknown; shape: ArrayLike<number>; offset: number } & (
  { stride: readonly number[]; dimension: number } | { strides: ArrayLike<number>; ndims: number }
);

/** As much of ml-matrix's interface as identifies it. */
export interface MlMatrix {
  readonly rows: number;
  readonly columns: number;
  to2DArray(): number[][];
}

/** As much of a mathjs matrix's interface as identifies it. */
export interface MathjsMatrix {
  size(): number[];
  toArray(): unknown[];
}

export type Vector = readonly (number | ComplexNumber)[] | NumericArray;

export type Matrix = readonly Vector[] | Strided | MlMatrix | MathjsMatrix;
export type MatrixOrVector = Matrix | Vector;

export type StackShape = [number, number, number, ...number[]];
export type NestedStack = readonly (readonly Vector[])[] | readonly NestedStack[];

/** Matrices of one shape, indexed by the leading dimensions. */
export type Stack = NestedStack | (Strided & { shape: Readonly<StackShape> });

type Flat<Rank> = Omit<Strided, 'shape'> & { shape: readonly number[] & Ranked<Rank> };
export type RealLine = readonly number[] | NumericArray;

/** A real vector of any kind. What is computed from it is typed as real, and as a vector. */
export type RealVector = RealLine | (Flat<1> & { complex?: false });
/** A real matrix of any kind. What is computed from it is typed as real. */
export type RealMatrix = readonly RealLine[] | (Flat<2> & { complex?: false }) | MlMatrix;
/** A complex vector of any kind. */
export type ComplexVector = readonly ComplexNumber[] | (Flat<1> & { complex: true });
/** A complex matrix of any kind. */
export type ComplexMatrix = readonly (readonly ComplexNumber[])[] | (Flat<2> & { complex: true });
