import { addon } from './addon';

export type SimdLevel = 'avx512' | 'avx2' | 'neon' | 'baseline';

const native = addon<{ simdLevel: SimdLevel; simdLevels: SimdLevel[]; simdSettingError: string }>();

/** The instruction set that the kernels use: the best one that BLAS_EC_SIMD allows. */
export function getSimdLevel(): SimdLevel {
  return native.simdLevel;
}

/** The instruction sets that this processor can run, best first. */
export function listSimdLevels(): SimdLevel[] {
  return [...native.simdLevels];
}

export function checkSimdSetting(): void {
  if (native.simdSettingError) throw new RangeError(native.simdSettingError);
}
