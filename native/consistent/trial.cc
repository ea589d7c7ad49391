#include "consistent/trial.h"

#include <bit>
#include <cstring>
#include <utility>

#include "kernels/blas/scan.h"
#include "kernels/runtime/pieces.h"
#include "kernels/simd/primitives.h"

namespace blas_ec::consistent {
namespace {

// Up to this many entries, a plain loop ends sooner than a kernel begins.
constexpr Index kFewEntries = 36;

bool isOneRun(const Shape& shape, Index rowStep, Index columnStep) {
  return shape.isWhole() && rowStep == 1 && (columnStep == shape.rows || shape.cols == 1);
}

// Gives the largest part of what it has copied, or a NaN.
template <class T>
Real<T> copyEntries(const Shape& shape, const T* from, Index rowStep, Index columnStep, T* to) {
  using Bits = kernels::Bits<T>;
  Bits largest = 0;
  for (Index j = 0; j < shape.cols; ++j, from += columnStep, to += shape.rows) {
#pragma GCC unroll 1
    for (Index i = shape.firstRow(j), end = shape.endRow(j); i < end; ++i) {
      const T entry = to[i] = from[i * rowStep];
      largest = std::max(largest, std::bit_cast<Bits>(std::abs(realPart(entry))));
      if (isComplex<T> && !(i == j && shape.realDiagonal)) {
        largest = std::max(largest, std::bit_cast<Bits>(std::abs(imagPart(entry))));
      }
    }
  }
  return std::bit_cast<Real<T>>(largest);
}

template <class T>
void copyRectangle(Index rows, Index cols, const kernels::Strided<T>& from, T* to, Index ld) {
  kernels::primitives<T>().copyBlock(rows, cols, from, false, to, ld);
}

}  // namespace

template <class T>
void Trial::substitute(int position, Matrix<T>& a) {
  const Index rows = a.rows(), cols = a.cols(), room = (kBytes - used_) / Index{sizeof(T)};
  const bool fits = rows > 0 && cols > 0 && rows <= room && cols <= room && rows * cols <= room;
  Shape& shape = a.shape;
  if (!fits || shape.storage != Storage::Full || count_ == kMostOutputs) throw Declined{};

  T *const original = a.data, *const copy = reinterpret_cast<T*>(memory_ + used_);
  used_ += kernels::roundUp(rows * cols * sizeof(T), 64);
  const Index rowStep = a.transposed ? shape.ld : 1, columnStep = a.transposed ? 1 : shape.ld;
  if (std::exchange(a.transposed, false)) std::swap(shape.below, shape.above);
  a.data = copy;
  shape.rows = shape.ld = rows;
  shape.cols = cols;

  // With zeros for what is not read, a scan can take the copy as one run.
  const bool whole = shape.isWhole(), many = whole && rows * cols > kFewEntries;
  const bool isRun = isOneRun(shape, rowStep, columnStep);
  if (!whole) std::memset(static_cast<void*>(copy), 0, rows * cols * sizeof(T));
  if (isRun) {
    std::memcpy(copy, original, rows * cols * sizeof(T));
  } else if (many) {
    copyRectangle<T>(rows, cols, {original, rowStep, columnStep}, copy, rows);
  }
  const Real<T> largest = isRun || many ? kernels::largestPart(copy, rows * cols)
                                        : copyEntries(shape, original, rowStep, columnStep, copy);
  if (!isOrdinary(largest)) throw Declined{};

  if (written_ >> (position - 1) & 1) {
    outputs_[count_++] = {
        original,    rowStep,    columnStep, copy, {rows, cols, rows, shape.below, shape.above},
        isFinite<T>, handBack<T>};
  }
}

template <class T>
bool Trial::isFinite(const Output& out) {
  const Index count = out.shape.rows * out.shape.cols;
  return std::isfinite(kernels::largestPart(static_cast<const T*>(out.copy), count));
}

template <class T>
void Trial::handBack(const Output& out) {
  const Shape& shape = out.shape;
  T *from = static_cast<T*>(out.copy), *to = static_cast<T*>(out.original);
  if (isOneRun(shape, out.rowStep, out.columnStep)) {
    return void(std::memcpy(to, from, shape.rows * shape.cols * sizeof(T)));
  }
  if (shape.isWhole() && shape.rows * shape.cols > kFewEntries) {
    return out.rowStep == 1
               ? copyRectangle<T>(shape.rows, shape.cols, {from, 1, shape.rows}, to, out.columnStep)
               : copyRectangle<T>(shape.cols, shape.rows, {from, shape.rows, 1}, to, out.rowStep);
  }
  for (Index j = 0; j < shape.cols; ++j, from += shape.rows, to += out.columnStep) {
#pragma GCC unroll 1
    for (Index i = shape.firstRow(j), end = shape.endRow(j); i < end; ++i)
      to[i * out.rowStep] = from[i];
  }
}

bool Trial::commit() const {
  for (int i = 0; i < count_; ++i) {
    if (!outputs_[i].isFinite(outputs_[i])) return false;
  }
  for (int i = 0; i < count_; ++i) outputs_[i].handBack(outputs_[i]);
  return true;
}

#define INSTANTIATE(T) template void Trial::substitute(int, Matrix<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
