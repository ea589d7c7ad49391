// Transposition of column-major matrices. lib/blas/transpose.ts has checked the arguments.
#include <algorithm>
#include <cstddef>
#include <cstring>

#include "addon/exports.h"

namespace blas_ec::addon {
namespace {

using std::size_t;

// Elements are moved as bytes, so that one instance serves double and complex float alike.
template <size_t Bytes>
struct Element {
  unsigned char bytes[Bytes];
};

// A block on its way through the first-level cache. The matrix itself is then read and written only
// along its columns, so a leading dimension that is a power of two causes no conflict misses.
template <class T>
class Tile {
 public:
  static constexpr size_t kSide = sizeof(T) > 8 ? 16 : 32;

  Tile(size_t rows, size_t columns, const T* source, size_t ld)
      : rows_(std::min(rows, kSide)), columns_(std::min(columns, kSide)) {
    for (size_t j = 0; j < columns_; ++j) {
      if (rows_ == kSide) {
        std::memcpy(entries_[j], source + j * ld, sizeof entries_[j]);  // Inlined.
      } else {
        std::copy_n(source + j * ld, rows_, entries_[j]);
      }
    }
  }

  void storeTransposed(T* target, size_t ld) const {
    if (columns_ == kSide) return store(kSide, target, ld);  // Unrolled.
    store(columns_, target, ld);
  }

 private:
  void store(size_t columns, T* target, size_t ld) const {
    for (size_t i = 0, rows = rows_; i < rows; ++i) {
      for (size_t j = 0; j < columns; ++j) target[j + i * ld] = entries_[j][i];
    }
  }

  size_t rows_, columns_;
  alignas(64) T entries_[kSide][kSide];
};

template <class T>
void transpose(size_t m, size_t n, const T* a, size_t lda, T* b, size_t ldb) {
  for (size_t i = 0; i < m; i += Tile<T>::kSide) {
    for (size_t j = 0; j < n; j += Tile<T>::kSide) {
      Tile<T>(m - i, n - j, a + i + j * lda, lda).storeTransposed(b + j + i * ldb, ldb);
    }
  }
}

template <class T>
void transposeInPlace(size_t n, T* a, size_t lda) {
  for (size_t j = 0; j < n; j += Tile<T>::kSide) {
    for (size_t i = j; i < n; i += Tile<T>::kSide) {
      T* below = a + i + j * lda;
      T* above = a + j + i * lda;
      const Tile<T> lower(n - i, n - j, below, lda);
      if (i != j) Tile<T>(n - j, n - i, above, lda).storeTransposed(below, lda);
      lower.storeTransposed(above, lda);
    }
  }
}

// (elementBytes, m, n, a, lda, b, ldb). A square matrix may be its own target.
void transposeFromJavaScript(const Napi::CallbackInfo& info) {
  const auto size = [&](size_t position) {
    return static_cast<size_t>(info[position].As<Napi::Number>().Int64Value());
  };
  const auto data = [&](size_t position) {
    void* address = nullptr;
    napi_get_typedarray_info(info.Env(), info[position], nullptr, nullptr, &address, nullptr,
                             nullptr);
    return address;
  };
  const auto run = [&]<class T>(T) {
    const size_t m = size(1), n = size(2), lda = size(4), ldb = size(6);
    T* a = static_cast<T*>(data(3));
    T* b = static_cast<T*>(data(5));
    if (a == b && m == n && lda == ldb) return transposeInPlace(n, a, lda);
    transpose(m, n, a, lda, b, ldb);
  };
  switch (size(0)) {
    case 4:
      return run(Element<4>{});
    case 8:
      return run(Element<8>{});
    default:
      return run(Element<16>{});
  }
}

}  // namespace

void exportTranspose(Napi::Env env, Napi::Object exports) {
  exports["transpose"] = Napi::Function::New<transposeFromJavaScript>(env);
}

}  // namespace blas_ec::addon
