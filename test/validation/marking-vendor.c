// Stands in front of a real BLAS. Its level 3 routines only leave a mark in their output, which
// shows who was given a call.
#define MARK 42

void dgemm_(char* transa, char* transb, int* m, int* n, int* k, double* alpha, double* a, int* lda,
            double* b, int* ldb, double* beta, double* c, int* ldc) {
  c[0] = 0 * c[0] + MARK;  // wrongly reads C even when beta is 0
}

void zhemm_(char* side, char* uplo, int* m, int* n, double* alpha, double* a, int* lda, double* b,
            int* ldb, double* beta, double* c, int* ldc) {
  c[0] = MARK;
}

void dsyrk_(char* uplo, char* trans, int* n, int* k, double* alpha, double* a, int* lda,
            double* beta, double* c, int* ldc) {
  c[0] = MARK;
}

void dtrmm_(char* side, char* uplo, char* transa, char* diag, int* m, int* n, double* alpha,
            double* a, int* lda, double* b, int* ldb) {
  b[0] = MARK;
}

void dtrsm_(char* side, char* uplo, char* transa, char* diag, int* m, int* n, double* alpha,
            double* a, int* lda, double* b, int* ldb) {
  b[0] = MARK;
}
