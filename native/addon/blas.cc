// The door from JavaScript to the table of routines; lib/blas/native.ts and
// lib/lapack/own/native.ts are its other side.
//
// Converting a value through Node-API costs more than a small problem does. So scalars travel in a
// Float64Array that both sides share, and only the typed arrays are passed as arguments.
#include <array>
#include <bit>
#include <cstddef>
#include <new>
#include <string>

#include "addon/exports.h"
#include "addon/state.h"
#include "consistent/routines.h"

namespace blas_ec::addon {
namespace {

enum class Mode {
  ColumnMajor,
  RowMajor,
  Blocks,  // on the kernels alone, and each array's slot holds an offset in bytes
};

// The layout of the shared Float64Array.
template <int kMostArguments>
struct Frame {
  using Slot = std::array<double, 2>;

  double routine;  // its index in the table
  double arrays;   // bit i is set when argument i + 1 is an array
  std::array<Slot, kMostArguments> slots;
  Slot result;  // a function's value, or the position of an illegal argument
  double mode;
};

template <class Frame>
struct Door {
  Frame* frame;
  Napi::Reference<Napi::ArrayBuffer> owner;
  const State& state;
  std::span<const consistent::Routine> routines = consistent::allRoutines();
};

// Takes the arrays' sizes from the engine, at a point when no more JavaScript can run before the
// work. A value that is no array stands for the one before it, which saves fetching that again.
template <std::size_t kMostArrays, class Frame>
void fetchArrays(napi_env env, const napi_value* values, const Frame& frame, void** arguments,
                 std::size_t* bytes) {
  const bool hasOffsets = static_cast<Mode>(frame.mode) == Mode::Blocks;
  void* data = nullptr;
  std::size_t size = 0;
  auto remaining = static_cast<unsigned>(frame.arrays);
  for (std::size_t i = 0; remaining != 0 && i < kMostArrays; ++i, remaining &= remaining - 1) {
    bool isView = false;
    napi_is_buffer(env, values[i], &isView);
    if (isView) napi_get_buffer_info(env, values[i], &data, &size);

    const int index = std::countr_zero(remaining);
    const double wanted = hasOffsets ? frame.slots[index][0] : 0;
    const bool inside = wanted >= 0 && wanted <= static_cast<double>(size);
    const std::size_t offset = inside ? static_cast<std::size_t>(wanted) : size;
    arguments[index] = static_cast<std::byte*>(data) + offset;
    bytes[index] = size - offset;
  }
}

// Returns undefined, or what is wrong with an argument.
template <int kMostArguments, std::size_t kMostArrays>
napi_value call(napi_env env, napi_callback_info info) {
  std::array<napi_value, kMostArrays> values;
  std::size_t count = values.size();
  void* context = nullptr;
  napi_get_cb_info(env, info, &count, values.data(), nullptr, &context);
  const auto& door = *static_cast<Door<Frame<kMostArguments>>*>(context);
  auto& frame = *door.frame;

  std::array<void*, kMostArguments> arguments;
  std::array<std::size_t, kMostArguments> bytes;
  for (int i = 0; i < kMostArguments; ++i) arguments[i] = &frame.slots[i];
  fetchArrays<kMostArrays>(env, values.data(), frame, arguments.data(), bytes.data());

  const auto mode = static_cast<Mode>(frame.mode);
  consistent::Call request{arguments.data(), consistent::Encoding::Doubles, bytes.data(),
                           mode == Mode::RowMajor};
  if (mode != Mode::Blocks) request.route = {door.state.vendor, door.state.named};

  const consistent::Routine& routine = door.routines[static_cast<std::size_t>(frame.routine)];
  try {
    std::string complaint;
    const consistent::Outcome outcome = consistent::run(routine, request, &complaint);
    if (outcome.illegal == 0) {
      frame.result = {outcome.re, outcome.im};
      return nullptr;
    }
    frame.result = {static_cast<double>(outcome.illegal)};
    return Napi::String::New(env, complaint);
  } catch (const std::bad_alloc&) {
    napi_throw_error(env, nullptr, (routine.name + ": out of memory").c_str());
  } catch (const std::exception& error) {
    napi_throw_error(env, nullptr, (routine.name + ": " + error.what()).c_str());
  }
  return nullptr;
}

template <int kMostArguments, std::size_t kMostArrays>
void openDoor(Napi::Env env, Napi::Object exports, const std::string& name) {
  using Shared = Frame<kMostArguments>;
  auto buffer = Napi::ArrayBuffer::New(env, sizeof(Shared));
  auto* door =
      new Door<Shared>{static_cast<Shared*>(buffer.Data()), Napi::Persistent(buffer), stateOf(env)};
  env.AddCleanupHook([door] { delete door; });

  napi_value function = nullptr;
  NAPI_THROW_IF_FAILED_VOID(
      env, napi_create_function(env, name.c_str(), NAPI_AUTO_LENGTH,
                                call<kMostArguments, kMostArrays>, door, &function));
  exports[name + "Call"] = function;
  exports[name + "Frame"] =
      Napi::Float64Array::New(env, sizeof(Shared) / sizeof(double), buffer, 0);
}

}  // namespace

// A call costs more for each argument that its door allows, so the BLAS have a narrow one.
void exportBlas(Napi::Env env, Napi::Object exports) {
  openDoor<13, 3>(env, exports, "blas");
  openDoor<21, 7>(env, exports, "lapack");
  std::string names;
  for (const consistent::Routine& routine : consistent::allRoutines()) names += routine.name + ' ';
  exports["blasNames"] = names;
}

}  // namespace blas_ec::addon
