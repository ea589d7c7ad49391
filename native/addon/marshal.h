// Turns JavaScript values into the arguments of a Fortran call.
#pragma once

#include <napi.h>

#include <cstddef>
#include <cstdint>
#include <vector>

#include "vendor/fortran.h"

namespace blas_ec::addon {

// Zeroed memory.
class Workspace {
 public:
  enum class Kind : std::uint8_t {
    Heap,
    // Ends at an inaccessible page, so that an overrun is a fault, and takes up no memory until it
    // is written.
    Mapped,
  };

  Workspace(std::size_t bytes, Kind kind);  // throws std::bad_alloc
  Workspace(Workspace&& other) noexcept;
  ~Workspace();

  void* data() const { return data_; }

 private:
  void* data_;
  void* block_;
  std::size_t mapped_ = 0;  // the length of a mapping; 0 for a block from the heap
};

//   string      its first letter          Float32Array, Float64Array, Uint8Array   used in place
//   number      an integer                Int32Array   in place, or widened for a 64-bit vendor
//   bigint      so many bytes of memory   function     `callback`, which the caller implements
//   null        an array that the routine does not reference
// When `guarded`, all arrays and workspaces are mapped. Nothing here knows how long they should be.
class Marshalled {
 public:
  Marshalled(Napi::Array values, int integerBytes, bool guarded, void* callback);

  const vendor::FortranArguments& arguments() const { return arguments_; }
  Napi::Function function() const { return function_; }

  // Returns to the caller's arrays what the routine wrote to copies of them.
  void copyBack() const;

 private:
  struct Copy {
    void* original;
    void* copy;
    std::size_t bytes;  // of the original
    bool widened;
  };

  void* addressOf(Napi::Value value, std::int64_t& scalar, void* callback);
  void* addressOfArray(Napi::TypedArray array);
  void* allocate(std::size_t bytes);

  const int integerBytes_;
  const bool guarded_;
  vendor::FortranArguments arguments_;
  std::int64_t scalars_[vendor::kMaxArguments] = {};
  // Some routines store to the first element of an array that they say is not referenced.
  double unreferenced_[8] = {};
  Napi::Function function_;
  std::vector<Workspace> workspaces_;
  std::vector<Copy> copies_;
};

}  // namespace blas_ec::addon
