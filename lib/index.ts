export type { Complex, FloatArray, Precision } from './catalog/precision';
export * from './formats';
export type { ComplexNumber, Matrix, MatrixOrVector, Packed, Strided } from './matrix/types';
