#include "kernels/runtime/threads.h"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "kernels/tuning.h"
#include "platform/system.h"

namespace blas_ec::kernels {
namespace {

std::atomic<int>& wantedThreads() {
  static std::atomic<int> count = threadSetting().count;
  return count;
}

using Clock = std::chrono::steady_clock;
constexpr std::chrono::microseconds spinTime{tuning::threads::spinMicroseconds};

thread_local int aloneDepth = 0;

void relax() {
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  asm volatile("yield");
#endif
}

// A place to wait: spinning at first, since in a run of calls the wait is shorter than a wake-up.
class Signal {
 public:
  // Tells whether it came to sleeping.
  template <class Ready>
  bool await(Ready ready) {
    const auto giveUp = Clock::now() + spinTime;
    do {
      for (int spin = 0; spin < tuning::threads::looksPerYield; ++spin) {
        if (ready()) return false;
        relax();
      }
      // The thread that is awaited may have been woken onto this same core.
      std::this_thread::yield();
    } while (Clock::now() < giveUp);
    std::unique_lock lock(mutex_);
    ++sleepers_;
    changed_.wait(lock, ready);
    --sleepers_;
    return true;
  }

  void notify() {
    if (sleepers_ == 0) return;
    // A sleeper holds the mutex from its last test until it waits.
    mutex_.lock();
    mutex_.unlock();
    changed_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<int> sleepers_ = 0;
};

// Runs one job at a time. The caller waits only for tasks that a worker has begun, never for a
// worker to turn up.
class Pool {
 public:
  bool isBusy() const { return busy_.load(std::memory_order_relaxed); }
  bool tryAcquire() { return !isBusy() && !busy_.exchange(true, std::memory_order_acquire); }

  // Releases the pool when done.
  void run(Index count, void (*task)(const void*, Index), const void* context) {
    shares_ = static_cast<int>(std::min<Index>(threadCount(), count));
    hire(shares_ - 1);
    for (int share = 0; share < shares_; ++share)
      next_[share].store(count * share / shares_, std::memory_order_relaxed);
    task_ = task;
    context_ = context;
    stop_ = Stoppable::current();
    count_ = count;
    unfinished_ = count;
    callerCore_.store(platform::currentCore(), std::memory_order_relaxed);
    unclaimed_ = count;
    posted_.notify();
    work(0);
    finished_.await([this] { return unfinished_ == 0; });
    const std::exception_ptr failure = std::exchange(failure_, nullptr);
    busy_.store(false, std::memory_order_release);
    if (failure) std::rethrow_exception(failure);
  }

 private:
  // If no more can be started, the threads that exist do the work.
  void hire(int wanted) {
    const auto start = [](void* given) {
      Pool& pool = *static_cast<Pool*>(given);
      pool.serve(++pool.started_);
    };
    while (workers_ < wanted && platform::startThread(start, this)) ++workers_;
  }

  [[noreturn]] void serve(int number) {
    while (true) {
      if (posted_.await([&] { return unclaimed_ > 0 && number < threadCount(); })) standAside();
      work(number);
    }
  }

  // Linux may wake a worker on the caller's core though another is idle, and leave the two to take
  // turns there for many milliseconds.
  void standAside() const {
    const int core = callerCore_.load(std::memory_order_relaxed);
    if (core >= 0 && core == platform::currentCore()) platform::leaveCore(core);
  }

  // A thread starts on its own share of the tasks, so that in a run of calls it meets the data that
  // its cache holds. The caller has a claim, so some share has a task left.
  Index pick(int number) {
    for (int share = number % shares_;; share = (share + 1) % shares_) {
      const Index i = next_[share]++;
      if (i < count_ * (share + 1) / shares_) return i;
    }
  }

  void work(int number) {
    for (Index left = unclaimed_; left > 0; left = unclaimed_) {
      if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
      // The claim keeps the job from ending, so its fields may be read only from here on.
      try {
        const Stoppable stoppable(stop_);
        checkpoint();
        task_(context_, pick(number));
      } catch (...) {
        const std::lock_guard lock(failureMutex_);
        failure_ = std::current_exception();
      }
      if (--unfinished_ == 0) finished_.notify();
    }
  }

  alignas(64) std::atomic<bool> busy_ = false;
  int workers_ = 0;
  std::atomic<int> started_ = 0;
  alignas(64) std::atomic<Index> unclaimed_ = 0;
  std::atomic<Index> unfinished_ = 0;
  void (*task_)(const void*, Index) = nullptr;
  const void* context_ = nullptr;
  StopFlag stop_ = nullptr;
  Index count_ = 0;
  int shares_ = 1;
  std::atomic<int> callerCore_ = -1;
  std::atomic<Index> next_[maxThreads];
  alignas(64) Signal posted_;
  Signal finished_;
  std::mutex failureMutex_;
  std::exception_ptr failure_;
};

// Never destroyed, since its workers may outlive main. A forked child has no workers, and perhaps
// locked mutexes, so it starts afresh.
Pool& pool() {
  static Pool* const instance = [] {
    Pool* created = new Pool;
    platform::inForkedChild([] { new (&pool()) Pool; });
    return created;
  }();
  return *instance;
}

}  // namespace

int threadCount() { return wantedThreads().load(std::memory_order_relaxed); }

void setThreadCount(int count) { wantedThreads() = std::clamp(count, 1, maxThreads); }

bool isInRunOfCalls() {
  thread_local Clock::time_point last;
  const Clock::time_point now = Clock::now();
  return now - std::exchange(last, now) < spinTime;
}

Alone::Alone() { ++aloneDepth; }
Alone::~Alone() { --aloneDepth; }

int idleThreads() { return aloneDepth > 0 || pool().isBusy() ? 1 : threadCount(); }

void runTasks(Index count, void (*task)(const void*, Index), const void* context) {
  if (count > 1 && idleThreads() > 1 && pool().tryAcquire()) {
    return pool().run(count, task, context);
  }
  for (Index i = 0; i < count; ++i) {
    checkpoint();
    task(context, i);
  }
}

}  // namespace blas_ec::kernels
