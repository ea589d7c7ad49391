// The options of CBLAS, with their standard values, and the letters that Netlib has for them.
import type { OptionKind } from '../catalog/blas';
import { reject } from './validate';

export const CblasRowMajor = 101;
export const CblasColMajor = 102;
export const CblasNoTrans = 111;
export const CblasTrans = 112;
export const CblasConjTrans = 113;
export const CblasUpper = 121;
export const CblasLower = 122;
export const CblasNonUnit = 131;
export const CblasUnit = 132;
export const CblasLeft = 141;
export const CblasRight = 142;

export type Layout = typeof CblasRowMajor | typeof CblasColMajor;
export type Transpose = typeof CblasNoTrans | typeof CblasTrans | typeof CblasConjTrans;
export type Uplo = typeof CblasUpper | typeof CblasLower;
export type Diag = typeof CblasNonUnit | typeof CblasUnit;
export type Side = typeof CblasLeft | typeof CblasRight;

type Converter = (routine: string, argument: string, value: unknown) => number;

/** Turns the consecutive values from `first` on into the codes of `letters`. */
function converter(first: number, letters: string, expected: string): Converter {
  return (routine, argument, value) => {
    if (typeof value !== 'number') reject(TypeError, routine, argument, expected, value);
    const index = value - first;
    if (index === (index | 0) && index >= 0 && index < letters.length) {
      return letters.charCodeAt(index);
    }
    reject(RangeError, routine, argument, expected, value);
  };
}

export const letterCodes: Readonly<Record<OptionKind, Converter>> = {
  transpose: converter(CblasNoTrans, 'NTC', 'CblasNoTrans, CblasTrans or CblasConjTrans (111-113)'),
  uplo: converter(CblasUpper, 'UL', 'CblasUpper (121) or CblasLower (122)'),
  diag: converter(CblasNonUnit, 'NU', 'CblasNonUnit (131) or CblasUnit (132)'),
  side: converter(CblasLeft, 'LR', 'CblasLeft (141) or CblasRight (142)'),
};

export function isRowMajor(routine: string, layout: unknown): boolean {
  if (layout === CblasRowMajor) return true;
  if (layout === CblasColMajor) return false;
  const ErrorType = typeof layout === 'number' ? RangeError : TypeError;
  reject(ErrorType, routine, 'layout', 'CblasRowMajor (101) or CblasColMajor (102)', layout);
}
