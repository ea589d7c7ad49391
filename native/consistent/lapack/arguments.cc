#include "consistent/lapack/arguments.h"

namespace blas_ec::consistent::lapack {

Index requireWithin(int position, const std::int32_t* values, Index count, Index least, Index most,
                    Index step) {
  Index largest = least;
  for (Index i = 0; i < count; ++i) {
    const Index value = values[i * step];
    if (value < least || value > most) {
      Reader::reject(position, "from " + std::to_string(least) + " to " + std::to_string(most),
                     value);
    }
    largest = std::max(largest, value);
  }
  return largest;
}

void LapackReader::reject(const char* condition) const {
  throw IllegalArgument{in_.position(), std::string("must satisfy ") + condition};
}

std::int32_t* LapackReader::narrow(void* given, Index count, Intent intent) {
  using Limits = std::numeric_limits<std::int32_t>;
  auto* wide = static_cast<std::int64_t*>(given);
  narrow_.resize(count);
  for (Index i = 0; intent != Intent::Out && i < count; ++i) {
    narrow_[i] = std::clamp<std::int64_t>(wide[i], Limits::min(), Limits::max());
  }
  if (intent != Intent::In) wideOutput_ = wide;
  return narrow_.data();
}

}  // namespace blas_ec::consistent::lapack
