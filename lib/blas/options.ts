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

/** Each option's values count up from `first`, in the order of its letters. */
export const CBLAS_OPTIONS = {
  transpose: {
    first: CblasNoTrans,
    letters: 'NTC',
    expected: 'CblasNoTrans (111), CblasTrans (112) or CblasConjTrans (113)',
  },
  uplo: { first: CblasUpper, letters: 'UL', expected: 'CblasUpper (121) or CblasLower (122)' },
  diag: { first: CblasNonUnit, letters: 'NU', expected: 'CblasNonUnit (131) or CblasUnit (132)' },
  side: { first: CblasLeft, letters: 'LR', expected: 'CblasLeft (141) or CblasRight (142)' },
} as const satisfies Record<OptionKind, unknown>;

function rejectOption(routine: string, argument: string, expected: string, value: unknown): never {
  reject(typeof value === 'number' ? RangeError : TypeError, routine, argument, expected, value);
}

export function optionCodeOf(
  routine: string,
  argument: string,
  value: unknown,
  { first, letters, expected }: (typeof CBLAS_OPTIONS)[OptionKind],
): number {
  const index = Number.isInteger(value) ? (value as number) - first : -1;
  if (index < 0 || index >= letters.length) rejectOption(routine, argument, expected, value);
  return letters.charCodeAt(index);
}

export function isRowMajor(routine: string, layout: unknown): boolean {
  if (layout === CblasRowMajor) return true;
  if (layout === CblasColMajor) return false;
  rejectOption(routine, 'layout', 'CblasRowMajor (101) or CblasColMajor (102)', layout);
}
