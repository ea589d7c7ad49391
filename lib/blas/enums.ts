// The options of CBLAS, with their standard values.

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
