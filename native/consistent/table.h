// How the files of routines fill the table.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "consistent/routines.h"
#include "kernels/scalar.h"

namespace blas_ec::consistent {

template <class T>
constexpr char kPrefix = (isComplex<T> ? "cz" : "sd")[sizeof(Real<T>) == sizeof(double)];

class Table {
 public:
  // In the pattern, ? stands for T's prefix and # for that of its real part: "#?nrm2" is dznrm2.
  template <class T>
  Routine& add(std::string_view pattern, void (*body)(Reader&), int infoPosition = 0) {
    add(pattern, kPrefix<T>, kPrefix<Real<T>>, body, infoPosition);
    return routines.back();
  }

  std::vector<Routine> routines;

 private:
  void add(std::string_view pattern, char prefix, char realPrefix, void (*body)(Reader&),
           int infoPosition);
};

template <class T>
void addLevel1(Table& table);
template <class T>
void addLevel2(Table& table);
template <class T>
void addLevel3(Table& table);
template <class T>
void addAuxiliaries(Table& table);
template <class T>
void addLapack(Table& table);
template <class T>
void addBatches(Table& table);
template <class T>
void addReplay(Table& table);
template <class T>
void addHelpers(Table& table);

}  // namespace blas_ec::consistent
