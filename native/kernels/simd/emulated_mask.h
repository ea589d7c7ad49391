// Partial loads and stores for the levels with 16-byte vectors, which have no masked ones.
#pragma once

#include "kernels/simd/primitives.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

constexpr int vectorBytes = 16;

template <class R>
class Mask {
 public:
  typedef R V __attribute__((vector_size(vectorBytes)));

  Mask(int first, int end) : first_(first), end_(end) {}

  V load(const R* p) const {
    if (end_ - first_ != lanes) return loadSome(p, first_, end_);
    V v;
    std::memcpy(&v, p, sizeof v);
    return v;
  }

  V keep(V v) const {
    for (int i = 0; i < lanes; ++i) v[i] = first_ <= i && i < end_ ? v[i] : 0;
    return v;
  }

  void store(R* p, V v) const {
    if (end_ - first_ != lanes) return storeSome(p, v, first_, end_);
    std::memcpy(p, &v, sizeof v);
  }

 private:
  static constexpr int lanes = vectorBytes / sizeof(R);

  [[gnu::noinline]] static V loadSome(const R* p, int first, int end) {
    V v{};
    for (int i = 0; i < lanes; ++i) {
      if (first <= i && i < end) v[i] = p[i];
    }
    return v;
  }

  [[gnu::noinline]] static void storeSome(R* p, V v, int first, int end) {
    for (int i = 0; i < lanes; ++i) {
      if (first <= i && i < end) p[i] = v[i];
    }
  }

  int first_;
  int end_;
};

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
