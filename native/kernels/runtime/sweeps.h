// The sweeps of the iterations are counted, so that a test can tell slow convergence from quick.
#pragma once

#include "kernels/shape.h"

namespace blas_ec::kernels {

// It is also a checkpoint.
void beginSweep();

// On this thread, since it began.
Index sweepsBegun();

}  // namespace blas_ec::kernels
