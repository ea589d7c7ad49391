#include "consistent/lapack/arguments.h"

namespace blas_ec::consistent {

Index LapackReader::within(Index least, Index most) const {
  const Index value = in_.atLeast(least);
  if (value > most) Reader::reject(in_.position(), "at most " + std::to_string(most), value);
  return value;
}

Range LapackReader::active(Index n) const {
  const Index first = within(1, std::max<Index>(1, n));
  return {first - 1, within(std::min(first, n), n)};
}

Range LapackReader::ranks(bool given, Index n) const {
  if (given) return active(n);
  skip(2);
  return {0, n};
}

}  // namespace blas_ec::consistent
