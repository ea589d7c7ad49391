// The one table of routines behind the addon, libblas and the hooks. Each takes Netlib's arguments
// by address, and checks them all before it touches anything.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "kernels/shape.h"

namespace blas_ec::vendor {
struct Vendor;
}

namespace blas_ec::consistent {

// Who may take a level 3 call, when its data is safe for them.
struct Route {
  const vendor::Vendor* vendor = nullptr;
  bool named = false;  // the user asked for this vendor, so it gets the call even if it is slower
};

// How scalars are stored. With Doubles, which is JavaScript's way, every letter, integer and real
// is a double, and arrays of integers have 32 bits.
enum class Encoding { Int32, Int64, Doubles };

constexpr int kMostArguments = 21;
constexpr int kMostArrays = 8;

struct Call {
  void* const* arguments;
  Encoding encoding = Encoding::Int32;
  const Index* bytes = nullptr;  // the size of each array argument, by position, when known
  bool rowMajor = false;
  Route route = {};
};

// The Fortran type of a function's value.
enum class Returns { Nothing, Integer, Single, Double, ComplexSingle, ComplexDouble };

struct Outcome {
  int illegal = 0;  // the position of the first illegal argument, from 1; nothing was done
  Returns kind = Returns::Nothing;
  double re = 0;  // exact for every kind
  double im = 0;
  bool declined = false;  // the call is legal, but for a job that we leave to another library
};

class Reader;

struct Routine {
  std::string name;
  void (*body)(Reader&);
  int infoPosition = 0;  // of a LAPACK routine's INFO, which also reports an illegal argument
  bool vendorIsUnsafe = false;  // so that this one stands in for the vendor's whatever the input
  bool standsIn = true;  // may take the place of the vendor's, beneath the vendor's own routines
};

// The BLAS, axpby and gemmtr; the LAPACK routines that the kernels have; and a few helpers of our
// own.
std::span<const Routine> allRoutines();

// By a name like "dgemm"; null if there is none.
const Routine* findRoutine(std::string_view name);

// The same, but only for a routine that `standsIn`.
const Routine* findStandIn(std::string_view name);

// `complaint` receives what is wrong with an illegal argument: "must be at least 3, but is 2".
// Throws only std::bad_alloc, and kernels::Stopped if the thread is Stoppable.
Outcome run(const Routine& routine, const Call& call, std::string* complaint = nullptr);

// A call from Fortran, on the kernels alone.
inline Outcome runOnKernels(const Routine& routine, void* const* arguments, int integerBytes) {
  return run(routine, {arguments, integerBytes == 8 ? Encoding::Int64 : Encoding::Int32});
}

}  // namespace blas_ec::consistent
