#include "libblas/abi.h"

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "consistent/delegate.h"
#include "kernels/runtime/simd.h"
#include "kernels/runtime/threads.h"
#include "platform/system.h"
#include "vendor/fortran.h"
#include "vendor/vendor.h"

// Netlib's CBLAS keeps its state in these, and its testers refer to them.
extern "C" {
__attribute__((visibility("default"))) int CBLAS_CallFromC = 0;
__attribute__((visibility("default"))) int RowMajorStrg = 0;
}

namespace blas_ec::libblas {
namespace {

using consistent::Outcome;
using consistent::Route;

constexpr int kRowMajor = 101;
constexpr int kColumnMajor = 102;

// The BLAS has no way to return an error, and carrying on would hide it.
[[noreturn]] void fail(const char* cause) {
  std::fprintf(stderr, "blas-ec: %s\n", cause);
  std::_Exit(EXIT_FAILURE);
}

Route chooseRoute() {
  const char* setting = std::getenv("BLAS_EC_BACKEND");
  const std::string name = setting ? setting : "";
  // Loading a vendor starts its threads, so none is loaded that would get no work.
  if (name == "builtin" || (name.empty() && !consistent::mayBeOutrun())) return {};
  consistent::shareThreadSetting();
  return name.empty() ? Route{vendor::openBest()} : Route{&vendor::open(name), true};
}

// Chosen at the first level 3 call. Loading a vendor calls its routines, which may be bound to
// ours.
Route route() {
  thread_local bool choosing = false;
  if (choosing) return {};
  choosing = true;
  static const Route chosen = chooseRoute();
  choosing = false;
  return chosen;
}

}  // namespace

Entry::Entry(std::string_view name, int level)
    : routine_(*consistent::findRoutine(name)), mayDelegate_(level == 3) {
  if (const std::string error = kernels::simdSettingError(); !error.empty()) fail(error.c_str());
  if (const std::string& error = kernels::threadSetting().error; !error.empty())
    fail(error.c_str());
}

Outcome Entry::run(std::initializer_list<void*> arguments, bool rowMajor) const noexcept {
  try {
    return consistent::run(routine_, {arguments.begin(), consistent::Encoding::Int32, nullptr,
                                      rowMajor, mayDelegate_ ? route() : Route{}});
  } catch (const std::exception& error) {
    fail(error.what());
  }
}

Outcome Entry::fortran(std::initializer_list<void*> arguments) const {
  const Outcome outcome = run(arguments, false);
  if (outcome.illegal != 0) {
    std::string name = routine_.name;
    for (char& letter : name) letter = static_cast<char>(std::toupper(letter));
    name.resize(std::max<std::size_t>(name.size(), 6), ' ');  // as Netlib pads it
    xerbla_(name.c_str(), &outcome.illegal, name.size());
  }
  return outcome;
}

void Entry::lapack(std::initializer_list<void*> arguments) const {
  if (!fortran(arguments).declined) return;
  void* next = platform::findNextSymbol(routine_.name + "_");
  if (!next) fail((routine_.name + " needs a full LAPACK for this job").c_str());
  vendor::FortranArguments passed;
  for (void* argument : arguments) passed.push(argument);
  passed.call(next);
}

Outcome Entry::cblas(std::initializer_list<void*> arguments) const {
  const Outcome outcome = run(arguments, false);
  if (outcome.illegal != 0) reportToCblas(outcome.illegal);
  return outcome;
}

Outcome Entry::cblas(int layout, std::initializer_list<void*> arguments) const {
  if (layout != kRowMajor && layout != kColumnMajor) {
    reportToCblas(1);
    return {};
  }
  const Outcome outcome = run(arguments, layout == kRowMajor);
  if (outcome.illegal != 0) reportToCblas(outcome.illegal + 1);
  return outcome;
}

void Entry::reportToCblas(int position) const {
  RowMajorStrg = 0;  // our positions are the caller's own, so a handler has no swap to undo
  cblas_xerbla(position, ("cblas_" + routine_.name).c_str(), "");
}

}  // namespace blas_ec::libblas
