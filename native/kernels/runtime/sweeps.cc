#include "kernels/runtime/sweeps.h"

#include "kernels/runtime/stop.h"

namespace blas_ec::kernels {
namespace {

thread_local Index sweepCount = 0;

}  // namespace

void beginSweep() {
  checkpoint();
  ++sweepCount;
}

Index sweepsBegun() { return sweepCount; }

}  // namespace blas_ec::kernels
