// A small LAPACK call, made on copies of its matrices. If they are ordinary and the results are
// finite, no check could have had anything to say, and the results are handed back. Otherwise the
// caller's matrices are as they were, for a call with all its checks.
#pragma once

#include <cstddef>

#include "kernels/views.h"

namespace blas_ec::consistent {

// Ends a trial before its work begins.
struct Declined {};

class Trial {
 public:
  // Bit i of `written` is set when argument i + 1 is an output.
  Trial* begin(unsigned written) {
    written_ = written;
    used_ = count_ = 0;
    return this;
  }

  // Replaces the argument at this position, which is in full storage, by a column-major copy.
  template <class T>
  [[gnu::noinline]] void substitute(int position, Matrix<T>& a);

  // Hands back the outputs, unless one has an Inf or NaN.
  bool commit() const;

 private:
  struct Output {
    void* original;
    Index rowStep, columnStep;
    void* copy;
    Shape shape;
    bool (*isFinite)(const Output&);
    void (*handBack)(const Output&);
  };

  template <class T>
  static bool isFinite(const Output& out);
  template <class T>
  static void handBack(const Output& out);

  static constexpr int kMostOutputs = 4;
  static constexpr Index kBytes = 128 << 10;

  unsigned written_ = 0;
  Index used_ = 0;
  int count_ = 0;
  Output outputs_[kMostOutputs];
  alignas(64) std::byte memory_[kBytes];
};

}  // namespace blas_ec::consistent
