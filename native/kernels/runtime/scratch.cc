#include "kernels/runtime/scratch.h"

#include <cstdlib>
#include <new>
#include <utility>

#include "platform/system.h"

namespace blas_ec::kernels {
namespace {

constexpr std::size_t hugePage = 2 << 20;
// A larger block goes back to the system after each use.
constexpr std::size_t largestKept = 16 << 20;

struct Block {
  void* memory = nullptr;
  std::size_t bytes = 0;

  void release() { std::free(std::exchange(*this, {}).memory); }
};

Block allocate(std::size_t bytes) {
  // On huge pages a packed operand needs few TLB entries and spreads evenly over the cache.
  const std::size_t unit = bytes >= hugePage / 8 ? hugePage : 4096;
  bytes = (bytes + unit - 1) / unit * unit;
  void* memory = nullptr;
  if (posix_memalign(&memory, unit, bytes) != 0) throw std::bad_alloc();
  if (unit == hugePage) platform::preferHugePages(memory, bytes);
  return {memory, bytes};
}

// With no destructor, since a program may call the BLAS from its exit handlers, which run later.
constexpr int deepestNesting = 32;
thread_local struct {
  Block all[deepestNesting];
  int lent = 0;
} blocks;

struct Releaser {
  ~Releaser() {
    for (Block& block : blocks.all) block.release();
  }
};

}  // namespace

void* borrowBlock(std::size_t bytes) {
  if (blocks.lent == deepestNesting) throw std::bad_alloc();
  Block& block = blocks.all[blocks.lent];
  if (block.bytes < bytes) {
    thread_local Releaser atThreadExit;
    block.release();
    block = allocate(bytes);
  }
  ++blocks.lent;
  return block.memory;
}

void returnBlock() noexcept {
  Block& block = blocks.all[--blocks.lent];
  if (block.bytes > largestKept) block.release();
}

}  // namespace blas_ec::kernels
