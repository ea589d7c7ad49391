// A call of one routine, described so that any subject can make it and a report can print it.
import { arrayTypeOf, type FloatArray, type Precision } from '../catalog/precision';

export type Values = FloatArray | Int32Array;

export type Layout = 'column' | 'row';

export interface Data {
  name: string;
  /**
   * How blas-ec takes it: as a typed array, as a number or `[re, im]`, or not at all (a workspace,
   * or a scalar that it returns). Fortran takes them all by address.
   */
  passed: 'array' | 'scalar' | 'no';
  /** The contents on entry. Subjects work on a copy. */
  values: Values;
  written?: boolean;
  /** Whether its contents on entry mean nothing. */
  blank?: boolean;
  /** The property of blas-ec's result that holds it on exit, or 'result' for the whole result. */
  returnedAs?: string;
}

export interface Setting {
  name: string;
  value: string | number;
  /** Set on the length of a workspace, which only Fortran takes. */
  passed?: 'no';
}

export type Argument = Data | Setting;

/** What a function returns. A 'position' counts from 1, and a 'search' is 0 if it finds nothing. */
export type Returns = 'real' | 'complex' | 'position' | 'search';

export interface Call {
  /** In Netlib's order. */
  arguments: Argument[];
  returns?: Returns;
  /** The routine's own, unless given. */
  resultPrecision?: Precision;
}

/** The written arguments on exit, under the names that blas-ec has for them, and `result`. */
export type Outputs = Record<string, Values>;

export function isData(argument: Argument): argument is Data {
  return 'values' in argument;
}

export function floats(precision: Precision, values: readonly number[]): FloatArray {
  return new (arrayTypeOf(precision))(values);
}

/** A scalar argument that the routine only reads. */
export function input(name: string, precision: Precision, parts: readonly number[]): Data {
  return { name, passed: 'scalar', values: floats(precision, parts) };
}

/** A scalar that Fortran writes to an argument and blas-ec returns. */
export function output(name: string, precision: Precision, parts = 1): Data {
  const values = new (arrayTypeOf(precision))(parts);
  return { name, passed: 'no', values, written: true, blank: true, returnedAs: name };
}

/** LAPACK's INFO, which is what blas-ec returns. */
export function infoArgument(): Data {
  return { ...output('info', 's'), values: new Int32Array(1), returnedAs: 'result' };
}

/** A scalar that Fortran overwrites, where blas-ec returns the new value. */
export function overwritten(argument: Data, returnedAs = argument.name): Data {
  return { ...argument, written: true, returnedAs };
}

/** The arguments `n, x, incx`. */
export function vectorArguments(n: number, values: FloatArray, incx: number): Argument[] {
  return [
    { name: 'n', value: n },
    { name: 'x', passed: 'array', values },
    { name: 'incx', value: incx },
  ];
}
