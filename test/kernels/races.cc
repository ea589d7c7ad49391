// Works the pool of threads hard, for ThreadSanitizer to watch. The tasks write plain memory, so
// only the pool's own ordering keeps them from racing with their caller.
// Usage: races [careless], which adds a race to show that one would be seen.
#include <atomic>
#include <chrono>
#include <cstdio>
#include <stdexcept>
#include <thread>
#include <vector>

#include "kernels/runtime/pieces.h"
#include "kernels/runtime/scratch.h"

using namespace blas_ec;
using namespace blas_ec::kernels;

namespace {

// Relaxed, as is every atomic here, so that the test orders nothing by itself.
constexpr auto relaxed = std::memory_order_relaxed;
std::atomic<int> failures = 0, tasksElsewhere = 0;

void check(bool holds, const char* what) {
  if (holds) return;
  std::printf("failed: %s\n", what);
  failures.fetch_add(1, relaxed);
}

// Lets a worker in, even on one core.
void dawdle(std::thread::id caller) {
  if (std::this_thread::get_id() != caller) tasksElsewhere.fetch_add(1, relaxed);
  std::this_thread::sleep_for(std::chrono::microseconds(20));
}

void runNested(Index count) {
  const auto caller = std::this_thread::get_id();
  std::vector<Index> visits(3 * count);
  parallelFor(count, [&](Index i) {
    dawdle(caller);
    const Scratch<Index> own(1000);
    own.data()[999] = 1;
    parallelFor(3, [&](Index j) { visits[3 * i + j] += own.data()[999]; });
  });
  check(visits == std::vector<Index>(3 * count, 1), "each task runs once");
}

void reduce(Index n) {
  const auto piece = [](Index first, Index count) { return count * (2 * first + count - 1) / 2; };
  const Index sum = reducePieces(n, 1 << 16, piece, [](Index a, Index b) { return a + b; });
  check(sum == n * (n - 1) / 2, "the pieces cover everything");
}

void throwFromTasks(Index count) {
  const auto caller = std::this_thread::get_id();
  std::vector<int> running(count);
  bool caught = false;
  try {
    parallelFor(count, [&](Index i) {
      running[i] = 1;
      dawdle(caller);
      running[i] = 0;
      if (i % 2 == 1) throw std::bad_alloc();
    });
  } catch (const std::bad_alloc&) {
    caught = true;
  }
  check(caught, "an exception reaches the caller");
  check(running == std::vector<int>(count), "no task outlives its job");
}

// The tasks would never end by themselves.
void stopFromOutside(Index count) {
  const auto caller = std::this_thread::get_id();
  std::int32_t flag = 0;
  std::thread stopper([&] {
    std::this_thread::sleep_for(std::chrono::microseconds(100));
    __atomic_store_n(&flag, 1, __ATOMIC_RELAXED);
  });
  try {
    const Stoppable stoppable(&flag);
    parallelFor(count, [&](Index) {
      for (;; checkpoint()) dawdle(caller);
    });
    check(false, "a stop reaches the caller");
  } catch (const Stopped&) {
    check(Stoppable::current() == nullptr, "a stop ends with its call");
  }
  stopper.join();
}

void makeCalls(bool changesThreads) {
  for (int round = 0; round < 200; ++round) {
    const Index count = 2 + round % 11;
    if (changesThreads) setThreadCount(1 + round % 6);
    runNested(count);
    reduce(100 * count);
    throwFromTasks(count);
    stopFromOutside(count);
    // Long enough for the workers to fall asleep.
    if (round % 10 == 0) std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

void race() {
  Index last = 0;
  const auto caller = std::this_thread::get_id();
  parallelFor(1000, [&](Index i) {
    dawdle(caller);
    last = i;
  });
}

}  // namespace

int main(int argc, char**) {
  setThreadCount(4);
  if (argc > 1) race();
  makeCalls(false);
  std::thread steady(makeCalls, false), fickle(makeCalls, true);
  makeCalls(true);
  steady.join();
  fickle.join();
  check(tasksElsewhere > 100, "the workers take part");
  std::printf("%d checks failed\n", failures.load());
}
