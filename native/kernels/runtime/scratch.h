// Temporary arrays, from memory that each thread keeps between calls.
#pragma once

#include <cstddef>

#include "kernels/tuning.h"

namespace blas_ec::kernels {

// Blocks are aligned to a cache line, and come back in the reverse of the order they went out in.
void* borrowBlock(Index bytes);
void returnBlock() noexcept;

// For a host that has cut a call short without unwinding it.
void returnAllBlocks() noexcept;

// Of fresh memory that is about to be filled. Faulting in its pages can cost more than the work.
void expectFirstWrites(void* memory, std::size_t bytes);

// Uninitialised. A short one lives in the object, so that small problems touch no allocator.
template <class T>
class Scratch {
 public:
  explicit Scratch(Index count)
      : data_(count * sizeof(T) <= sizeof local_ ? local_ : borrowBlock(count * sizeof(T))) {}
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    if (data_ != local_) returnBlock();
  }

  T* data() const { return static_cast<T*>(data_); }

 private:
  alignas(64) std::byte local_[tuning::scratch::localBytes];
  void* data_;
};

}  // namespace blas_ec::kernels
