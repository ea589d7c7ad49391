// Factors a column with as many rows as a pivot can name. Its middle is one block of zeros, mapped
// again and again, so it takes little memory. Prints the pivot found for each of some planted
// peaks.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>

#include "kernels/lapack/solve/factor.h"

int main() {
  using blas_ec::Index;
  constexpr Index rows = std::numeric_limits<std::int32_t>::max();
  constexpr Index block = 1 << 20, blocks = rows / block + 2, bytes = block * sizeof(float);
  constexpr int access = PROT_READ | PROT_WRITE, own = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
  const int zeros = memfd_create("zeros", 0);
  auto* memory = static_cast<float*>(mmap(nullptr, blocks * bytes, access, own, -1, 0));
  if (ftruncate(zeros, bytes) != 0 || memory == MAP_FAILED) return 1;
  for (Index i = 1; i < blocks - 2; ++i) {
    constexpr int shared = MAP_SHARED | MAP_FIXED | MAP_POPULATE;
    if (mmap(memory + i * block, bytes, access, shared, zeros, 0) == MAP_FAILED) return 1;
  }

  // Unaligned, so that the first vector starts before row 0.
  float* column = memory + 3;
  float peak = 1;
  for (const Index row : {Index{1}, rows - 1}) {
    peak *= 4;
    column[row] = peak;
    std::int32_t pivot = 0;
    blas_ec::kernels::getrf(rows, 1, column, rows, &pivot);
    std::printf("%d\n", pivot);
  }
}
