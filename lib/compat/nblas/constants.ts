import * as enums from '../../blas/enums';

export const NoTrans = enums.CblasNoTrans;
export const Trans = enums.CblasTrans;
export const ConjTrans = enums.CblasConjTrans;
export const Upper = enums.CblasUpper;
export const Lower = enums.CblasLower;
export const NonUnit = enums.CblasNonUnit;
export const Unit = enums.CblasUnit;
export const Left = enums.CblasLeft;
export const Right = enums.CblasRight;
