// The door from JavaScript to the table of routines; lib/backend/addon.ts is its other side.
//
// Converting a value through Node-API costs more than a small problem does. So scalars travel in
// memory that both sides share, and an array is converted only if the routine's last call had
// another in its place.
#include <array>
#include <cstddef>
#include <cstdint>
#include <new>
#include <string>
#include <vector>

#include "addon/exports.h"
#include "addon/state.h"
#include "consistent/routines.h"

namespace blas_ec::addon {
namespace {

using consistent::kMostArguments;
using consistent::kMostArrays;

// The bits of a call's mode.
constexpr int kRowMajor = 1;
constexpr int kBlocks = 2;  // on the kernels alone, and each array's slot holds an offset in bytes

// The layout of the shared memory. JavaScript sees its start as doubles and its end as integers.
struct Shared {
  using Slot = std::array<double, 2>;

  Slot result;  // a function's value, or the position of an illegal argument
  std::array<Slot, kMostArguments> slots;
  double newBytes[kMostArrays];

  std::int32_t routine;  // its index in the table
  std::int32_t mode;
  std::int32_t count;                   // of the arrays
  std::int32_t positions[kMostArrays];  // among the arguments, from 1; negated if the array is new
};

class Door {
 public:
  Door(Napi::ArrayBuffer buffer, const State& state)
      : shared_(*static_cast<Shared*>(buffer.Data())),
        owner_(Napi::Persistent(buffer)),
        state_(state) {
    for (int i = 0; i < kMostArguments; ++i) arguments_[i] = &shared_.slots[i];
  }

  // Returns undefined, or what is wrong with an argument.
  [[gnu::always_inline]] napi_value call(napi_env env, const napi_value* views) {
    Shared& shared = shared_;
    const int mode = shared.mode, count = shared.count;
    call_.rowMajor = mode & kRowMajor;
    call_.route.vendor = mode & kBlocks ? nullptr : state_.vendor;
    call_.route.named = state_.named;

    Memory* const last = lastArrays_[shared.routine].data();
    for (int i = 0; i < count; ++i) {
      const int position = shared.positions[i];
      const bool isNew = views && position < 0;
      if (isNew) last[i] = locate(env, views[i], shared.newBytes[i]);
      const int index = (isNew ? -position : position) - 1;
      const Memory& memory = last[i];
      const Index offset = mode & kBlocks ? offsetWithin(memory, shared.slots[index][0]) : 0;
      arguments_[index] = static_cast<std::byte*>(memory.data) + offset;
      bytes_[index] = memory.bytes - offset;
    }
    napi_value complaint = run(env, routines_[shared.routine], call_);
    // An array that the next call does not pass must have no bytes.
    for (int i = 0; i < count; ++i) {
      const int index = std::abs(shared.positions[i]) - 1;
      arguments_[index] = &shared.slots[index];
      bytes_[index] = 0;
    }
    return complaint;
  }

 private:
  struct Memory {
    void* data = nullptr;
    Index bytes = 0;
  };

  static Index offsetWithin(const Memory& memory, double wanted) {
    const bool inside = wanted >= 0 && wanted <= static_cast<double>(memory.bytes);
    return inside ? static_cast<Index>(wanted) : memory.bytes;
  }

  // In place of a view may stand the address of memory inside a vendor's call.
  static Memory locate(napi_env env, napi_value view, double bytes) {
    void* data = nullptr;
    if (napi_get_typedarray_info(env, view, nullptr, nullptr, &data, nullptr, nullptr) == napi_ok) {
      return {data, static_cast<Index>(bytes)};
    }
    std::int64_t address = 0;
    if (napi_get_value_int64(env, view, &address) != napi_ok) return {};
    return {reinterpret_cast<void*>(address), static_cast<Index>(bytes)};
  }

  [[gnu::noinline]] consistent::Outcome runUntilStopped(const consistent::Routine& routine,
                                                        const consistent::Call& call) {
    const kernels::Stoppable stoppable(state_.stop);
    kernels::checkpoint();
    return consistent::run(routine, call, &complaint_);
  }

  [[gnu::always_inline]] napi_value run(napi_env env, const consistent::Routine& routine,
                                        const consistent::Call& call) {
    try {
      const consistent::Outcome outcome = state_.stop ? runUntilStopped(routine, call)
                                                      : consistent::run(routine, call, &complaint_);
      if (outcome.illegal == 0) {
        shared_.result[0] = outcome.re;
        shared_.result[1] = outcome.im;
      } else {
        shared_.result[0] = outcome.illegal;
        return Napi::String::New(env, complaint_);
      }
    } catch (const std::bad_alloc&) {
      napi_throw_error(env, nullptr, (routine.name + ": out of memory").c_str());
    } catch (const std::exception& error) {
      napi_throw_error(env, nullptr, (routine.name + ": " + error.what()).c_str());
    }
    return nullptr;
  }

  Shared& shared_;
  Napi::Reference<Napi::ArrayBuffer> owner_;
  const State& state_;
  std::span<const consistent::Routine> routines_ = consistent::allRoutines();
  std::vector<std::array<Memory, kMostArrays>> lastArrays_{routines_.size()};
  std::array<void*, kMostArguments> arguments_;
  std::array<Index, kMostArguments> bytes_ = {};
  consistent::Call call_{arguments_.data(), consistent::Encoding::Doubles, bytes_.data()};
  std::string complaint_;
};

// With no arguments to fetch, the engine's share of a call is smaller still.
template <std::size_t kViews>
napi_value enter(napi_env env, napi_callback_info info) {
  napi_value views[kMostArrays];
  std::size_t count = kViews;
  void* door = nullptr;
  napi_get_cb_info(env, info, kViews ? &count : nullptr, kViews ? views : nullptr, nullptr, &door);
  return static_cast<Door*>(door)->call(env, kViews ? views : nullptr);
}

}  // namespace

void exportBlas(Napi::Env env, Napi::Object exports) {
  auto buffer = Napi::ArrayBuffer::New(env, sizeof(Shared));
  auto* door = new Door(buffer, stateOf(env));
  env.AddCleanupHook([door] { delete door; });

  const auto add = [&](const char* name, napi_callback callback) {
    napi_value function = nullptr;
    NAPI_THROW_IF_FAILED_VOID(
        env, napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, door, &function));
    exports[name] = function;
  };
  add("callRoutine", enter<0>);
  add("callRoutineOnViews", enter<kMostArrays>);
  // The flag is in shared memory, which cannot be detached.
  exports["watchStopFlag"] = Napi::Function::New(env, [](const Napi::CallbackInfo& info) {
    State& state = stateOf(info.Env());
    state.stopOwner = Napi::Persistent(info[0].As<Napi::Int32Array>());
    state.stop = state.stopOwner.Value().Data();
  });
  constexpr std::size_t split = offsetof(Shared, routine);
  exports["frame"] = Napi::Float64Array::New(env, split / 8, buffer, 0);
  exports["control"] = Napi::Int32Array::New(env, (sizeof(Shared) - split) / 4, buffer, split);

  std::string names;
  for (const consistent::Routine& routine : consistent::allRoutines()) names += routine.name + ' ';
  exports["routineNames"] = names;
}

}  // namespace blas_ec::addon
