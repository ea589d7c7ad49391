// The process-wide pool of threads that the kernels share.
#pragma once

#include <string>

#include "kernels/runtime/stop.h"
#include "kernels/shape.h"

namespace blas_ec::kernels {

// What the environment and the system say, as the process starts.
struct ThreadSetting {
  int count;
  int cores;  // that affinity and the quota allow
  std::string source;
  bool isNewsToVendors = false;
  std::string error = {};  // what is wrong with BLAS_EC_THREADS
};

const ThreadSetting& threadSetting();

// Counts the calling thread. At first, that of the setting.
int threadCount();

// Clamped to 1..maxThreads.
void setThreadCount(int count);
constexpr int maxThreads = 256;

// How many threads a job started now would get: 1 inside a task, or while another caller has them.
int idleThreads();

// Whether this thread asked the same only a moment ago. Work of a few microseconds is not worth
// waking the workers for, unless more of it is likely to follow while they are still awake.
bool isInRunOfCalls();

// While one exists, its thread does its jobs itself. That suits short work beside a vendor's: our
// workers, once woken, would spin on the cores that the vendor's threads need.
class Alone {
 public:
  Alone();
  ~Alone();
  Alone(const Alone&) = delete;
  Alone& operator=(const Alone&) = delete;
};

// Runs task(context, 0), …, task(context, count - 1), on the caller and any
// idle workers. If a task throws, the exception is rethrown here once the others have ended.
void runTasks(Index count, void (*task)(const void* context, Index i), const void* context);

template <class Task>
void parallelFor(Index count, const Task& task) {
  runTasks(
      count, [](const void* f, Index i) { (*static_cast<const Task*>(f))(i); }, &task);
}

}  // namespace blas_ec::kernels
