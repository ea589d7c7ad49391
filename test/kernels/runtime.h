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
  for (int i = 0; i < 3; ++i) a.maybeSpoil();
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
