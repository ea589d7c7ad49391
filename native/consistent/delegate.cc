#include "consistent/delegate.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <limits>
#include <string>

#include "consistent/bounds.h"
#include "consistent/table.h"
#include "kernels/runtime/simd.h"
#include "vendor/fortran.h"
#include "vendor/stack.h"
#include "vendor/vendor.h"

namespace blas_ec::consistent {
namespace {

// The arguments of one call of a vendor's routine, which own their scalars.
class VendorCall {
 public:
  explicit VendorCall(const vendor::Vendor& vendor) : wide_(vendor.abi.integerBytes == 8) {}

  template <class... Arguments>
  VendorCall& pass(const Arguments&... arguments) {
    (push(arguments), ...);
    return *this;
  }

  void to(void* routine) const { arguments_.call(routine); }

 private:
  template <class T>
  void push(const Matrix<T>& a) {
    arguments_.push(a.data);
    push(a.shape.ld);
  }

  void push(Index value) {
    if (wide_) return push<Index>(value);
    push(static_cast<std::int32_t>(value));
  }

  template <class Scalar>
  void push(Scalar value) {
    arguments_.push(new (&scalars_.at(count_++)) Scalar(value));
  }

  bool wide_;
  vendor::FortranArguments arguments_;
  std::array<Complex<double>, 13> scalars_;  // as many as gemm has arguments
  std::size_t count_ = 0;
};

template <class T>
char transOf(const Matrix<T>& a) {
  if (!a.transposed) return 'N';
  return a.conjugated ? 'C' : 'T';
}

template <class T>
char uploOf(const Matrix<T>& a) {
  return a.storesUpper() ? 'U' : 'L';
}

// The operands were proved safe, so an Inf or NaN in C means that the vendor read the old C
// although beta is 0. Nothing is lost: the kernels can still do the call from the start.
template <class T>
bool ignoredOldOutput(T beta, const Matrix<T>& c) {
  return !isZero(beta) || (std::isfinite(largestPartAlone(c.data, c.shape)) && hasPlainDiagonal(c));
}

}  // namespace

// The other levels promise the same bits everywhere, which no vendor would give.
bool mayBeOutrun() { return kernels::simdLevel() == std::string_view("baseline"); }

void shareThreadSetting() {
  static std::atomic_flag done;
  const kernels::ThreadSetting& setting = kernels::threadSetting();
  if (setting.isNewsToVendors && !done.test_and_set()) vendor::limitThreads(setting.count);
}

bool outrunsKernels(const vendor::Vendor& vendor) {
  if (!mayBeOutrun()) return false;
  return vendor.name == "openblas" || vendor.name == "blis" || vendor.name == "mkl" ||
         vendor.name == "accelerate";
}

template <class T>
void* Delegate<T>::choose(std::string_view family, T alpha, const Shape& a, const Shape& b,
                          const Shape& c) const {
  const vendor::Vendor& vendor = *route_.vendor;
  const Index least = std::min({a.rows, a.cols, c.rows, c.cols});
  if (!route_.named && (least < kLeastSizeForDefaultVendor || !outrunsKernels(vendor))) {
    return nullptr;
  }
  if (least == 0 || isZero(alpha) || vendor::stackLeft() < vendor::kStackForVendorBlas)
    return nullptr;

  // Offsets count too: a vendor may work them out in its own integers.
  const Index extent = std::max({a.ld * a.cols, b.ld * b.cols, c.ld * c.cols}) * partsOf<T>;
  if (vendor.abi.integerBytes == 4 && extent > std::numeric_limits<std::int32_t>::max()) {
    return nullptr;
  }
  const std::string name = kPrefix<T> + std::string(family);
  vendor.prepareThread();
  return vendor.straysIn(name) ? nullptr : vendor.find(name);
}

template <class T>
bool Delegate<T>::multiply(T alpha, const Matrix<T>& a, const Matrix<T>& b, T beta,
                           const Matrix<T>& c) const {
  if (c.transposed) return multiply(alpha, b.transpose(), a.transpose(), beta, c.transpose());

  const bool left = a.symmetry != Symmetry::None;
  const Matrix<T>& square = left ? a : b;
  const bool general = square.symmetry == Symmetry::None;
  const char* mirrored = square.symmetry == Symmetry::Hermitian ? "hemm" : "symm";
  void* routine = choose(general ? "gemm" : mirrored, alpha, a.shape, b.shape, c.shape);
  if (!routine || !isSafeProduct(alpha, a, b, beta, c)) return false;

  VendorCall call(*route_.vendor);
  if (general) {
    call.pass(transOf(a), transOf(b), c.rows(), c.cols(), a.cols(), alpha, a, b);
  } else {
    call.pass(left ? 'L' : 'R', uploOf(square), c.rows(), c.cols(), alpha, square, left ? b : a);
  }
  call.pass(beta, c).to(routine);
  return ignoredOldOutput(beta, c);
}

template <class T>
bool Delegate<T>::update(T alpha, const Matrix<T>& a, const Matrix<T>* b, T beta,
                         const Matrix<T>& c) const {
  const bool hermitian = c.symmetry == Symmetry::Hermitian;
  const Matrix<T>& other = b ? *b : a;
  const char *rankK = hermitian ? "herk" : "syrk", *rank2K = hermitian ? "her2k" : "syr2k";
  void* routine = choose(b ? rank2K : rankK, alpha, a.shape, other.shape, c.shape);
  if (!routine || !isSafeProduct(alpha, a, other, beta, c)) return false;

  // A row-major Hermitian C is stored as its conjugate. Where a scalar is real, the vendor reads
  // just the first part of ours.
  const char mirror = hermitian ? 'C' : 'T', trans = a.transposed ? mirror : 'N';
  VendorCall call(*route_.vendor);
  call.pass(uploOf(c), trans, c.rows(), a.cols(), conjugateIf(hermitian && c.transposed, alpha), a);
  if (b) call.pass(*b);
  call.pass(beta, c).to(routine);
  return ignoredOldOutput(beta, c);
}

template <class T>
bool Delegate<T>::triangular(bool solves, kernels::Side side, T alpha, const Matrix<T>& a,
                             const Matrix<T>& b) const {
  using enum kernels::Side;
  if (b.transposed) {
    return triangular(solves, side == Left ? Right : Left, alpha, a.transpose(), b.transpose());
  }

  void* routine = choose(solves ? "trsm" : "trmm", alpha, a.shape, b.shape, b.shape);
  if (!routine || !(solves ? isSafeSolve<T> : isSafeTriangularProduct<T>)(alpha, a, b))
    return false;

  VendorCall(*route_.vendor)
      .pass(side == Left ? 'L' : 'R', uploOf(a), transOf(a), a.unitDiagonal ? 'U' : 'N')
      .pass(b.rows(), b.cols(), alpha, a, b)
      .to(routine);
  return true;
}

#define INSTANTIATE(T) template class Delegate<T>;
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
