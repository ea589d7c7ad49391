// The error handlers that a program gets unless it has its own. They print and return.
#include <cctype>
#include <cstdarg>
#include <cstdio>

#include "libblas/abi.h"

namespace {

void report(const char* routine, std::size_t length, int position) {
  while (length > 0 && routine[length - 1] == ' ') --length;
  std::fprintf(stderr, "%.*s: argument %d is illegal\n", static_cast<int>(length), routine,
               position);
}

}  // namespace

BLAS_EC_EXPORT void xerbla_(const char* routine, const int* position, std::size_t length) {
  report(routine, length, *position);
}

BLAS_EC_EXPORT void cblas_xerbla(int position, const char* routine, const char* format, ...) {
  if (position != 0) report(routine, std::string_view(routine).size(), position);
  std::va_list details;
  va_start(details, format);
  std::vfprintf(stderr, format, details);
  va_end(details);
}

BLAS_EC_EXPORT void xerbla_array_(const char* routine, const int* length, const int* position) {
  xerbla_(routine, position, *length > 0 ? *length : 0);
}

// Whether two option letters are the same, whatever their case.
BLAS_EC_EXPORT int lsame_(const unsigned char* a, const unsigned char* b) {
  return std::toupper(*a) == std::toupper(*b);
}
