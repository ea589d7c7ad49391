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

/** A row-major matrix, or a vector, that has `data` to itself. */
export interface Packed extends Required<Strided> {
  data: FloatArray;
  shape: number[];
  stride: number[];
}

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

type StackShape = [number, number, number, ...number[]];
type NestedStack = readonly (readonly Vector[])[] | readonly NestedStack[];

/** Matrices of one shape, indexed by the leading dimensions. */
export type Stack = NestedStack | (Strided & { shape: Readonly<StackShape> });

type RealLine = readonly number[] | NumericArray;
type Real = RealLine | readonly RealLine[] | MlMatrix | (Strided & { complex?: false });
type SurelyComplex = readonly ComplexNumber[] | readonly (readonly ComplexNumber[])[];

/** The type of a scalar that is computed from operands of type `T`. */
export type ScalarOf<T> = [T] extends [Real]
  ? number
  : [Extract<T, SurelyComplex | { complex: true }>] extends [never]
    ? number | ComplexNumber
    : ComplexNumber;

/** A matrix of the plain kind that corresponds to `T`. */
export type MatrixLike<T, Entry = ScalarOf<T>> = T extends Strided ? Packed : Entry[][];

/** A vector of the plain kind that corresponds to `T`. */
export type VectorLike<T, Entry = ScalarOf<T>> = T extends Strided
  ? Packed
  : T extends NumericArray
    ? Entry extends number
      ? FloatArray
      : Packed
    : Entry[];

/** A matrix if `T` is one, and a vector if it is one. */
export type SameKind<T, Entry = ScalarOf<T>> = T extends Vector
  ? VectorLike<T, Entry>
  : T extends MathjsMatrix
    ? Entry[] | Entry[][]
    : MatrixLike<T, Entry>;

type ItemOf<T> = T extends NestedStack ? ItemOf<T[number]> : T;

/** `ScalarOf` for operands among which are stacks. */
export type EntryOf<T> = ScalarOf<ItemOf<T>>;

type Nesting<T, Item> = T extends readonly NestedStack[] ? Nesting<T[number], Item>[] : Item[];

/** An `Item` for each problem of the stacks among `Operands`, in the kind that `Last` has. */
export type StackOf<Last, Operands, Item> = Last extends Strided | NumericArray
  ? Item extends unknown[][]
    ? Packed & { shape: StackShape }
    : Packed
  : Nesting<Extract<Operands, Stack>, Item>;
