// What the generated exports of libblas are made of: scripts/generate writes one small
// function per symbol, which lists its arguments' addresses for one of the calls below.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <string_view>

#include "consistent/routines.h"

#define BLAS_EC_EXPORT extern "C" __attribute__((visibility("default")))

// A program's own definitions of these take the place of ours.
BLAS_EC_EXPORT void xerbla_(const char* routine, const int* position, std::size_t length);
BLAS_EC_EXPORT void cblas_xerbla(int position, const char* routine, const char* format, ...);

namespace blas_ec::libblas {

// Returned in the registers of Fortran's COMPLEX.
template <class R>
struct Pair {
  R re;
  R im;
};

template <class R>
Pair<R> pairOf(const consistent::Outcome& outcome) {
  return {static_cast<R>(outcome.re), static_cast<R>(outcome.im)};
}

// The letter for a CBLAS option whose values count up from `first`; an illegal letter otherwise.
inline char letterOf(int value, int first, std::string_view letters) {
  const std::size_t index = static_cast<unsigned>(value) - static_cast<unsigned>(first);
  return index < letters.size() ? letters[index] : '?';
}

class Entry {
 public:
  Entry(std::string_view name, int level);

  consistent::Outcome fortran(std::initializer_list<void*> arguments) const;
  // A job that the kernels decline goes to the next library that has the routine.
  void lapack(std::initializer_list<void*> arguments) const;
  consistent::Outcome cblas(std::initializer_list<void*> arguments) const;
  consistent::Outcome cblas(int layout, std::initializer_list<void*> arguments) const;

 private:
  consistent::Outcome run(std::initializer_list<void*> arguments, bool rowMajor) const noexcept;
  void reportToCblas(int position) const;

  const consistent::Routine& routine_;
  bool mayDelegate_;
};

}  // namespace blas_ec::libblas
