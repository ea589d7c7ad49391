// What LAPACK's argument lists have beyond the BLAS's. Integers in arrays have 32 bits.
#pragma once

#include "consistent/reader.h"
#include "consistent/table.h"
#include "kernels/blas/level3.h"
#include "kernels/lapack/block.h"
#include "kernels/lapack/diagonals.h"

namespace blas_ec::consistent {

using kernels::Block;

class LapackReader {
 public:
  explicit LapackReader(Reader& in) : in_(in) {}
  Reader* operator->() const { return &in_; }

  Index within(Index least, Index most) const;
  kernels::Side side() const {
    return in_.letter("LR") == 'L' ? kernels::Side::Left : kernels::Side::Right;
  }

  template <class T>
  bool adjoint() const {
    return in_.letter(isComplex<T> ? "NC" : "NT") != 'N';
  }

  // ILO and IHI.
  Range active(Index n) const;

  // VL, VU, IL and IU, for the letter of RANGE.
  template <class R>
  kernels::Selection selection(char range, Index n) const {
    const R low = in_.scalar<R>(), high = in_.scalar<R>();
    return {range == 'V', low, high, ranks(range == 'I', n)};
  }

  // An array and its leading dimension. One that the job does not use comes back empty.
  template <class T>
  Block<T> block(Index rows, Index cols, bool used = true) const {
    const Matrix<T> a = in_.general<T>(used ? rows : 0, used ? cols : 0);
    return {a.data, a.shape.rows, a.shape.cols, a.shape.ld};
  }

  template <class T>
  T* array(Index count) const {
    return in_.array<T>(std::max<Index>(0, count));
  }

  // Workspaces that have no length. The kernels bring their own.
  void skip(int count) const {
    while (count-- > 0) in_.address<void>();
  }

  // A workspace and its length. A Fortran caller is held to LAPACK's least length, and told it.
  template <class T>
  void workspace(Index least) {
    T* work = in_.address<T>();
    if (in_.call().encoding == Encoding::Doubles) return skip(1);
    least = std::max<Index>(least, 1);
    const Index length = in_.integer();
    isQuery_ = isQuery_ || length == -1;
    if (!isQuery_ && length < least)
      Reader::reject(in_.position(), "at least " + std::to_string(least), length);
    // A float may round a large length down.
    *work = static_cast<Real<T>>(least + (least >> 23));
  }

  // Follows the last argument but INFO. Does the work, unless only a workspace's length was asked
  // for, and stores the INFO that it returns, if it returns one.
  template <class Work>
  void finish(const Work& work) const {
    Index info = 0;
    if constexpr (std::is_void_v<decltype(work())>) {
      if (!isQuery_) work();
    } else {
      if (!isQuery_) info = work();
    }
    in_.storeInteger(in_.position() + 1, info);
  }

 private:
  Range ranks(bool given, Index n) const;

  Reader& in_;
  bool isQuery_ = false;
};

// Adds a routine. A vendor's LAPACK keeps its own, so that its call tree can still be watched.
template <class T, void (*body)(LapackReader)>
void add(Table& table, std::string_view pattern, int infoPosition) {
  const auto run = [](Reader& in) { body(LapackReader(in)); };
  table.add<T>(pattern, run, infoPosition).standsIn = false;
}

}  // namespace blas_ec::consistent
