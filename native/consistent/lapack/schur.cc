// The general eigenvalue problem under LAPACK's argument lists.
#include "kernels/lapack/schur/schur.h"

#include "consistent/lapack/arguments.h"

namespace blas_ec::consistent {
namespace {

using kernels::Side;

// WR and WI, or for a complex routine W.
template <class T>
class Eigenvalues {
 public:
  using R = Real<T>;

  Eigenvalues(const LapackReader& in, Index n)
      : re_{in.array<R>(n * partsOf<T>), n, partsOf<T>}, im_(re_) {
    im_.data = isComplex<T> ? re_.data + 1 : in.array<R>(n);
  }

  std::vector<Complex<R>> load() const {
    std::vector<Complex<R>> values(re_.n);
    for (Index i = 0; i < re_.n; ++i) values[i] = {re_[i], im_[i]};
    return values;
  }

  void store(const std::vector<Complex<R>>& values) const {
    for (Index i = 0; i < re_.n; ++i) re_[i] = values[i].re, im_[i] = values[i].im;
  }

 private:
  Vector<R> re_, im_;
};

struct Balancing {
  bool permutes, scales;

  explicit Balancing(char job)
      : permutes(job == 'P' || job == 'B'), scales(job == 'S' || job == 'B') {}
};

template <class T>
void gebal(LapackReader in) {
  const Balancing job(in->letter("NPSB"));
  const Index n = in->size();
  const auto a = in.block<T>(n, n);
  auto *first = in.array<std::int32_t>(1), *last = in.array<std::int32_t>(1);
  auto* record = in.array<Real<T>>(n);
  in.finish([&] {
    const Range active = kernels::gebal(job.permutes, job.scales, a, record);
    *first = static_cast<std::int32_t>(active.first + 1);
    *last = static_cast<std::int32_t>(active.end);
  });
}

template <class T>
void gebak(LapackReader in) {
  const Balancing job(in->letter("NPSB"));
  const Side side = in.side();
  const Index n = in->size();
  const Range active = in.active(n);
  const auto* record = in.array<Real<T>>(n);
  const auto v = in.block<T>(n, in->size());
  in.finish([&] {
    if (n > 0) kernels::gebak(job.permutes, job.scales, side, active, record, v);
  });
}

template <class T>
void gehrd(LapackReader in) {
  const Index n = in->size();
  const Range active = in.active(n);
  const auto a = in.block<T>(n, n);
  T* tau = in.array<T>(n - 1);
  in.workspace<T>(n);
  in.finish([&] { kernels::gehrd(a, active, tau); });
}

template <class T>
void hseqr(LapackReader in) {
  const bool wantsSchur = in->letter("ES") == 'S';
  const char vectors = in->letter("NVI");
  const Index n = in->size();
  const Range active = in.active(n);
  const auto h = in.block<T>(n, n);
  const Eigenvalues<T> w(in, n);
  const auto z = in.block<T>(n, n, vectors != 'N');
  in.workspace<T>(n);
  in.finish([&] {
    if (vectors == 'I') z.setIdentity();
    std::vector<Complex<Real<T>>> values(n);
    const Index info = kernels::hseqr(wantsSchur, h, active, values.data(), z);
    w.store(values);
    return info;
  });
}

template <class T>
void trevc3(LapackReader in) {
  const char sides = in->letter("LRB"), which = in->letter("ABS");
  auto* select = in->address<std::int32_t>();
  const Index n = in->size();
  in->requireElements<std::int32_t>(3, which == 'S' ? static_cast<double>(n) : 0);
  const auto t = in.block<T>(n, n);
  std::vector<Range> blocks;
  Index count = 0;
  for (Index i = 0; i < n;) {
    const Range own{i, i + 1 + kernels::startsPair(t, i)};
    i = own.end;
    if (which == 'S' && !select[own.first] && !select[own.end - 1]) continue;
    blocks.push_back(own);
    count += own.size();
  }
  const auto left = in.block<T>(n, count, sides != 'R'),
             right = in.block<T>(n, count, sides != 'L');
  in->atLeast(count);
  auto* found = in.array<std::int32_t>(1);
  in.workspace<T>((isComplex<T> ? 2 : 3) * n);
  if constexpr (isComplex<T>) in.workspace<Real<T>>(n);
  in.finish([&] {
    *found = static_cast<std::int32_t>(count);
    for (const Range own : blocks) {
      if (which == 'S' && own.size() == 2) select[own.first] = 1, select[own.first + 1] = 0;
    }
    if (sides != 'R') kernels::trevc<T>(Side::Left, t, blocks, which == 'B', left);
    if (sides != 'L') kernels::trevc<T>(Side::Right, t, blocks, which == 'B', right);
  });
}

template <class T>
void trexc(LapackReader in) {
  const bool wantsVectors = in->letter("NV") == 'V';
  const Index n = in->size();
  const auto t = in.block<T>(n, n), z = in.block<T>(n, n, wantsVectors);
  // The real routine may change the two rows, so it is given them in arrays.
  std::int32_t* places[2] = {};
  Index rows[2];
  for (int i = 0; i < 2; ++i) {
    const Index row = isComplex<T> ? in->integer() : *(places[i] = in.array<std::int32_t>(1));
    if (n > 0 && (row < 1 || row > n))
      Reader::reject(in->position(), "from 1 to " + std::to_string(n), row);
    rows[i] = row - 1;
  }
  in.skip(!isComplex<T>);
  in.finish([&]() -> Index {
    if (n <= 1) return 0;
    const bool moved = kernels::trexc(t, z, rows[0], rows[1]);
    for (int i = 0; !isComplex<T> && i < 2; ++i)
      *places[i] = static_cast<std::int32_t>(rows[i] + 1);
    return moved ? 0 : 1;
  });
}

template <class T>
void normalize(LapackReader in) {
  const Index n = in->size();
  const Eigenvalues<T> w(in, n);
  const auto v = in.block<T>(n, n);
  kernels::normalizeEigenvectors(w.load().data(), v);
}

template <class T>
void refine(LapackReader in) {
  const Side side = in.side();
  const Index n = in->size();
  const auto a = in.block<T>(n, n);
  const Eigenvalues<T> w(in, n);
  const auto v = in.block<T>(n, n);
  in->give(kernels::refineEigenvectors(side, a, w.load().data(), v));
}

}  // namespace

template <class T>
void addSchur(Table& table) {
  add<T, gebal<T>>(table, "?gebal", 8);
  add<T, gebak<T>>(table, "?gebak", 10);
  add<T, gehrd<T>>(table, "?gehrd", 9);
  add<T, hseqr<T>>(table, "?hseqr", 14 - isComplex<T>);
  add<T, trevc3<T>>(table, "?trevc3", isComplex<T> ? 17 : 15);
  add<T, trexc<T>>(table, "?trexc", 10 - isComplex<T>);
  add<T, normalize<T>>(table, "?geev_normalize", 0);
  add<T, refine<T>>(table, "?geev_refine", 0);
}

#define INSTANTIATE(T) template void addSchur<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
