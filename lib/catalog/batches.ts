// The strided batches of LAPACK routines. Their names and the order of their arguments follow MKL's.

export const BATCH_SUFFIX = '_batch_strided';

export const LAPACK_BATCHES: Record<string, { parameters: string; summary: string }> = {
  gesv: {
    parameters: 'n nrhs a lda stridea ipiv strideipiv b ldb strideb batchSize info',
    summary: 'Solves each A X = B of a batch by LU factorization.',
  },
  posv: {
    parameters: 'uplo n nrhs a lda stridea b ldb strideb batchSize info',
    summary: 'Solves each positive definite A X = B of a batch by Cholesky factorization.',
  },
};

/** The typed array that a parameter is: the routine's own floats, integers, or none. */
export function batchArrayKind(name: string): 'float' | 'int' | undefined {
  if (name === 'a' || name === 'b') return 'float';
  return name === 'ipiv' || name === 'info' ? 'int' : undefined;
}
