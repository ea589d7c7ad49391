// The scans, the thread pool, and the promise that neither threads nor alignment change a result.
#pragma once

#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <stdexcept>
#include <thread>

#include "kernels/blas/level1.h"
#include "kernels/blas/level2.h"
#include "kernels/blas/level3.h"
#include "kernels/blas/scan.h"
#include "kernels/runtime/threads.h"
#include "support.h"

namespace blas_ec::test {

template <class T>
void testScan(Index m, Index n) {
  Stored<T> a = coin() ? general<T>(m, n) : triangle<T>(n, true);
  if (a.view.shape.rows == a.view.shape.cols) a.setSymmetry(coin());
  a.maybeSpoil(), a.maybeSpoil(), a.maybeSpoil();
  double largest = 0;
  kernels::Position first{-1, -1};
  a.forEntries([&](Index i, Index j, T entry) {
    if (i == j && a.view.shape.realDiagonal) entry = realPart(entry);
    if (!isFinite(entry) && first.row < 0) first = {i, j};
    for (const double part : {realPart(entry), imagPart(entry)}) {
      if (std::isnan(part) || std::abs(part) > largest) largest = std::abs(part);
    }
  });
  const double actual = kernels::largestPart(a.view.data, a.view.shape);
  check(actual == largest || (std::isnan(actual) && std::isnan(largest)), "largestPart", n);
  const auto found =
      kernels::firstExceptional(a.view.data, a.view.shape).value_or(kernels::Position{-1, -1});
  check(found.row == first.row && found.column == first.column, "firstExceptional", n);
}

template <class T>
void testReproducible(Index n) {
  std::vector<T> values(n * n), results[2];
  for (T& value : values) value = fraction<T>();
  for (const int threads : {1, 3}) {
    kernels::setThreadCount(threads);
    std::vector<T> memory(n * n + 16), out(24 * n);
    T* data = memory.data() + between(0, 15);
    std::copy(values.begin(), values.end(), data);
    const Vector<T> all{data, n * n}, x{data, n};
    const Matrix<T> a = Matrix<T>::general(data, n, n, n);
    Matrix<T> symmetric = Matrix<T>::triangle(data, n, n, true);
    symmetric.symmetry = Symmetry::Symmetric;
    out[0] = kernels::dot(all, all);
    out[1] = kernels::nrm2(all);
    out[2] = kernels::asum(all);
    if constexpr (std::is_same_v<T, float>) {
      const double sum = kernels::dotInDouble(all, all);
      std::memcpy(&out[3], &sum, sizeof sum);
    }
    kernels::gemv(T(3), a, x, T(0), {&out[n], n});
    kernels::gemv(T(3), a.adjoint(), x, T(0), {&out[2 * n], n});
    kernels::symv(T(3), symmetric, x, T(0), {&out[3 * n], n});
    kernels::gemm(T(3), a, Matrix<T>::general(data, n, 20, n), T(0),
                  Matrix<T>::general(&out[4 * n], n, 20, n));
    results[threads > 1] = out;
  }
  check(sameBits(results[0], results[1]), "independence of threads and alignment", n);
}

inline bool runsEveryTaskOnce() {
  std::atomic<Index> sum = 0;
  for (int round = 0; round < 200; ++round) {
    kernels::parallelFor(10, [&](Index i) { kernels::parallelFor(2, [&](Index) { sum += i; }); });
  }
  return sum == 200 * 90;
}

inline void testPool(bool mayFork) {
  bool other = false;
  std::thread rival([&] { other = runsEveryTaskOnce(); });
  const bool own = runsEveryTaskOnce();
  rival.join();
  check(own && other, "two callers at once");

  bool caught = false;
  try {
    kernels::parallelFor(8, [](Index i) {
      if (i == 5) throw std::bad_alloc();
    });
  } catch (const std::bad_alloc&) {
    caught = true;
  }
  check(caught && runsEveryTaskOnce(), "a task that throws");

  if (!mayFork) return;
  const pid_t child = fork();
  if (child == 0) _exit(runsEveryTaskOnce() ? 0 : 1);
  int status = -1;
  waitpid(child, &status, 0);
  check(status == 0, "the pool after fork");
}

}  // namespace blas_ec::test
