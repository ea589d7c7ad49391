// What LAPACK's argument lists have beyond the BLAS's. The generated readers are written in this.
#pragma once

#include <optional>
#include <vector>

#include "consistent/reader.h"
#include "consistent/table.h"
#include "kernels/blas/level3.h"
#include "kernels/lapack/block.h"

namespace blas_ec::consistent::lapack {

using kernels::Block;
using kernels::Side;

inline Side sideOf(char letter) { return letter == 'L' ? Side::Left : Side::Right; }

enum class Intent { In, Out, Inout };

// Rejects the array at this position unless `count` of its integers, `step` apart, are in bounds.
// Gives the largest.
Index requireWithin(int position, const std::int32_t* values, Index count, Index least, Index most,
                    Index step = 1);

class LapackReader {
 public:
  explicit LapackReader(Reader& in) : in_(in) {}
  Reader* operator->() const { return &in_; }

  // Comes first, for each workspace's length: any one of them can make the call a query. A Fortran
  // caller then need not pass arrays, so none may be read.
  void lookForQuery(int position) {
    if (in_.call().encoding != Encoding::Doubles && in_.integerAt(position) == -1) isQuery_ = true;
  }

  bool isQuery() const { return isQuery_; }

  // Of the argument read last.
  void require(bool isLegal, const char* condition) const {
    if (!isLegal) reject(condition);
  }

  // An array and its leading dimension.
  template <class T>
  Block<T> block(Index rows, Index cols) const {
    const Matrix<T> a = in_.general<T>(rows, cols);
    return {a.data, a.shape.rows, a.shape.cols, a.shape.ld};
  }

  // The kernels' integers have 32 bits. Wider ones come only from a vendor, to a routine that
  // stands in for its own, and those have one such array at most.
  std::int32_t* integers(Index count, Intent intent) {
    auto* given = in_.array<std::int32_t>(count);
    return in_.call().encoding == Encoding::Int64 ? narrow(given, count, intent) : given;
  }

  // An argument that the job does not use, or a workspace: the kernels bring their own.
  template <class Value = int>
  Value skip() const {
    in_.address<void>();
    return {};
  }

  // A workspace and its length. A Fortran caller is held to the least length, and told it.
  template <class T>
  void workspace(Index least) {
    T* work = in_.address<T>();
    if (in_.call().encoding == Encoding::Doubles) {
      skip();
      return;
    }
    least = std::max<Index>(least, 1);
    const Index length = in_.integer();
    if (!isQuery_ && length < least)
      Reader::reject(in_.position(), "at least " + std::to_string(least), length);
    // A float may round a large length down.
    *work = static_cast<Real<T>>(least + (least >> 23));
  }

  // Follows the last argument but INFO. Does the work, unless only a workspace's length was asked
  // for. The work may give INFO, or `std::nullopt` for a job that it leaves to another library.
  template <class Work>
  void finish(const Work& work) const {
    std::optional<Index> info = 0;
    if constexpr (std::is_void_v<decltype(work())>) {
      if (!isQuery_) work();
    } else {
      if (!isQuery_) info = work();
    }
    if (!info) return in_.decline();
    if (wideOutput_) std::copy(narrow_.begin(), narrow_.end(), wideOutput_);
    in_.storeInteger(in_.position() + 1, *info);
  }

 private:
  [[noreturn, gnu::cold]] void reject(const char* condition) const;
  std::int32_t* narrow(void* given, Index count, Intent intent);

  Reader& in_;
  bool isQuery_ = false;
  std::vector<std::int32_t> narrow_;
  std::int64_t* wideOutput_ = nullptr;
};

// What a routine is to the vendor's of the same name: see `@native` in docs/catalog.md.
enum class Standing { Apart, StandsIn, Replaces };

template <class T>
void add(Table& table, const char* pattern, void (*body)(Reader&), int infoPosition,
         Standing standing) {
  Routine& routine = table.add<T>(pattern, body, infoPosition);
  routine.standsIn = standing != Standing::Apart;
  routine.vendorIsUnsafe = standing == Standing::Replaces;
}

}  // namespace blas_ec::consistent::lapack
