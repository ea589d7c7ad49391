// The level 1 routines that measure a vector: asum, nrm2, lassq, iamax and imax1. Each makes one
// plain pass, and a careful one only when the result shows that the range ran out.
#include <functional>

#include "kernels/blas/level1.h"
#include "kernels/runtime/pieces.h"
#include "kernels/simd/primitives.h"

namespace blas_ec::kernels {
namespace {

template <class T>
constexpr Index blockLength = tuning::level1::blockBytes / sizeof(T);

// Calls take(first, ofBlock(count, elements)) on contiguous blocks, gathering them if need be. With
// `ofStreams`, the sections of a long vector are read side by side.
template <class T, class OfBlock, class OfStreams, class Take>
void forBlocks(Vector<T> x, const OfBlock& ofBlock, const OfStreams& ofStreams, const Take& take) {
  constexpr Index length = blockLength<T>;
  Index section = 0;
  if constexpr (!std::is_null_pointer_v<OfStreams>) {
    const bool isLong = x.inc == 1 && x.n * Index{sizeof(T)} >= tuning::level1::longRunBytes;
    if (isLong) section = x.n / (streamCount * length) * length;
    for (Index first = 0; first < section; first += length) {
      const auto values = ofStreams(length, &x[first], section);
      for (int s = 0; s < streamCount; ++s) take(first + s * section, values[s]);
    }
  }
  alignas(64) T gathered[length];
  for (Index first = streamCount * section; first < x.n; first += length) {
    const Index count = std::min(length, x.n - first);
    if (x.inc != 1) {
      for (Index i = 0; i < count; ++i) gathered[i] = x[first + i];
    }
    take(first, ofBlock(count, x.inc == 1 ? &x[first] : gathered));
  }
}

// Adds up the blocks' values, which are not negative, with Kahan's compensation.
template <class T, class OfBlock, class OfStreams = std::nullptr_t>
double sumBlocks(Vector<T> x, const OfBlock& ofBlock, const OfStreams& ofStreams = nullptr) {
  const auto piece = [&](Index first, Index count) {
    double sum = 0, excess = 0;
    forBlocks(x.slice(first, count), ofBlock, ofStreams, [&](Index, double value) {
      const double term = value - excess, next = sum + term;
      excess = std::isfinite(next) ? (next - sum) - term : 0;
      sum = next;
    });
    return sum;
  };
  return reducePieces(x.n, sizeof(T), piece, std::plus<double>());
}

// Lets a function of real vectors take blocks of T.
template <class T, class Function>
auto onParts(Function function) {
  return [=](Index n, const T* block, auto... step) {
    return function(n * partsOf<T>, reinterpret_cast<const Real<T>*>(block), step * partsOf<T>...);
  };
}

template <class R>
struct Peak {
  R size = -1;
  Index first = 0;  // of the block that holds it
};

// The larger, with NaN above all; of equals, the earlier.
template <class R>
Peak<R> higher(Peak<R> a, Peak<R> b) {
  if (a.size > b.size) return a;
  if (a.size < b.size) return b;
  if (std::isnan(a.size) != std::isnan(b.size)) return std::isnan(a.size) ? a : b;
  return a.first < b.first ? a : b;
}

template <class T, class OfBlock, class OfStreams = std::nullptr_t>
Peak<Real<T>> peakOfBlocks(Vector<T> x, const OfBlock& ofBlock,
                           const OfStreams& ofStreams = nullptr) {
  const auto piece = [&](Index first, Index count) {
    Peak<Real<T>> peak;
    forBlocks(x.slice(first, count), ofBlock, ofStreams, [&](Index offset, Real<T> size) {
      peak = higher(peak, {size, first + offset});
    });
    return peak;
  };
  return reducePieces(x.n, sizeof(T), piece, higher<Real<T>>);
}

template <class T>
Real<T> largestPartOf(Vector<T> x) {
  const auto ofParts = [](Index n, const Real<T>* parts) {
    return primitives<Real<T>>().largest(n, parts, Magnitude::SumOfParts);
  };
  return peakOfBlocks(x, onParts<T>(ofParts)).size;
}

// The exponent e that brings 2^-e size near 1, as far as R can hold 2^-e and 2^e.
template <class R>
int scalingExponent(int exponentOfSize) {
  constexpr int limit = std::numeric_limits<R>::max_exponent - 2;
  return std::clamp(exponentOfSize, -limit, limit);
}

// sum × 4^exponent.
struct Squares {
  double sum;
  int exponent = 0;
};

template <class T>
Squares sumOfSquares(Vector<T> x) {
  using R = Real<T>;
  const Primitives<R>& simd = primitives<R>();
  // Above this, all that the squares lost to underflow is less than an ulp of the sum.
  const double least = 2.0 * x.n * std::numeric_limits<R>::min();
  const double plain =
      sumBlocks(x, onParts<T>(simd.sumOfSquares), onParts<T>(simd.squaresOfStreams));
  if (std::isnan(plain) || (plain >= least && std::isfinite(plain))) return {plain};
  const R largest = largestPartOf(x);
  if (largest == 0 || !std::isfinite(largest)) return {largest};
  const int exponent = scalingExponent<R>(std::ilogb(largest));
  const R scale = std::ldexp(R(1), -exponent);
  const auto ofScaled = [&](Index n, const R* parts) {
    alignas(64) R scaled[blockLength<R>];
    simd.scale(n, scale, parts, scaled);
    return simd.sumOfSquares(n, scaled);
  };
  return {sumBlocks(x, onParts<T>(ofScaled)), exponent};
}

// As iamax, for complex entries whose magnitudes overflow or underflow.
template <class T>
Index firstLargestScaled(Vector<T> x, Magnitude kind) {
  using R = Real<T>;
  const R largest = largestPartOf(x);
  if (!std::isfinite(largest)) {
    Index i = 0;
    while (i < x.n - 1 && isFinite(x[i])) ++i;
    return i + 1;
  }
  if (largest == 0) return 1;
  const R scale = std::ldexp(R(1), -scalingExponent<R>(std::ilogb(largest)));
  Peak<R> peak;
  for (Index i = 0; i < x.n; ++i) {
    const R re = std::abs(scale * x[i].re), im = std::abs(scale * x[i].im);
    peak = higher(peak, {kind == Magnitude::SumOfParts ? re + im : re * re + im * im, i});
  }
  return peak.first + 1;
}

template <class T>
Index firstLargest(Vector<T> x, Magnitude kind) {
  using Limits = std::numeric_limits<Real<T>>;
  if (x.n < 1 || x.inc < 1) return 0;
  const Primitives<T>& simd = primitives<T>();
  if (x.inc == 1 && x.n <= blockLength<T>) {
    const Real<T> size = simd.largest(x.n, x.data, kind);
    if (isSafeSum(size)) return std::min(simd.find(x.n, x.data, kind, size), x.n - 1) + 1;
  }
  const auto peak = peakOfBlocks(
      x, [&](Index n, const T* block) { return simd.largest(n, block, kind); },
      [&](Index n, const T* block, Index step) {
        return simd.largestOfStreams(n, block, step, kind);
      });
  if constexpr (isComplex<T>) {
    const bool underflowed =
        kind == Magnitude::SquaredModulus && peak.size < Limits::min() / Limits::epsilon();
    if (std::isinf(peak.size) || underflowed) return firstLargestScaled(x, kind);
  }
  Index position = 0;
  // The search can fail only if another thread has overwritten the peak since.
  const auto search = [&](Index n, const T* block) {
    return std::min(simd.find(n, block, kind, peak.size), n - 1);
  };
  forBlocks(x.slice(peak.first, std::min(blockLength<T>, x.n - peak.first)), search, nullptr,
            [&](Index, Index found) { position = found; });
  return peak.first + position + 1;
}

}  // namespace

template <class T>
Real<T> asum(Vector<T> x) {
  if (x.n <= 0 || x.inc <= 0) return 0;
  return static_cast<Real<T>>(sumBlocks(x, onParts<T>(primitives<T>().sumOfMagnitudes)));
}

template <class T>
Real<T> nrm2(Vector<T> x) {
  if (x.n <= 0) return 0;
  const auto [sum, exponent] = sumOfSquares(x);
  const double root = std::sqrt(sum);
  return static_cast<Real<T>>(exponent == 0 ? root : std::ldexp(root, exponent));
}

template <class T>
void lassq(Vector<T> x, Real<T>& scale, Real<T>& sumsq) {
  using R = Real<T>;
  if (std::isnan(scale) || std::isnan(sumsq)) return;
  if (std::isfinite(scale) && std::isfinite(sumsq) && (scale == 0 || sumsq == 0)) {
    scale = 1;
    sumsq = 0;
  }
  if (x.n <= 0) return;
  const Squares added = sumOfSquares(x);
  if (!std::isfinite(added.sum) || !std::isfinite(scale) || !std::isfinite(sumsq)) {
    sumsq = static_cast<R>(added.sum + (std::isfinite(scale) ? sumsq : scale * scale * sumsq));
    return;
  }
  if (added.sum == 0) return;

  int shift;
  const double fraction = std::frexp(scale, &shift);
  const Squares held{fraction * fraction * sumsq, shift};
  const auto exponentOfRoot = [](Squares s) { return s.exponent + std::ilogb(s.sum) / 2; };
  int exponent = exponentOfRoot(added);
  if (held.sum != 0) exponent = std::max(exponent, exponentOfRoot(held));
  const bool needsScale = std::abs(exponent) > std::numeric_limits<R>::max_exponent / 3;
  exponent = needsScale ? scalingExponent<R>(exponent) : 0;
  const auto rescaled = [=](Squares s) { return std::ldexp(s.sum, 2 * (s.exponent - exponent)); };
  scale = std::ldexp(R(1), exponent);
  sumsq = static_cast<R>(rescaled(held) + rescaled(added));
}

template <class T>
Index iamax(Vector<T> x) {
  return firstLargest(x, Magnitude::SumOfParts);
}

template <class T>
Index imax1(Vector<T> x) {
  return firstLargest(x, Magnitude::SquaredModulus);
}

#define INSTANTIATE(T)                                \
  template Real<T> asum(Vector<T>);                   \
  template Real<T> nrm2(Vector<T>);                   \
  template void lassq(Vector<T>, Real<T>&, Real<T>&); \
  template Index iamax(Vector<T>);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE
template Index imax1(Vector<Complex<float>>);
template Index imax1(Vector<Complex<double>>);

}  // namespace blas_ec::kernels
