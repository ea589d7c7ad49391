// Measures what the processor can do, in seconds per operation.
// Usage: machine fma|read THREADS. It uses the widest vectors that it is compiled for.
#include <algorithm>
#include <barrier>
#include <chrono>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <thread>
#include <vector>

namespace {

#if defined(__AVX512F__)
using Doubles [[gnu::vector_size(64)]] = double;
#elif defined(__AVX2__)
using Doubles [[gnu::vector_size(32)]] = double;
#else
using Doubles [[gnu::vector_size(16)]] = double;
#endif

constexpr int kChains = 12;  // enough independent sums to hide the latency
constexpr long kSteps = 500'000;
constexpr std::size_t kBytes = std::size_t{1} << 29;

volatile double sink = 0.5;

void multiplyAdd() {
  const Doubles factor = Doubles{} + sink;
  Doubles sums[kChains];
  for (int i = 0; i < kChains; ++i) sums[i] = factor + i;
  for (long step = 0; step < kSteps; ++step) {
#pragma GCC unroll kChains
    for (Doubles& sum : sums) sum = sum * factor + factor;
  }
  Doubles total{};
  for (const Doubles& sum : sums) total += sum;
  volatile Doubles kept = total;
  static_cast<void>(kept);
}

// Some processors prefetch several streams better than one, so both are tried.
template <int streams>
void read(const Doubles* data, std::size_t count) {
  Doubles sums[4] = {};
  const std::size_t length = count / streams;
  for (std::size_t i = 0; i + 4 <= length; i += 4 / streams) {
    for (int j = 0; j < 4; ++j) sums[j] += data[j % streams * length + i + j / streams];
  }
  volatile Doubles kept = sums[0] + sums[1] + sums[2] + sums[3];
  static_cast<void>(kept);
}

// Of the best pass.
template <class Work>
double leastSeconds(int threads, const Work& work) {
  constexpr int kRounds = 9;
  std::barrier together(threads);
  double seconds[kRounds];
  const auto run = [&](int thread) {
    for (int round = 0; round < kRounds; ++round) {
      together.arrive_and_wait();
      const auto start = std::chrono::steady_clock::now();
      work(thread);
      together.arrive_and_wait();
      const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
      if (thread == 0) seconds[round] = took.count();
    }
  };
  std::vector<std::thread> others;
  for (int thread = 1; thread < threads; ++thread) others.emplace_back(run, thread);
  run(0);
  for (std::thread& other : others) other.join();
  return std::ranges::min(seconds);
}

double secondsPerByte(int threads) {
  const std::vector<Doubles> data(kBytes / sizeof(Doubles), Doubles{} + 1);
  const std::size_t share = data.size() / threads;
  const double one = leastSeconds(threads, [&](int i) { read<1>(&data[i * share], share); });
  const double four = leastSeconds(threads, [&](int i) { read<4>(&data[i * share], share); });
  return std::min(one, four) / kBytes;
}

double secondsPerFlop(int threads) {
  const double flops = 2.0 * kSteps * kChains * sizeof(Doubles) / sizeof(double) * threads;
  return leastSeconds(threads, [](int) { multiplyAdd(); }) / flops;
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 3) return EXIT_FAILURE;
  const int threads = std::atoi(arguments[2]);
  const bool fma = std::string_view(arguments[1]) == "fma";
  std::printf("%g\n", fma ? secondsPerFlop(threads) : secondsPerByte(threads));
}
