// A call of one routine, described so that any subject can make it and a report can print it.
import { arrayTypeOf, type FloatArray, type Precision } from '../catalog/precision';
import type { Check } from './check';
import type { Noise } from './noise';

export type Values = FloatArray | Int32Array;

export type Layout = 'column' | 'row';

/** The bytes between arrays: more than any vector register, and leaving them unaligned to all. */
export const FENCE = 72;

/** As a float of either width this is a NaN, so that reading past an array's end shows too. */
export const FENCE_BYTE = 0xff;

/** The entries for the answer to a workspace query that is not itself on trial. */
export const ANSWER_LENGTH = 4096;

/** In elements. No problem of the suites needs nearly so many, whatever a query says. */
export const LONGEST_WORKSPACE = 1 << 22;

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
  /** How its values were made, when there are too many to write out. */
  noise?: Noise;
  /** It holds a letter's code. */
  letter?: boolean;
  /** On a workspace that is as long as the routine asks: the setting that then takes that length. */
  askedIn?: string;
  /** 2 if the elements are complex. Needed only behind guard pages. */
  parts?: number;
}

export interface Setting {
  name: string;
  value: string | number;
  /** Set on the length of a workspace, which only Fortran takes. */
  passed?: 'no';
}

/** A function that selects the eigenvalues whose real part is positive. */
export interface Predicate {
  name: string;
  selects: Precision;
  passed?: undefined;
}

export type Argument = Data | Setting | Predicate;

/** What a function returns. A 'position' counts from 1, and a 'search' is 0 if it finds nothing. */
export type Returns = 'real' | 'complex' | 'position' | 'search';

export interface Call {
  /** In Netlib's order. */
  arguments: Argument[];
  returns?: Returns;
  /** The routine's own, unless given. */
  resultPrecision?: Precision;
  /** Each array ends at a guard page, and a bare call goes on after these accesses to it. */
  forgiven?: 'reads' | 'writes';
  /** It only asks for the lengths of its workspaces. */
  isQuery?: boolean;
  /** The stack beneath a bare call is left as it is, and not soiled. */
  keepsStack?: boolean;
  /** The LAPACK routine that fills some of the arrays first, in a layout that is its own. */
  first?: { routine: string; call: Call };
}

/** The written arguments on exit, under the names that blas-ec has for them, and `result`. */
export type Outputs = Record<string, Values>;

/**
 * Makes a call on the arrays in `memory`, one per data argument, and returns a function's value. It
 * adds to `checks` what it sees go wrong on the way.
 */
export type Caller = (call: Call, memory: Outputs, checks: Check[]) => unknown;

export function isData(argument: Argument): argument is Data {
  return 'values' in argument;
}

export function isSetting(argument: Argument): argument is Setting {
  return 'value' in argument;
}

/** Those of the call, and then those that only the call before it has. */
export function dataOf({ arguments: list, first }: Call): Data[] {
  const data = list.filter(isData);
  if (!first) return data;
  const isNew = ({ name }: Data) => !data.some((each) => each.name === name);
  return [...data, ...dataOf(first.call).filter(isNew)];
}

/** The workspaces whose lengths a query must find before the call is made. */
export function askedWorkspaces({ arguments: list, isQuery }: Call) {
  const isAsked = (data: Data): data is Data & { askedIn: string } => data.askedIn !== undefined;
  return isQuery ? [] : list.filter(isData).filter(isAsked);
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
