// Checks CBLAS's options, and turns them into Netlib's letters.
import type { OptionKind } from '../catalog/blas';
import {
  CblasColMajor,
  CblasLeft,
  CblasNonUnit,
  CblasNoTrans,
  CblasRowMajor,
  CblasUpper,
} from './enums';
import { reject } from './validate';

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
