// The type of a result, given the types of the operands: real or complex, single or double, nested or
// flat, one or a stack.
import type { FloatArray } from '../catalog/precision';
import type { ComplexNumber, MathjsMatrix, MlMatrix, NdArray, NestedStack } from './types';
import type { NumericArray, Packed, RealLine, StackShape, Strided, Vector } from './types';

type IsAny<T> = 0 extends 1 & T ? true : false;

/** The matrices of a nested stack. `Depth` ends the descent into a recursive type. */
type ItemOf<T, Depth = 0> = T extends NestedStack
  ? Depth extends 0 | 1 | 2 | 3
    ? ItemOf<T[number], Deeper<Depth>>
    : readonly Vector[]
  : T;

type Deeper<Depth extends 0 | 1 | 2 | 3> = [1, 2, 3, 4][Depth];

type Real = RealLine | readonly RealLine[] | MlMatrix | ((Strided | NdArray) & { complex?: false });
type Complex = readonly ComplexNumber[] | readonly (readonly ComplexNumber[])[] | { complex: true };

type IsComplex<T> = [ItemOf<T>] extends [Complex] ? true : false;

/** A scalar that is computed from these operands. One that is surely complex decides. */
export type ScalarOf<A, B = A, C = A, D = A> = [ItemOf<A | B | C | D>] extends [Real]
  ? number
  : true extends IsComplex<A> | IsComplex<B> | IsComplex<C> | IsComplex<D>
    ? ComplexNumber
    : number | ComplexNumber;

/** The same for operands that are known only as a union. */
export type ScalarOfAll<Operands> = [Extract<Operands, Complex>] extends [never]
  ? ScalarOf<Operands>
  : ComplexNumber;

export type Width = 'single' | 'double';
/** What the option `precision` may be. */
export type Asked = Width | undefined;

/** Only what is all in Float32Arrays is single. */
type WidthOf<T, Depth = 0> = T extends Float32Array
  ? 'single'
  : T extends NumericArray | number | ComplexNumber | MlMatrix | MathjsMatrix
    ? 'double'
    : T extends { data: infer Data }
      ? Data extends Float32Array
        ? 'single'
        : 'double'
      : [T, Depth] extends [readonly (infer Part)[], infer Level extends 0 | 1 | 2 | 3]
        ? WidthOf<Part, Deeper<Level>>
        : Width;

type Wider<X, Y> = X extends 'double' ? X : Y;

/** Where the last operand is known to lie in an ArrayBuffer, so is the result, which can then replace it. */
type Following<Last, Data extends FloatArray> = [Last] extends [
  { buffer: ArrayBuffer } | { data: { buffer: ArrayBuffer } },
]
  ? IsAny<Last> extends true
    ? Data
    : Extract<ReturnType<Data['slice']>, FloatArray>
  : Data;

type ArrayOf<W, Last> = W extends 'single'
  ? Following<Last, Float32Array>
  : Following<Last, Float64Array>;

/** The array that holds a result, given the option `precision` and the operands. */
export type DataOf<P, A, B = A, Last = B> = ArrayOf<
  P extends Width ? P : Wider<WidthOf<A>, WidthOf<B>>,
  Last
>;

/** The same for a union of operands, of which any double one decides. */
export type DataOfAll<P, Operands, Last> = ArrayOf<
  P extends Width ? P : true extends IsDouble<Operands> ? 'double' : WidthOf<Operands>,
  Last
>;

type IsDouble<T> = T extends unknown ? ([WidthOf<T>] extends ['double'] ? true : false) : never;

/** 1 for a vector, 2 for a matrix, and `number` if the type does not tell. */
export type RankOf<T> = T extends Vector
  ? 1
  : T extends { shape: infer Sizes }
    ? RankOfShape<Sizes>
    : T extends MathjsMatrix
      ? number
      : 2;

type RankOfShape<Sizes> =
  IsAny<Sizes> extends true
    ? number
    : Sizes extends { length: infer Length extends 1 | 2 }
      ? Length
      : Required<Sizes> extends { '~rank'(rank: infer Rank extends number): void }
        ? Rank
        : number;

export type IfVector<T, Yes, No> = T extends unknown ? (RankOf<T> extends 1 ? Yes : No) : never;

/** An operand that could as well be a matrix, such as an `any[][]`, is taken for one. */
export type IfStack<T, Yes, No> =
  IsAny<T> extends true
    ? No
    : T extends readonly (readonly number[])[] | { shape: readonly [number, number] }
      ? No
      : T extends NestedStack | { shape: Readonly<StackShape> }
        ? Yes
        : No;

type Flat = Strided | NdArray;

type PackedOf<Entry, Data extends FloatArray, Rank extends number> = Packed<
  Data,
  Entry extends number ? false : true,
  Rank
>;

/** A matrix of the plain kind that corresponds to `T`. */
export type MatrixLike<T, Entry, Data extends FloatArray> = T extends Flat | NumericArray
  ? PackedOf<Entry, Data, 2>
  : Entry[][];

/** A vector of the plain kind that corresponds to `T`. */
export type VectorLike<T, Entry, Data extends FloatArray> = T extends Flat
  ? PackedOf<Entry, Data, 1>
  : T extends NumericArray
    ? Entry extends number
      ? Data
      : Packed<Data, true, 1>
    : Entry[];

/** A matrix if `T` is one, and a vector if it is one. */
export type SameKind<T, Entry, Data extends FloatArray> = T extends Vector
  ? VectorLike<T, Entry, Data>
  : T extends Flat
    ? PackedOf<Entry, Data, RankOf<T>>
    : T extends MathjsMatrix
      ? Entry[] | Entry[][]
      : Entry[][];

/** The diagonal matrix of a vector, or the diagonal of a matrix. */
export type OtherKind<T, Entry, Data extends FloatArray> = T extends unknown
  ? RankOf<T> extends 1
    ? MatrixLike<T, Entry, Data>
    : RankOf<T> extends 2
      ? VectorLike<T, Entry, Data>
      : SameKind<T, Entry, Data>
  : never;

type Nesting<T, Item, Depth = 0> = [T, Depth] extends [
  readonly (infer Part extends NestedStack)[],
  infer Level extends 0 | 1 | 2 | 3,
]
  ? Nesting<Part, Item, Deeper<Level>>[]
  : Item[];

type NestedFor<Operands, Item> = Operands extends unknown
  ? IfStack<Operands, Nesting<Operands, Item>, never>
  : never;

type EntryIn<Item> = Item extends (infer Part)[] ? EntryIn<Part> : Item;

/** An `Item` for each problem of the stacks among `Operands`, in the kind that `Last` has. */
export type StackOf<Last, Operands, Item, Data extends FloatArray> = Last extends
  Flat | NumericArray
  ? [Item] extends [unknown[][]]
    ? PackedOf<EntryIn<Item>, Data, number> & { shape: StackShape }
    : PackedOf<EntryIn<Item>, Data, number>
  : NestedFor<Operands, Item>;
