// Strided batches: one problem's arguments, with a stride after each array and the number of
// problems last. They run on the kernels, each problem as it would alone.
#include "consistent/reader.h"
#include "consistent/table.h"
#include "kernels/blas/level2.h"
#include "kernels/blas/level3.h"
#include "kernels/runtime/pieces.h"

namespace blas_ec::consistent {
namespace {

// How many elements lie from the lowest of an operand to the highest, both included.
template <class T>
double spanOf(const Matrix<T>& a) {
  const Shape& shape = a.shape;
  return isEmpty(a) ? 0 : static_cast<double>(shape.cols - 1) * shape.ld + shape.rows;
}

template <class T>
double spanOf(const Vector<T>& x) {
  return x.n == 0 ? 0 : static_cast<double>(x.n - 1) * std::abs(x.inc) + 1;
}

template <class T>
Runs runsOf(const Matrix<T>& a) {
  return {0, a.shape.rows * Index{sizeof(T)}, a.shape.cols, a.shape.ld * Index{sizeof(T)}};
}

template <class T>
Runs runsOf(const Vector<T>& x) {
  return {0, sizeof(T), x.n, std::abs(x.inc) * Index{sizeof(T)}};
}

// The first problem's operand, and the way to the others.
template <class View>
struct Series {
  View first;
  Index stride;

  View operator[](Index k) const {
    View view = first;
    view.data += k * stride;
    return view;
  }
};

class BatchReader {
 public:
  // The number of problems comes late, but the length of every array depends on it.
  BatchReader(Reader& in, int sizePosition) : in_(in), size_(in.integerAt(sizePosition)) {
    if (size_ <= 0) in.ignoreLengths();
  }

  // These read the stride that follows an operand. Inputs may overlap, or be one and the same.
  template <class View>
  Series<View> inputs(const View& first) const {
    return read(first, in_.position() - 1, false);
  }
  template <class View>
  Series<View> outputs(const View& first) const {
    return read(first, in_.position() - 1, true);
  }
  Series<Vector<std::int32_t>> pivots(Index n) const {
    const Vector<std::int32_t> first{in_.array<std::int32_t>(n), n};
    return read(first, in_.position(), true);
  }

 private:
  template <class View>
  Series<View> read(const View& first, int position, bool written) const {
    const double span = spanOf(first);
    const bool strides = size_ > 1 && span > 0;
    const Index stride = in_.atLeast(written && strides ? static_cast<Index>(span) : 0);
    if (!strides) return {first, 0};
    using Element = std::remove_pointer_t<decltype(first.data)>;
    in_.requireElements<Element>(position, static_cast<double>(size_ - 1) * stride + span);
    reachItems(position, runsOf(first), size_, stride * Index{sizeof(Element)});
    return {first, stride};
  }

  Reader& in_;
  Index size_;
};

template <class Solve>
void forEachProblem(Index count, double multiplyAdds, const Solve& solve) {
  kernels::forItems(count, multiplyAdds, [&](Index first, Index length) {
    for (Index k = first; k < first + length; ++k) solve(k);
  });
}

template <class T>
void gemmBatch(Reader& in) {
  const BatchReader batch(in, 17);
  const char transa = in.letter("NTC"), transb = in.letter("NTC");
  const Index m = in.size(), n = in.size(), k = in.size();
  const T alpha = in.scalar<T>();
  const auto a = batch.inputs(in.operand<T>(transa, m, k));
  const auto b = batch.inputs(in.operand<T>(transb, k, n));
  const T beta = in.scalar<T>();
  const auto c = batch.outputs(in.general<T>(m, n));
  const Index count = in.size();
  if (isEmpty(c.first)) return;
  forEachProblem(count, spanOf(c.first) * k,
                 [&](Index i) { kernels::gemm(alpha, a[i], b[i], beta, c[i]); });
}

template <class T>
void gemvBatch(Reader& in) {
  const BatchReader batch(in, 15);
  const char trans = in.letter("NTC");
  const Index m = in.size(), n = in.size();
  const T alpha = in.scalar<T>();
  const auto a = batch.inputs(op(trans, in.general<T>(m, n)));
  const auto x = batch.inputs(in.vector<T>(a.first.cols(), Increments::Nonzero));
  const T beta = in.scalar<T>();
  const auto y = batch.outputs(in.vector<T>(a.first.rows(), Increments::Nonzero));
  const Index count = in.size();
  if (isEmpty(a.first)) return;
  forEachProblem(count, 4.0 * m * n,
                 [&](Index i) { kernels::gemv(alpha, a[i], x[i], beta, y[i]); });
}

template <class T>
void trsmBatch(Reader& in) {
  const BatchReader batch(in, 14);
  const auto side = in.letter("LR") == 'L' ? kernels::Side::Left : kernels::Side::Right;
  const bool upper = in.upper();
  const char trans = in.letter("NTC");
  const bool unit = in.unit();
  const Index m = in.size(), n = in.size(), order = side == kernels::Side::Left ? m : n;
  const T alpha = in.scalar<T>();
  const auto a = batch.inputs(op(trans, in.triangular<T>({Format::Full, upper, order}, unit)));
  const auto b = batch.outputs(in.general<T>(m, n));
  const Index count = in.size();
  if (isEmpty(b.first)) return;
  forEachProblem(count, spanOf(b.first) * order,
                 [&](Index i) { kernels::trsm(side, alpha, a[i], b[i]); });
}

// These two only check their arguments, since lib/lapack/batches.ts has a plan for the work.
template <class T>
void checkGesvBatch(Reader& in) {
  const BatchReader batch(in, 11);
  const Index n = in.size(), nrhs = in.size();
  batch.outputs(in.general<T>(n, n));
  batch.pivots(n);
  batch.outputs(in.general<T>(n, nrhs));
  in.array<std::int32_t>(in.size());
}

template <class T>
void checkPosvBatch(Reader& in) {
  const BatchReader batch(in, 10);
  in.upper();
  const Index n = in.size(), nrhs = in.size();
  batch.outputs(in.general<T>(n, n));
  batch.outputs(in.general<T>(n, nrhs));
  in.array<std::int32_t>(in.size());
}

}  // namespace

template <class T>
void addBatches(Table& table) {
  table.add<T>("?gemm_batch_strided", gemmBatch<T>).standsIn = false;
  table.add<T>("?gemv_batch_strided", gemvBatch<T>).standsIn = false;
  table.add<T>("?trsm_batch_strided", trsmBatch<T>).standsIn = false;
  table.add<T>("?gesv_batch_strided", checkGesvBatch<T>).standsIn = false;
  table.add<T>("?posv_batch_strided", checkPosvBatch<T>).standsIn = false;
}

#define INSTANTIATE(T) template void addBatches<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
