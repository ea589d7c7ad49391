export type { Complex, FloatArray, Precision } from './catalog/precision';
