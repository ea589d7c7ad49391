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
export interface Packed<
  Data extends FloatArray = FloatArray,
  IsComplex extends boolean = boolean,
> extends Required<Strided> {
  data: Data;
  complex: IsComplex;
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

export type Width = 'single' | 'double';
/** What the option `precision` may be. */
export type Asked = Width | undefined;

/** Only what is all in Float32Arrays is single. `Depth` ends the descent into a recursive type. */
type WidthOf<T, Depth = 0> = T extends Float32Array
  ? 'single'
  : T extends NumericArray | number | ComplexNumber | MlMatrix | MathjsMatrix
    ? 'double'
    : T extends { data: infer Data }
      ? Data extends Float32Array
        ? 'single'
        : 'double'
      : [T, Depth] extends [readonly (infer Part)[], infer Level extends 0 | 1 | 2 | 3]
        ? WidthOf<Part, [1, 2, 3, 4][Level]>
        : Width;

type Wider<X, Y> = X extends 'double' ? X : Y;
type ArrayOf<W> = W extends 'single' ? Float32Array : Float64Array;

/** The array that holds a result, given the option `precision` and the operands. */
export type DataOf<P, A, B = A> = ArrayOf<P extends Width ? P : Wider<WidthOf<A>, WidthOf<B>>>;

/** The same for a union of operands, of which any double one decides. */
export type DataOfAll<P, Operands> = ArrayOf<
  P extends Width ? P : true extends IsDouble<Operands> ? 'double' : WidthOf<Operands>
>;

type IsDouble<T> = T extends unknown ? ([WidthOf<T>] extends ['double'] ? true : false) : never;

type PackedOf<Entry, Data extends FloatArray> = Packed<Data, Entry extends number ? false : true>;

/** A matrix of the plain kind that corresponds to `T`. */
export type MatrixLike<T, Entry = ScalarOf<T>, Data extends FloatArray = FloatArray> = T extends
  Strided | NumericArray
  ? PackedOf<Entry, Data>
  : Entry[][];

/** A vector of the plain kind that corresponds to `T`. */
export type VectorLike<
  T,
  Entry = ScalarOf<T>,
  Data extends FloatArray = FloatArray,
> = T extends Strided
  ? PackedOf<Entry, Data>
  : T extends NumericArray
    ? Entry extends number
      ? Data
      : Packed<Data, true>
    : Entry[];

/** A matrix if `T` is one, and a vector if it is one. */
export type SameKind<
  T,
  Entry = ScalarOf<T>,
  Data extends FloatArray = FloatArray,
> = T extends Vector
  ? VectorLike<T, Entry, Data>
  : T extends MathjsMatrix
    ? Entry[] | Entry[][]
    : MatrixLike<T, Entry, Data>;

type ItemOf<T> = T extends NestedStack ? ItemOf<T[number]> : T;

/** `ScalarOf` for operands among which are stacks. */
export type EntryOf<T> = ScalarOf<ItemOf<T>>;

type Nesting<T, Item> = T extends readonly NestedStack[] ? Nesting<T[number], Item>[] : Item[];

type EntryIn<Item> = Item extends (infer Part)[] ? EntryIn<Part> : Item;

/** An `Item` for each problem of the stacks among `Operands`, in the kind that `Last` has. */
export type StackOf<Last, Operands, Item, Data extends FloatArray = FloatArray> = Last extends
  Strided | NumericArray
  ? [Item] extends [unknown[][]]
    ? PackedOf<EntryIn<Item>, Data> & { shape: StackShape }
    : PackedOf<EntryIn<Item>, Data>
  : Nesting<Extract<Operands, Stack>, Item>;
