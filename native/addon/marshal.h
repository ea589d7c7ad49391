// Turns JavaScript values into the arguments of a Fortran call.
#pragma once

#include <napi.h>

#include <cstddef>
#include <cstdint>
#include <span>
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
  // Of one that is mapped.
  unsigned char* guard() const { return static_cast<unsigned char*>(block_) + mapped_; }

 private:
  void* data_;
  void* block_;
  std::size_t mapped_ = 0;  // the length of a mapping; 0 for a block from the heap
};

// An argument, as lib/backend/addon.ts writes it to shared memory.
struct Slot {
  enum class Kind : std::uint8_t {
    Unreferenced,  // an array that the routine does not look at
    Scalar,        // an integer, or a letter's code
    Workspace,     // so many bytes
    Array,         // its place among the JavaScript arguments
    Predicate,     // likewise
    Answer,        // a workspace of at least 8 bytes, the first of which come back as the value
  };

  double kind;
  double value;
};

// An array is used in place, unless it holds integers that a 64-bit vendor needs widened. When
// `guarded`, all arrays and workspaces are mapped. Nothing here knows how long they should be.
class Marshalled {
 public:
  // `callback` stands for a predicate.
  Marshalled(std::span<const Slot> slots, const Napi::CallbackInfo& info, int integerBytes,
             bool guarded, void* callback);

  const vendor::FortranArguments& arguments() const { return arguments_; }
  const std::vector<Workspace>& workspaces() const { return workspaces_; }
  Napi::Function function() const { return function_; }
  // What the routine has left in a scalar.
  std::int32_t integerAt(std::size_t i) const { return static_cast<std::int32_t>(scalars_[i]); }

  // Gives each Answer's slot its value.
  void answer(Slot* slots) const;

  // Returns to the caller's arrays what the routine wrote to copies of them.
  void copyBack() const;

 private:
  struct Copy {
    void* original;
    void* copy;
    std::size_t bytes;  // of the original
    bool widened;
  };

  void* addressOf(Napi::Value array);
  void* allocate(std::size_t bytes);

  const int integerBytes_;
  const bool guarded_;
  vendor::FortranArguments arguments_;
  std::int64_t scalars_[vendor::kMaxArguments];
  // Some routines store to the first element of an array that they say is not referenced.
  double unreferenced_[8] = {};
  Napi::Function function_;
  std::vector<Workspace> workspaces_;
  std::vector<Copy> copies_;
  std::vector<std::size_t> answers_;
};

}  // namespace blas_ec::addon
