// Hands a level 3 call to a vendor, if that is worth it and cannot go wrong.
//
// Vendors skip zeros, multiply by padding and reorder products, all of which is harmless exactly
// when no Inf or NaN takes part. So a vendor gets a call only when scans show that none goes in and
// that none can arise, in whatever order the terms are formed.
#pragma once

#include <string_view>

#include "consistent/routines.h"
#include "kernels/blas/level3.h"
#include "platform/system.h"

namespace blas_ec::consistent {

// Below this in any dimension, the scans cost more than a faster vendor wins back.
constexpr Index kLeastSizeForDefaultVendor = 256;

// Whether a vendor that nobody asked for by name is faster than the kernels on large problems.
bool outrunsKernels(const vendor::Vendor& vendor);

// Whether that could be so of any vendor.
bool mayBeOutrun();

// Gives vendors the kernels' first thread count, once, if a variable or a quota has set it.
void shareThreadSetting();

// Each operation takes what its kernel does, and returns whether the vendor did the work.
template <class T>
class Delegate {
 public:
  explicit Delegate(const Route& route) : route_(route) {}

  // A quick test, for small calls, before the others.
  bool mayTake(const Matrix<T>& output) const {
    if constexpr (platform::kIsSandboxed) return false;
    return route_.vendor && (route_.named || output.shape.rows >= kLeastSizeForDefaultVendor);
  }

  // gemm, symm and hemm.
  [[gnu::noinline]] bool multiply(T alpha, const Matrix<T>& a, const Matrix<T>& b, T beta,
                                  const Matrix<T>& c) const;

  // syrk and herk; with b, syr2k and her2k.
  bool update(T alpha, const Matrix<T>& a, const Matrix<T>* b, T beta, const Matrix<T>& c) const;

  // trmm, or trsm.
  bool triangular(bool solves, kernels::Side side, T alpha, const Matrix<T>& a,
                  const Matrix<T>& b) const;

 private:
  // The vendor's routine, unless the kernels should have a problem with these operands.
  void* choose(std::string_view family, T alpha, const Shape& a, const Shape& b,
               const Shape& c) const;

  const Route& route_;
};

}  // namespace blas_ec::consistent
