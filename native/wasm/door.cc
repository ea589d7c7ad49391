// The door from JavaScript to the table of routines; lib/backend/wasm is its other side, and
// decides where each array's copy lies.
#include <array>
#include <cstdlib>
#include <new>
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

// As `Ending` in lib/backend/wasm/module.ts.
enum class Ending { Done, Illegal, OutOfMemory, Failed };

constexpr int kRowMajor = 1;

// A function's value, or the position of an illegal argument; and then the scalar arguments.
std::array<std::array<double, 2>, 1 + kMostArguments> slots;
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
  slots[0] = {outcome.illegal == 0 ? outcome.re : outcome.illegal, outcome.im};
  return outcome.illegal == 0 ? Ending::Done : Ending::Illegal;
} catch (const std::bad_alloc&) {
  return Ending::OutOfMemory;
} catch (const std::length_error&) {
  return Ending::OutOfMemory;
} catch (const std::exception& error) {
  message = error.what();
  return Ending::Failed;
}

}  // namespace

[[clang::import_module("host"), clang::import_name("fetch")]] void askToFetch(
    int position, double offset, double length, double count, double stride, bool isWritten);

BLAS_EC_EXPORT(frame) void* frame() { return slots.data(); }

// What was wrong with the last call.
BLAS_EC_EXPORT(message) const char* lastMessage() { return message.c_str(); }

BLAS_EC_EXPORT(routineName) const char* routineName(std::size_t index) {
  const auto routines = consistent::allRoutines();
  return index < routines.size() ? routines[index].name.c_str() : nullptr;
}

BLAS_EC_EXPORT(allocate) void* allocate(std::size_t size) { return std::malloc(size); }
BLAS_EC_EXPORT(release) void release(void* memory) { std::free(memory); }

BLAS_EC_EXPORT(pass) void pass(int position, void* address, std::size_t size) {
  arguments[position - 1] = address;
  bytes[position - 1] = size;
}

// An array that the next call does not pass must have no bytes.
BLAS_EC_EXPORT(withdraw) void withdraw(int position) { pass(position, &slots[position], 0); }

BLAS_EC_EXPORT(call) int call(std::size_t routine, int mode, bool isStoppable) {
  return static_cast<int>(run(consistent::allRoutines()[routine], mode, isStoppable));
}

// Comes before the first call, and after one that the runtime has cut short.
BLAS_EC_EXPORT(reset) void reset() {
  kernels::returnAllBlocks();
  for (int position = 1; position <= kMostArguments; ++position) withdraw(position);
}

}  // namespace blas_ec::wasm

void blas_ec::consistent::fetch(int position, const Runs& runs, Reach reach) {
  wasm::askToFetch(position, runs.offset, runs.length, runs.count, runs.stride,
                   reach == Reach::Written);
}
