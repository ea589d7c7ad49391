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

Marshalled::Marshalled(Napi::Array values, int integerBytes, bool guarded, void* callback)
    : integerBytes_(integerBytes), guarded_(guarded) {
  const std::uint32_t count = values.Length();
  if (count > vendor::kMaxArguments)
    throw Napi::RangeError::New(values.Env(), "too many arguments");
  for (std::uint32_t i = 0; i < count; ++i) {
    arguments_.push(addressOf(values.Get(i), scalars_[i], callback));
  }
}

// On a little-endian machine, 64 bits serve as a letter and as an integer of either width.
void* Marshalled::addressOf(Napi::Value value, std::int64_t& scalar, void* callback) {
  switch (value.Type()) {
    case napi_number:
      scalar = value.As<Napi::Number>().Int64Value();
      return &scalar;
    case napi_string:
      napi_get_value_string_latin1(value.Env(), value, reinterpret_cast<char*>(&scalar), 2,
                                   nullptr);
      return &scalar;
    case napi_bigint: {
      bool lossless = false;
      return allocate(value.As<Napi::BigInt>().Int64Value(&lossless));
    }
    case napi_function:
      function_ = value.As<Napi::Function>();
      return callback;
    default:
      return value.IsTypedArray() ? addressOfArray(value.As<Napi::TypedArray>()) : unreferenced_;
  }
}

void* Marshalled::addressOfArray(Napi::TypedArray array) {
  void* data = nullptr;
  std::size_t bytes = 0;
  napi_get_buffer_info(array.Env(), array, &data, &bytes);
  if (bytes == 0) return unreferenced_;

  const bool widened = integerBytes_ == 8 && array.TypedArrayType() == napi_int32_array;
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
