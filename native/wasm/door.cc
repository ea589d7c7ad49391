// The door from JavaScript to the table of routines; lib/backend/wasm is its other side, and
// decides where each array's copy lies.
#include <array>
#include <cstdlib>
#include <new>
#include <span>
#include <stdexcept>
#include <string>

#include "consistent/reach.h"
#include "consistent/routines.h"
#include "kernels/runtime/scratch.h"
#include "kernels/runtime/stop.h"

#define BLAS_EC_EXPORT(name) __attribute__((export_name(#name)))

namespace blas_ec::wasm {
namespace {

using consistent::kMostArguments;
using consistent::kMostArrays;

// As `Ending` in lib/backend/wasm/module.ts.
enum class Ending { Done, Illegal, OutOfMemory, Failed };

constexpr int kRowMajor = 1;

// What JavaScript writes before a call.
struct Shared {
  // A function's value, or the position of an illegal argument; and then the scalar arguments.
  std::array<std::array<double, 2>, 1 + kMostArguments> slots;
  struct {
    int position;
    void* address;
    std::size_t bytes;
  } arrays[kMostArrays];
} shared;

std::array<void*, kMostArguments> arguments;
std::array<Index, kMostArguments> bytes;
std::string message;

// The host keeps the flag itself.
constexpr std::int32_t kHostsFlag = 0;

Ending run(const consistent::Routine& routine, int mode, bool isStoppable) try {
  const kernels::Stoppable stoppable(isStoppable ? &kHostsFlag : nullptr);
  kernels::checkpoint();
  const consistent::Call call{arguments.data(), consistent::Encoding::Doubles, bytes.data(),
                              (mode & kRowMajor) != 0};
  const consistent::Outcome outcome = consistent::run(routine, call, &message);
  shared.slots[0] = {outcome.illegal == 0 ? outcome.re : outcome.illegal, outcome.im};
  return outcome.illegal == 0 ? Ending::Done : Ending::Illegal;
} catch (const std::bad_alloc&) {
  return Ending::OutOfMemory;
} catch (const std::length_error&) {
  return Ending::OutOfMemory;
} catch (const std::exception& error) {
  message = error.what();
  return Ending::Failed;
}

// An array that the next call does not pass must have no bytes.
void withdraw(int position) {
  arguments[position - 1] = &shared.slots[position];
  bytes[position - 1] = 0;
}

}  // namespace

[[clang::import_module("host"), clang::import_name("fetch")]] void askToFetch(
    int position, std::size_t offset, std::size_t length, std::size_t count, std::size_t stride,
    bool isWritten);

BLAS_EC_EXPORT(shared) void* sharedPart() { return &shared; }

// What was wrong with the last call.
BLAS_EC_EXPORT(message) const char* lastMessage() { return message.c_str(); }

BLAS_EC_EXPORT(routineName) const char* routineName(std::size_t index) {
  const auto routines = consistent::allRoutines();
  return index < routines.size() ? routines[index].name.c_str() : nullptr;
}

BLAS_EC_EXPORT(allocate) void* allocate(std::size_t size) { return std::malloc(size); }
BLAS_EC_EXPORT(release) void release(void* memory) { std::free(memory); }

BLAS_EC_EXPORT(call)
int call(std::size_t routine, int mode, int count, bool hasCopies, bool isStoppable) {
  consistent::hasCopiesToMake = hasCopies;
  const std::span arrays(shared.arrays, count);
  for (const auto& array : arrays) {
    arguments[array.position - 1] = array.address;
    bytes[array.position - 1] = array.bytes;
  }
  const Ending ending = run(consistent::allRoutines()[routine], mode, isStoppable);
  for (const auto& array : arrays) withdraw(array.position);
  return static_cast<int>(ending);
}

// Comes before the first call, and after one that the runtime has cut short.
BLAS_EC_EXPORT(reset) void reset() {
  kernels::returnAllBlocks();
  for (int position = 1; position <= kMostArguments; ++position) withdraw(position);
}

}  // namespace blas_ec::wasm

bool blas_ec::consistent::hasCopiesToMake = false;

void blas_ec::consistent::fetch(int position, const Runs& runs, Reach reach) {
  // An array of which nothing is needed may not have been passed.
  if (runs.length == 0 || runs.count == 0) return;
  const bool isOneRun = runs.stride == 0 || runs.stride == runs.length;
  const Index length = runs.stride == runs.length ? runs.count * runs.length : runs.length;
  wasm::askToFetch(position, runs.offset, length, isOneRun ? 1 : runs.count, runs.stride,
                   reach == Reach::Written);
}
