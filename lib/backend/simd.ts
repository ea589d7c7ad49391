import { engine, type SimdLevel } from './engine';

export type { SimdLevel };

/** The instruction set that the kernels use: the best one that BLAS_EC_SIMD allows. */
export function getSimdLevel(): SimdLevel {
  return engine.simd.level;
}

/** The instruction sets that this processor can run, best first. */
export function listSimdLevels(): SimdLevel[] {
  return [...engine.simd.levels];
}

export function checkSimdSetting(): void {
  if (engine.simd.settingError) throw new RangeError(engine.simd.settingError);
}
