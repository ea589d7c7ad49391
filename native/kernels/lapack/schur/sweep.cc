// A QR sweep with many shifts, as a chain of small bulges: Braman, Byers and Mathias, "The
// multishift QR algorithm. Part I", SIAM J. Matrix Anal. Appl. 23 (2002).
//
// The chain moves a window at a time. Their method multiplies the window's reflectors out, and
// applies the product to the rest of the matrix. Here the reflectors themselves are applied, to
// strips held in registers, which takes fewer operations and runs at much the same rate.
#include "kernels/lapack/adjoint.h"
#include "kernels/lapack/schur/similarity.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

// Whether a bulge that starts at row k > 0 would fill in nothing but rounding errors to its left.
// Starting there keeps the shifts from being lost in two small subdiagonal entries. The last test
// is that of LAPACK's lahqr.
template <class T>
bool mayStartAt(const Block<T>& h, Index k, const Shifts<T>& shifts, bool single) {
  const Real<T> nearby =
      magnitude(h(k - 1, k - 1)) + magnitude(h(k, k)) + magnitude(h(k + 1, k + 1));
  const Real<T> smaller = std::min(magnitude(h(k, k - 1)), magnitude(h(k + 1, k)));
  if (tuning::schur::lateStartRatio * smaller > nearby) return false;
  const auto [x, y, z] = firstColumn(h.from(k, k), shifts, single);
  const Real<T> rest = magnitude(y) + magnitude(z), size = magnitude(x) + rest;
  return magnitude(h(k, k - 1)) * (rest / size) <= epsilon<T> * nearby * (magnitude(x) / size);
}

// Applies runs of reflectors that lie within `span` to the rest of the form.
template <class T>
void applyOutside(const Similarity<T>& form, Range span, std::span<const ReflectorRun<T>> runs) {
  const auto reflect = [&](const Block<T>& a) {
    for (const ReflectorRun<T>& run : runs) {
      primitives<T>().reflectColumns(a.rows, a.at(0, run.first - span.first), a.ld, run);
    }
  };
  constexpr double rotationsPerReflector = 1.25;  // in cost
  const double passes = rotationsPerReflector * runs.size() * runs[0].count / span.size();
  throughStrips<T>(form.beside(span), true, passes, std::ref(reflect));
  for (const Block<T>& part : {form.above(span), form.columnsOfZ(span)}) {
    if (part.isEmpty()) continue;
    if (runs.size() == 1)
      reflect(part);
    else
      throughStrips<T>(part, false, passes, std::ref(reflect));
  }
}

// Moves one bulge along its run, and keeps the form up to date with it.
template <class T>
void chase(const Similarity<T>& form, Range block, const T* start, const ReflectorRun<T>& run) {
  for (Index done = 0; done < run.count; done += tuning::schur::stepsPerChase) {
    const Index count = std::min(tuning::schur::stepsPerChase, run.count - done);
    const ReflectorRun<T> part{run.first + done, count, run.closes && done + count == run.count,
                               run.steps + done};
    primitives<T>().chaseBulge(form.h.data, form.h.ld, block.end, done == 0 ? start : nullptr,
                               part);
    applyOutside<T>(form, {part.first, part.end()}, {&part, 1});
  }
}

}  // namespace

template <class T>
void Similarity<T>::sweep(Range block, std::span<const Shifts<T>> shifts, bool single) const {
  using tuning::schur::stepsPerWindow;
  const Index bulges = std::ssize(shifts), endOfSteps = block.end - 1;
  const Block<T> corner = h.from(block.first, block.first);
  const Scratch<ShortReflector<T>> steps(bulges == 1 ? block.size() : bulges * stepsPerWindow);
  if (bulges == 1) {
    Index first = block.end - (single ? 2 : 3);
    while (first > block.first && !mayStartAt(h, first, shifts[0], single)) --first;
    chase<T>(*this, block, firstColumn(h.from(first, first), shifts[0], single).data(),
             {first, endOfSteps - first, true, steps.data()});
    if (first > block.first)
      h(first, first - 1) = h(first, first - 1) * conjugate(T(1) + steps.data()->weights[0]);
    return;
  }

  // Each bulge is three rows behind the one before it.
  std::vector<ReflectorRun<T>> runs;
  for (Index lead = block.first; lead - 3 * (bulges - 1) < endOfSteps; lead += stepsPerWindow) {
    const Range span{std::max(block.first, lead - 3 * (bulges - 1)),
                     std::min(block.end, lead + stepsPerWindow + 2)};
    runs.clear();
    for (Index b = 0; b < bulges; ++b) {
      const Index first = std::max(block.first, lead - 3 * b);
      const Index end = std::min(endOfSteps, lead - 3 * b + stepsPerWindow);
      if (first >= end) continue;
      runs.push_back({first, end - first, end == endOfSteps, steps.data() + b * stepsPerWindow});
      const auto start = firstColumn(corner, shifts[b], single);
      chase<T>({h, {}, span}, block, first == block.first ? start.data() : nullptr, runs.back());
    }
    applyOutside<T>(*this, span, runs);
  }
}

#define INSTANTIATE(T) \
  template void Similarity<T>::sweep(Range, std::span<const Shifts<T>>, bool) const;
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
