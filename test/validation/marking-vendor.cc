// Stands in front of a real BLAS. Its level 3 routines only leave a mark in their output, which
// shows who was given a call.
using Any = void*;

constexpr double kMark = 42;

extern "C" {

void dgemm_(Any, Any, Any, Any, Any, Any, Any, Any, Any, Any, Any, double* c) {
  *c = 0 * *c + kMark;  // wrongly reads C even when beta is 0
}

void zhemm_(Any, Any, Any, Any, Any, Any, Any, Any, Any, Any, double* c) { *c = kMark; }
void dsyrk_(Any, Any, Any, Any, Any, Any, Any, Any, double* c) { *c = kMark; }
void dtrmm_(Any, Any, Any, Any, Any, Any, Any, Any, Any, double* b) { *b = kMark; }
void dtrsm_(Any, Any, Any, Any, Any, Any, Any, Any, Any, double* b) { *b = kMark; }
}
