#include "kernels/runtime/scratch.h"

#include <algorithm>
#include <new>
#include <utility>

#include "kernels/runtime/pieces.h"
#include "platform/system.h"

namespace blas_ec::kernels {
namespace {

constexpr Index cacheLine = 64;
constexpr Index hugePage = 2 << 20;

// Each thread stacks its blocks in one arena, of which only what has been used takes memory. Short
// blocks start on ordinary pages. Long ones go on huge pages, where a packed operand spreads evenly
// over the cache. One that is too large comes from the system, and goes back after each use.
using namespace tuning::scratch;

std::byte* allocate(Index bytes, Index ordinary) {
  bytes = roundUp(bytes, hugePage);
  void* memory = platform::allocateAligned(bytes, hugePage);
  if (!memory) throw std::bad_alloc();
  platform::preferHugePages(static_cast<std::byte*>(memory) + ordinary, bytes - ordinary);
  return static_cast<std::byte*>(memory);
}

struct Loan {
  Index topBefore;
  std::byte* outside;
};

// With no destructor, since a program may call the BLAS from its exit handlers, which run later.
constexpr int deepestNesting = 32;
thread_local struct {
  std::byte* memory;
  Index top;
  int lent;
  Loan loans[deepestNesting];
} arena;

}  // namespace

void* borrowBlock(Index size) {
  const bool isAddressable = size >= 0 && size <= PTRDIFF_MAX - 2 * hugePage;
  if (arena.lent == deepestNesting || !isAddressable) throw std::bad_alloc();
  const Index bytes = roundUp(size, cacheLine);
  const Index start = bytes < longBlock ? arena.top : std::max(arena.top, hugePage);
  const bool fits = bytes <= largestKept && start + bytes <= arenaBytes;
  if (fits && !arena.memory) {
    platform::atThreadExit([] { platform::freeAligned(std::exchange(arena.memory, nullptr)); });
    arena.memory = allocate(arenaBytes, hugePage);
  }
  std::byte* outside = fits ? nullptr : allocate(bytes, 0);
  arena.loans[arena.lent++] = {arena.top, outside};
  if (outside) return outside;
  arena.top = start + bytes;
  return arena.memory + start;
}

void expectFirstWrites(void* memory, std::size_t bytes) {
  const Index lead = -reinterpret_cast<std::uintptr_t>(memory) % hugePage;
  const Index whole = (static_cast<Index>(bytes) - lead) / hugePage * hugePage;
  if (whole > 0) platform::preferHugePages(static_cast<std::byte*>(memory) + lead, whole);
}

void returnBlock() noexcept {
  const Loan& loan = arena.loans[--arena.lent];
  arena.top = loan.topBefore;
  if (loan.outside) platform::freeAligned(loan.outside);
}

void returnAllBlocks() noexcept {
  while (arena.lent > 0) returnBlock();
}

}  // namespace blas_ec::kernels
