// Reads a call's arguments in order, checking each, and turns them into the kernels' views. A
// routine reads everything first, so an illegal argument stops it before it has written anything.
#pragma once

#include <cstdint>
#include <string>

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

class Reader {
 public:
  explicit Reader(const Call& call) : call_(call) {}

  const Call& call() const { return call_; }
  const Outcome& outcome() const { return outcome_; }

  // Of the argument read last, from 1.
  int position() const { return position_; }

  // In upper case.
  char letter(const char* allowed);
  bool upper() { return letter("UL") == 'U'; }
  bool unit() { return letter("NU") == 'U'; }

  Index integer();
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

  // An array whose length is checked later, by requireElements.
  template <class T>
  T* address() {
    return static_cast<T*>(next());
  }

  template <class T>
  T* array(Index count) {
    T* data = address<T>();
    requireElements<T>(position_, static_cast<double>(count));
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

  template <class T>
  Matrix<T> band(Index rows, Index cols, Index below, Index above) {
    T* data = address<T>();
    return {data, bandShape(rows, cols, below, above, elementOf<T>()), call_.rowMajor};
  }

  template <class T>
  Matrix<T> triangular(const Triangle& triangle, bool unitDiagonal = false) {
    T* data = address<T>();
    Matrix<T> a{data, triangleShape(triangle, elementOf<T>()), call_.rowMajor};
    a.unitDiagonal = unitDiagonal;
    return a;
  }

  template <class T>
  Matrix<T> symmetric(const Triangle& triangle, Symmetry symmetry) {
    Matrix<T> a = triangular<T>(triangle);
    a.symmetry = symmetry;
    a.shape.realDiagonal = symmetry == Symmetry::Hermitian;
    return a;
  }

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
    outcome_.kind = isComplex<T> ? (single ? Returns::ComplexSingle : Returns::ComplexDouble)
                                 : (single ? Returns::Single : Returns::Double);
    outcome_.re = realPart(value);
    outcome_.im = imagPart(value);
  }

  void give(Index value) { outcome_ = {0, Returns::Integer, static_cast<double>(value)}; }

  void decline() { outcome_.declined = true; }

 private:
  struct Element {
    int parts;
    int partBytes;
  };

  template <class T>
  static constexpr Element elementOf() {
    return {partsOf<T>, sizeof(Real<T>)};
  }

  void* next() { return call_.arguments[position_++]; }

  void require(int position, double count, Element element) const;

  // Each follows the array that it describes. `increment` sets n to 0 for an empty vector.
  Index increment(Index& n, Increments rule, Element element);
  Index leadingDimension(Index rows, Index cols, Element element);
  Shape generalShape(Index rows, Index cols, Element element);
  Shape bandShape(Index rows, Index cols, Index below, Index above, Element element);
  Shape triangleShape(const Triangle& triangle, Element element);

  const Call& call_;
  int position_ = 0;
  Outcome outcome_;
};

// What "Hermitian" means for T: a routine that serves dsymv and zhemv asks for this.
template <class T>
constexpr Symmetry kSelfAdjoint = isComplex<T> ? Symmetry::Hermitian : Symmetry::Symmetric;

// op(A), for the letter N, T or C.
template <class T>
Matrix<T> op(char trans, const Matrix<T>& a) {
  if (trans == 'N') return a;
  return trans == 'C' && isComplex<T> ? a.adjoint() : a.transpose();
}

template <class T>
bool isEmpty(const Matrix<T>& a) {
  return a.shape.rows == 0 || a.shape.cols == 0;
}

}  // namespace blas_ec::consistent
