// What the kernels' self-test is made of. Unless filled with `fraction`, operands hold small
// integers, so results are exact in any order of summation. What must not be read is NaN.
#pragma once

#include <cstdio>
#include <cstring>
#include <random>
#include <vector>

#include "kernels/views.h"

namespace blas_ec::test {

using Number = Complex<double>;
constexpr double nan = std::numeric_limits<double>::quiet_NaN();

inline std::mt19937 generator(1);
inline long checks = 0, failures = 0;
inline const char* precision = "";

inline void check(bool passed, const char* what, Index size = 0) {
  ++checks;
  if (!passed && ++failures <= 20) {
    std::printf("FAILED %s in %s at size %lld\n", what, precision, static_cast<long long>(size));
  }
}

inline Index between(Index low, Index high) { return low + generator() % (high - low + 1); }
inline bool coin() { return generator() % 2 == 0; }

template <class T>
Number widen(T x) {
  return {realPart(x), imagPart(x)};
}

template <class T>
T narrow(Number x) {
  if constexpr (isComplex<T>)
    return T(x.re, x.im);
  else
    return x.re;
}

template <class T>
T smallInteger() {
  return narrow<T>(Number(between(-2, 2), between(-2, 2)));
}

// Often 0 or ±1, which the kernels treat specially.
template <class T>
T coefficient() {
  return coin() ? T(between(-1, 1)) : smallInteger<T>();
}

template <class T>
T fraction() {
  std::uniform_real_distribution<double> uniform(-1, 1);
  return narrow<T>({uniform(generator), uniform(generator)});
}

inline bool agree(Number a, Number b) { return isFinite(a) ? a == b : !isFinite(b); }

template <class T>
bool sameBits(const std::vector<T>& a, const std::vector<T>& b) {
  return std::memcmp(a.data(), b.data(), a.size() * sizeof(T)) == 0;
}

// A matrix as mathematics sees it. An absent entry, unlike a zero, makes no term in a product.
struct Dense {
  Index rows, cols;
  std::vector<std::optional<Number>> entries = decltype(entries)(rows * cols);

  std::optional<Number>& operator()(Index i, Index j) { return entries[i + j * rows]; }
  const std::optional<Number>& operator()(Index i, Index j) const { return entries[i + j * rows]; }
};

inline Dense flip(const Dense& a, bool conjugated) {
  Dense result{a.cols, a.rows};
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) {
      if (a(i, j)) result(j, i) = conjugateIf(conjugated, *a(i, j));
    }
  }
  return result;
}

// alpha A B + beta C, term by term.
inline Dense naiveProduct(Number alpha, const Dense& a, const Dense& b, Number beta, Dense c) {
  for (Index j = 0; j < c.cols; ++j) {
    std::vector<Number> sums(c.rows, 0);
    for (Index k = 0; k < a.cols && !isZero(alpha); ++k) {
      for (Index i = 0; i < c.rows && b(k, j); ++i) {
        if (a(i, k)) sums[i] = sums[i] + *a(i, k) * *b(k, j);
      }
    }
    for (Index i = 0; i < c.rows; ++i) {
      if (c(i, j)) c(i, j) = alpha * sums[i] + (isZero(beta) ? 0 : beta * *c(i, j));
    }
  }
  return c;
}

// A matrix in memory, at a random alignment.
template <class T>
struct Stored {
  std::vector<T> memory;
  Matrix<T> view;

  Stored(Shape shape, bool transposed) {
    if (shape.storage == Storage::Band) shape.diagonalRow = shape.above;
    shape.ld = (shape.storage == Storage::Band ? shape.below + shape.above + 1 : shape.rows);
    shape.ld += between(shape.ld == 0, 2);
    memory.assign(shape.ld * shape.cols + 32, narrow<T>({nan, nan}));
    view = {memory.data() + between(0, 15), shape, transposed};
    forEntries([](Index, Index, T& entry) { entry = smallInteger<T>(); });
  }
  Stored(Stored&&) = default;

  template <class Body>
  void forEntries(const Body& body) const {
    for (Index j = 0; j < view.shape.cols; ++j) {
      for (Index i = view.shape.firstRow(j); i < view.shape.endRow(j); ++i) {
        body(i, j, *view.at(i, j));
      }
    }
  }

  void setSymmetry(bool hermitian) {
    view.symmetry = hermitian ? Symmetry::Hermitian : Symmetry::Symmetric;
    view.shape.realDiagonal = hermitian;
    for (Index j = 0; hermitian && j < view.shape.cols; ++j) {
      *view.at(j, j) = narrow<T>({realPart(*view.at(j, j)), nan});
    }
  }

  // One time in four, makes an entry infinite or NaN.
  void maybeSpoil() {
    if (view.shape.cols == 0 || between(0, 3) > 0) return;
    const Index j = between(0, view.shape.cols - 1);
    const Index first = view.shape.firstRow(j), end = view.shape.endRow(j);
    if (first < end) *view.at(between(first, end - 1), j) = T(coin() ? nan : HUGE_VAL);
  }

  Dense meaning() const {
    Dense a{view.shape.rows, view.shape.cols};
    const bool hermitian = view.symmetry == Symmetry::Hermitian;
    forEntries([&](Index i, Index j, T entry) {
      Number value = conjugateIf(view.conjugated, widen(entry));
      if (i == j && hermitian) value.im = 0;
      if (i == j && view.unitDiagonal) value = 1;
      if (view.symmetry != Symmetry::None) a(j, i) = conjugateIf(hermitian, value);
      a(i, j) = value;
    });
    return view.transposed ? flip(a, false) : a;
  }

  // Whether the stored entries are as expected, and the memory around them is still NaN.
  bool holds(const Dense& expected) const {
    const Dense actual = meaning();
    bool good = true;
    std::ptrdiff_t strays = 0;
    for (T x : memory) strays += !isNaN(x);
    forEntries([&](Index i, Index j, T entry) {
      if (view.transposed) std::swap(i, j);
      good = good && agree(*actual(i, j), *expected(i, j));
      strays -= !isNaN(entry);
    });
    return good && strays == 0;
  }
};

template <class T>
Stored<T> general(Index rows, Index cols, bool transposed = coin()) {
  return {transposed ? Shape{cols, rows, 0} : Shape{rows, cols, 0}, transposed};
}

template <class T>
Stored<T> triangle(Index n, bool anyStorage) {
  const bool upper = coin();
  const Index kind = anyStorage ? between(0, 2) : 0;
  const Index width = kind == 1 ? between(0, coin() ? std::min<Index>(n, 140) : n) : n;
  const Storage packed = upper ? Storage::PackedUpper : Storage::PackedLower;
  const Storage storages[] = {Storage::Full, Storage::Band, packed};
  return {{n, n, 0, upper ? 0 : width, upper ? width : 0, storages[kind]}, coin()};
}

// With a diagonal by which division is exact, or an unread one.
template <class T>
Stored<T> invertibleTriangle(Index n, bool anyStorage) {
  Stored<T> a = triangle<T>(n, anyStorage);
  a.view.conjugated = coin();
  a.view.unitDiagonal = coin();
  const Number divisors[] = {1, -2, 4, {1, 1}, {-2, 2}};
  for (Index j = 0; j < n; ++j) {
    *a.view.at(j, j) = narrow<T>(a.view.unitDiagonal ? nan : divisors[between(0, 4)]);
  }
  return a;
}

// A column vector with a random increment.
template <class T>
struct StoredVector : Stored<T> {
  Vector<T> vector;

  explicit StoredVector(Index n, bool contiguous = coin())
      : Stored<T>(contiguous ? Shape{n, 1, 0} : Shape{1, n, 0}, !contiguous),
        vector{this->view.data, n, contiguous ? 1 : this->view.shape.ld} {
    if (contiguous || coin()) return;
    vector = Vector<T>::fromBase(vector.data, n, -vector.inc);
    this->view.data = vector.data;
    this->view.shape.ld = vector.inc;
  }
};

}  // namespace blas_ec::test
