#include "addon/marshal.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

#include "platform/system.h"

namespace blas_ec::addon {
namespace {

// Vectorised vendor kernels may read a little past the end of a workspace.
constexpr std::size_t kSlackBytes = 256;
// Bisection writes to the entry before its workspace when it mistakes a tie.
constexpr std::size_t kLeadBytes = 16;

}  // namespace

Workspace::Workspace(std::size_t bytes, Kind kind) {
  if (kind == Kind::Heap) {
    block_ = std::calloc(kLeadBytes + bytes + kSlackBytes, 1);
    if (!block_) throw std::bad_alloc();
    data_ = static_cast<char*>(block_) + kLeadBytes;
    return;
  }
  const std::size_t page = platform::pageBytes();
  mapped_ = (kLeadBytes + bytes + page - 1) / page * page;
  block_ = platform::mapWithGuard(mapped_);
  if (!block_) throw std::bad_alloc();
  data_ = static_cast<char*>(block_) + mapped_ - bytes;
}

Workspace::Workspace(Workspace&& other) noexcept
    : data_(other.data_),
      block_(std::exchange(other.block_, nullptr)),
      mapped_(std::exchange(other.mapped_, 0)) {}

Workspace::~Workspace() {
  if (mapped_ != 0) {
    platform::unmapWithGuard(block_, mapped_);
  } else {
    std::free(block_);
  }
}

Marshalled::Marshalled(std::span<const Slot> slots, const Napi::CallbackInfo& info,
                       int integerBytes, bool guarded, void* callback)
    : integerBytes_(integerBytes), guarded_(guarded) {
  for (std::size_t i = 0; i < slots.size(); ++i) {
    // On a little-endian machine, 64 bits serve as a letter and as an integer of either width.
    const std::int64_t value = scalars_[i] = static_cast<std::int64_t>(slots[i].value);
    switch (static_cast<Slot::Kind>(slots[i].kind)) {
      case Slot::Kind::Unreferenced:
        arguments_.push(unreferenced_);
        break;
      case Slot::Kind::Scalar:
        arguments_.push(&scalars_[i]);
        break;
      case Slot::Kind::Answer:
        answers_.push_back(i);
        [[fallthrough]];
      case Slot::Kind::Workspace:
        arguments_.push(allocate(value));
        break;
      case Slot::Kind::Array:
        arguments_.push(addressOf(info[value]));
        break;
      case Slot::Kind::Predicate:
        function_ = info[value].As<Napi::Function>();
        arguments_.push(callback);
        break;
    }
  }
}

void* Marshalled::addressOf(Napi::Value array) {
  void* data = nullptr;
  std::size_t bytes = 0;
  napi_get_buffer_info(array.Env(), array, &data, &bytes);
  if (bytes == 0) return unreferenced_;

  const bool widened =
      integerBytes_ == 8 && array.As<Napi::TypedArray>().TypedArrayType() == napi_int32_array;
  if (!widened && !guarded_) return data;
  void* copy = allocate(widened ? 2 * bytes : bytes);
  if (widened) {
    std::copy_n(static_cast<const std::int32_t*>(data), bytes / 4,
                static_cast<std::int64_t*>(copy));
  } else {
    std::memcpy(copy, data, bytes);
  }
  copies_.push_back({data, copy, bytes, widened});
  return copy;
}

void* Marshalled::allocate(std::size_t bytes) {
  return workspaces_.emplace_back(bytes, guarded_ ? Workspace::Kind::Mapped : Workspace::Kind::Heap)
      .data();
}

void Marshalled::answer(Slot* slots) const {
  for (const std::size_t i : answers_) {
    std::memcpy(&slots[i].value, arguments_.data()[i], sizeof(double));
  }
}

void Marshalled::copyBack() const {
  for (const auto& [original, copy, bytes, widened] : copies_) {
    if (widened) {
      std::copy_n(static_cast<const std::int64_t*>(copy), bytes / 4,
                  static_cast<std::int32_t*>(original));
    } else {
      std::memcpy(original, copy, bytes);
    }
  }
}

}  // namespace blas_ec::addon
