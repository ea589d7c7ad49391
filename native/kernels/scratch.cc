#include "kernels/scratch.h"

#include <sys/mman.h>

#include <cstdlib>
#include <memory>
#include <new>
#include <vector>

namespace blas_ec::kernels {
namespace {

constexpr std::size_t hugePage = 2 << 20;
// A larger block goes back to the system after each use.
constexpr std::size_t largestKept = 16 << 20;

struct Block {
  struct Free {
    void operator()(void* memory) const { std::free(memory); }
  };
  std::unique_ptr<void, Free> memory;
  std::size_t bytes = 0;
};

Block allocate(std::size_t bytes) {
  // On huge pages a packed operand needs few TLB entries and spreads evenly over the cache.
  const std::size_t unit = bytes >= hugePage / 8 ? hugePage : 4096;
  bytes = (bytes + unit - 1) / unit * unit;
  void* memory = nullptr;
  if (posix_memalign(&memory, unit, bytes) != 0) throw std::bad_alloc();
#if defined(MADV_HUGEPAGE)
  if (unit == hugePage) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return {std::unique_ptr<void, Block::Free>(memory), bytes};
}

struct Blocks {
  std::vector<Block> all;
  std::size_t lent = 0;
};

thread_local Blocks blocks;

}  // namespace

void* borrowBlock(std::size_t bytes) {
  Blocks& own = blocks;
  if (own.lent == own.all.size()) own.all.emplace_back();
  Block& block = own.all[own.lent];
  if (block.bytes < bytes) block = allocate(bytes);
  ++own.lent;
  return block.memory.get();
}

void returnBlock() noexcept {
  Blocks& own = blocks;
  Block& block = own.all[--own.lent];
  if (block.bytes > largestKept) block = {};
}

}  // namespace blas_ec::kernels
