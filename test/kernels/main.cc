// Tests the kernels with no Node and no vendor, so that it can run under an emulator too.
// Usage: selftest [emulated], which takes fewer and smaller cases.
//    or: selftest fingerprint THREADS ORDER
#include "blas.h"
#include "factor.h"
#include "fingerprint.h"
#include "kernels/runtime/simd.h"
#include "runtime.h"

namespace blas_ec::test {

template <class T>
void testAll(const char* name, bool emulated) {
  precision = name;
  testScaledUpdate<T>(1);
  testScaledUpdate<T>(-1);
  testLargeWeight<T>();
  for (int round = 0; round < (emulated ? 40 : 200); ++round) {
    const auto size = [] { return between(1, coin() ? 10 : 70); };
    testUpdates<T>(between(0, 600));
    testMagnitudes<T>(between(0, coin() ? 40 : 5000));
    testScan<T>(size(), size());
    testLevel2<T>(size(), size());
    testProducts<T>(size(), size(), size() - 1);
    testTriangular<T>(size(), size());
    const Index n = size();
    testLu<T>(coin() ? n : size(), n);
    testCholesky<T>(n);
  }

  // Past the thresholds of blocking and threading.
  const Index order = std::sqrt(3.3e6 / sizeof(T));
  for (int round = 0; round < (emulated ? 1 : 2); ++round) {
    testUpdates<T>(order * order / 2);
    testMagnitudes<T>(order * order / 2);
    testScan<T>(order, order);
    testLevel2<T>(order, order + 1);
    for (int i = 0; i < 10; ++i) testLevel2<T>(between(100, 300), between(100, 300));
    testProducts<T>(between(100, 130), between(100, 130), between(390, 420));
    for (int i = 0; i < (emulated ? 1 : 4); ++i) {
      const Index few = between(1, 22), many = between(600, 900'000 / sizeof(T) / few);
      Stored<T> wide = general<T>(few, many), tall = general<T>(many, few);
      testMatrixVector(wide, kernels::gemv<T>, "wide gemv");
      testMatrixVector(tall, kernels::gemv<T>, "tall gemv");
      testProducts<T>(between(1, 22), few, std::min<Index>(many, 3000));
    }
    testTriangular<T>(between(130, 200), between(130, 200));
    testLu<T>(between(130, 300), between(130, 300));
    testCholesky<T>(between(130, 300));
  }
  if (emulated) return;
  testLevel2<T>(20'000, 25);
  // One piece, long enough to be read as several streams.
  for (int i = 0; i < 10; ++i) {
    testMagnitudes<T>(1'200'000 / sizeof(T) + i);
    testScan<T>(std::sqrt(1.2e6 / sizeof(T)), std::sqrt(1.2e6 / sizeof(T)));
  }
  testProducts<T>(5000, 21, 250);
  testProducts<T>(30, 400, 30);
  testProducts<T>(400, 400, 40);
  for (int i = 0; i < 4; ++i) testTriangular<T>(between(520, 560), between(1, 40));
  testTriangular<T>(200, 600);
  testLu<T>(600, 600);
  testCholesky<T>(600);
}

template <class T>
void printFingerprints(const char* name, Index order) {
  precision = name;
  Fingerprints<T>(order).printAll();
}

}  // namespace blas_ec::test

int main(int argc, char** argv) {
  using namespace blas_ec;
  if (argc == 4) {
    kernels::setThreadCount(std::stoi(argv[2]));
    const Index order = std::stoi(argv[3]);
    test::printFingerprints<float>("s", order);
    test::printFingerprints<double>("d", order);
    test::printFingerprints<Complex<float>>("c", order);
    test::printFingerprints<Complex<double>>("z", order);
    return test::failures == 0 ? 0 : 1;
  }
  const bool emulated = argc > 1;
  kernels::setThreadCount(3);
  test::testPool(!emulated);  // qemu-user cannot start threads in a forked child
  test::testAll<float>("s", emulated);
  test::testAll<double>("d", emulated);
  test::testAll<Complex<float>>("c", emulated);
  test::testAll<Complex<double>>("z", emulated);
  std::printf("%s: %ld of %ld checks failed\n", kernels::simdLevel(), test::failures, test::checks);
  return test::failures == 0 ? 0 : 1;
}
