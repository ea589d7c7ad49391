// Reads a call's arguments in order, checking each, and turns them into the kernels' views. A
// routine reads everything first, so an illegal argument stops it before it has written anything.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "consistent/reach.h"
#include "consistent/routines.h"
#include "kernels/views.h"

namespace blas_ec::consistent {

struct IllegalArgument {
  int position;
  std::string complaint;
};

// What Netlib makes of an increment that is not positive.
enum class Increments {
  Any,
  Nonzero,   // 0 is illegal
  Positive,  // anything else means an empty vector
};

// How the stored triangle of a square matrix is laid out.
enum class Format { Full, Band, Packed };

struct Triangle {
  Format format;
  bool upper;
  Index n;
  Index bandwidth = 0;
};

// Turns A into op(A), for the letter N, T or C.
template <class T>
void applyOp(char trans, Matrix<T>& a) {
  a.transposed = a.transposed != (trans != 'N');
  a.conjugated = a.conjugated != (trans == 'C' && isComplex<T>);
}

template <class T>
Matrix<T> op(char trans, Matrix<T> a) {
  applyOp(trans, a);
  return a;
}

class Reader {
 public:
  Reader(const Call& call, Outcome& outcome) : call_(call), bytes_(call.bytes), outcome_(outcome) {}

  const Call& call() const { return call_; }

  // Of the argument read last, from 1.
  int position() const { return position_; }

  // In upper case.
  char letter(const char* allowed);
  bool upper() { return letter("UL") == 'U'; }
  bool unit() { return letter("NU") == 'U'; }

  Index integer() { return integerAt(++position_); }
  Index integerAt(int position) const;
  Index atLeast(Index least);
  Index size() { return atLeast(0); }

  template <class T>
  T scalar() {
    const void* address = next();
    if (call_.encoding != Encoding::Doubles) return *static_cast<const T*>(address);
    const auto* parts = static_cast<const double*>(address);
    if constexpr (isComplex<T>) {
      return {static_cast<Real<T>>(parts[0]), static_cast<Real<T>>(parts[1])};
    } else {
      return static_cast<T>(parts[0]);
    }
  }

  // An array whose length is checked later, by requireElements. What is used of it must be
  // `reach`ed.
  template <class T>
  T* address() {
    return static_cast<T*>(next());
  }

  template <class T>
  T* array(Index count) {
    T* data = address<T>();
    requireRun(static_cast<double>(count), elementOf<T>());
    return data;
  }

  // An array and its increment.
  template <class T>
  Vector<T> vector(Index n, Increments rule = Increments::Any) {
    T* data = address<T>();
    const Index inc = increment(n, rule, elementOf<T>());
    return Vector<T>::fromBase(data, n, inc);
  }

  // These read an array and, unless it is packed, its leading dimension.
  template <class T>
  Matrix<T> general(Index rows, Index cols) {
    T* data = address<T>();
    return {data, generalShape(rows, cols, elementOf<T>()), call_.rowMajor};
  }

  // op(A), which is rows × cols.
  template <class T>
  Matrix<T> operand(char trans, Index rows, Index cols) {
    if (trans != 'N') std::swap(rows, cols);
    Matrix<T> a = general<T>(rows, cols);
    applyOp(trans, a);
    return a;
  }

  template <class T>
  Matrix<T> band(Index rows, Index cols, Index below, Index above) {
    T* data = address<T>();
    return {data, bandShape(rows, cols, below, above, elementOf<T>()), call_.rowMajor};
  }

  template <class T>
  Matrix<T> triangular(const Triangle& triangle, bool unitDiagonal = false,
                       Symmetry symmetry = Symmetry::None) {
    T* data = address<T>();
    Matrix<T> a{data, triangleShape(triangle, elementOf<T>()), call_.rowMajor};
    a.unitDiagonal = unitDiagonal;
    a.symmetry = symmetry;
    a.shape.realDiagonal = symmetry == Symmetry::Hermitian;
    return a;
  }

  template <class T>
  Matrix<T> symmetric(const Triangle& triangle, Symmetry symmetry) {
    return triangular<T>(triangle, false, symmetry);
  }

  // For a call that will touch no array.
  void ignoreLengths() { bytes_ = nullptr; }

  // Counts are doubles: they cannot overflow, and are exact for any array that can exist.
  template <class T>
  void requireElements(int position, double count) const {
    require(position, count, elementOf<T>());
  }

  [[noreturn]] static void reject(int position, const std::string& expected, Index value);

  template <class T>
  void store(int position, T value) const {
    void* address = call_.arguments[position - 1];
    if (call_.encoding == Encoding::Doubles) {
      *static_cast<Complex<double>*>(address) = {realPart(value), imagPart(value)};
    } else {
      *static_cast<T*>(address) = value;
    }
  }

  void storeInteger(int position, Index value) const;

  // The value of a function.
  template <class T>
  void give(T value) {
    constexpr bool single = sizeof(Real<T>) == sizeof(float);
    outcome_.kind = single ? Returns::Single : Returns::Double;
    if (isComplex<T>) outcome_.kind = single ? Returns::ComplexSingle : Returns::ComplexDouble;
    outcome_.re = realPart(value);
    outcome_.im = imagPart(value);
  }

  void give(Index value) { outcome_ = {0, Returns::Integer, static_cast<double>(value)}; }

  void decline() { outcome_.declined = true; }

 private:
  static constexpr double kLargestSafeInteger = 0x1p53 - 1;

  // With a zero increment no array bounds the length, and so nothing else bounds the time.
  static constexpr Index kMostRepeats = std::numeric_limits<std::int32_t>::max();

  [[noreturn, gnu::cold, gnu::noinline]] static void rejectLetter(int position,
                                                                  std::string_view allowed,
                                                                  int letter);
  [[noreturn, gnu::cold, gnu::noinline]] static void rejectNumber(int position, double value);
  [[noreturn, gnu::cold, gnu::noinline]] static void rejectSmall(int position, Index least,
                                                                 Index value);
  [[noreturn, gnu::cold, gnu::noinline]] static void rejectLength(int position, double needed,
                                                                  Index length);
  [[noreturn, gnu::cold, gnu::noinline]] static void rejectIncrement(int position, bool isTooLong);

  struct Element {
    int parts;
    int partBytes;

    int bytes() const { return parts * partBytes; }
  };

  template <class T>
  static constexpr Element elementOf() {
    return {partsOf<T>, sizeof(Real<T>)};
  }

  void* next() { return call_.arguments[position_++]; }

  void require(int position, double count, Element element) const;
  // Of the start of the array read last.
  void requireRun(double count, Element element) const;
  // Of `steps` strides and then `run` elements, for the array before the argument read last.
  void requireSpan(Index steps, Index stride, Index run, Element element) const;

  // Each follows the array that it describes. `increment` sets n to 0 for an empty vector.
  Index increment(Index& n, Increments rule, Element element);
  Index leadingDimension(Index rows, Index cols, Element element);
  Shape generalShape(Index rows, Index cols, Element element);
  Shape bandShape(Index rows, Index cols, Index below, Index above, Element element);
  Shape triangleShape(const Triangle& triangle, Element element);

  const Call& call_;
  const Index* bytes_;
  Outcome& outcome_;
  int position_ = 0;
};

inline char Reader::letter(const char* allowed) {
  int given = call_.encoding == Encoding::Doubles ? static_cast<int>(integer()) : *address<char>();
  if (given >= 'a' && given <= 'z') given += 'A' - 'a';
  for (const char* option = allowed; *option != '\0'; ++option) {
    if (*option == given) return *option;
  }
  rejectLetter(position_, allowed, given);
}

inline Index Reader::integerAt(int position) const {
  const void* address = call_.arguments[position - 1];
  if (call_.encoding != Encoding::Doubles) [[unlikely]] {
    return call_.encoding == Encoding::Int32 ? *static_cast<const std::int32_t*>(address)
                                             : *static_cast<const std::int64_t*>(address);
  }
  const double value = *static_cast<const double*>(address);
  if (!(std::abs(value) <= kLargestSafeInteger)) rejectNumber(position, value);
  return static_cast<Index>(value);
}

inline Index Reader::atLeast(Index least) {
  const Index value = integer();
  if (value < least) rejectSmall(position_, least, value);
  return value;
}

inline void Reader::require(int position, double count, Element element) const {
  if (!bytes_) return;
  const Index bytes = bytes_[position - 1];
  if (count * element.bytes() > static_cast<double>(bytes)) {
    rejectLength(position, count * element.parts, bytes / element.partBytes);
  }
}

inline void Reader::requireRun(double count, Element element) const {
  if (!bytes_) return;
  require(position_, count, element);
  reach(position_, {0, static_cast<Index>(count) * element.bytes()});
}

inline void Reader::requireSpan(Index steps, Index stride, Index run, Element element) const {
  if (!bytes_) return;
  const Index size = element.bytes();
  // Integers are quicker, and with these sizes cannot overflow.
  const bool isModest = (steps | stride | run) >> 28 == 0;
  if (!isModest || (steps * stride + run) * size > bytes_[position_ - 2]) {
    const double span = static_cast<double>(steps) * static_cast<double>(stride);
    require(position_ - 1, span + static_cast<double>(run), element);
  }
  reach(position_ - 1, {0, run * size, steps + 1, steps > 0 ? stride * size : 0});
}

// A stride that is never taken may be absurdly large. This and leadingDimension replace it, so that
// the kernels' address arithmetic always stays near the array.
inline Index Reader::increment(Index& n, Increments rule, Element element) {
  const Index inc = integer();
  if (inc == 0 && rule == Increments::Nonzero) rejectIncrement(position_, false);
  if (n <= 0 || (inc <= 0 && rule == Increments::Positive)) {
    n = 0;
    return 1;
  }
  if (inc == 0 && n > kMostRepeats && bytes_) rejectIncrement(position_, true);
  requireSpan(n - 1, inc < 0 ? -inc : inc, 1, element);
  return n == 1 ? 1 : inc;
}

inline Index Reader::leadingDimension(Index rows, Index cols, Element element) {
  const Index least = std::max<Index>(1, rows);
  const Index ld = atLeast(least);
  if (rows == 0 || cols == 0) return least;
  requireSpan(cols - 1, ld, rows, element);
  return cols == 1 ? least : ld;
}

// A row-major matrix is the column-major storage of its transpose.
inline Shape Reader::generalShape(Index rows, Index cols, Element element) {
  if (call_.rowMajor) std::swap(rows, cols);
  return {rows, cols, leadingDimension(rows, cols, element)};
}

// For the routines that are most often called on small problems, where reading takes longer than
// work.
#define BLAS_EC_READ_INLINE [[gnu::flatten]]

// What "Hermitian" means for T: a routine that serves dsymv and zhemv asks for this.
template <class T>
constexpr Symmetry kSelfAdjoint = isComplex<T> ? Symmetry::Hermitian : Symmetry::Symmetric;

template <class T>
bool isEmpty(const Matrix<T>& a) {
  return a.shape.rows == 0 || a.shape.cols == 0;
}

}  // namespace blas_ec::consistent
