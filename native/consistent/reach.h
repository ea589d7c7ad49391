// Which part of its arrays a call reaches. An engine that works on copies moves that part and no
// other.
#pragma once

#include "kernels/shape.h"
#include "platform/system.h"

namespace blas_ec::consistent {

// `count` runs of `length` bytes, `stride` apart, from `offset` bytes into an argument.
struct Runs {
  Index offset;
  Index length;
  Index count = 1;
  Index stride = 0;
};

enum class Reach {
  AsPassed,  // read, and written as well if the array was passed as an output
  Written,   // and not read, though the array was passed as an input
};

// Only an engine that works on copies has these. It has none to make if all of a call's arrays are
// in its memory already.
void fetch(int position, const Runs& runs, Reach reach);
extern bool hasCopiesToMake;

inline bool mustReach() {
  if constexpr (platform::kIsSandboxed) return hasCopiesToMake;
  return false;
}

// Comes after the array's length has been checked. What is read must be reached before anything is
// written.
inline void reach(int position, const Runs& runs, Reach how = Reach::AsPassed) {
  if constexpr (platform::kIsSandboxed) {
    if (hasCopiesToMake) fetch(position, runs, how);
  }
}

// The same for each of some items, `stride` bytes apart.
inline void reachItems(int position, Runs item, Index items, Index stride,
                       Reach how = Reach::AsPassed) {
  if (item.stride == item.length) item = {item.offset, item.count * item.length};
  for (Index run = 0; mustReach() && run < item.count; ++run) {
    reach(position, {item.offset + run * item.stride, item.length, items, stride}, how);
  }
}

}  // namespace blas_ec::consistent
