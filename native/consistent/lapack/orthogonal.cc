// The orthogonal factorizations under LAPACK's argument lists.
#include "consistent/lapack/arguments.h"
#include "kernels/lapack/qr/qr.h"

namespace blas_ec::consistent {
namespace {

using kernels::Layout;
using kernels::Side;

template <class T, Layout layout, bool positive = false>
void factor(LapackReader in) {
  const Index m = in->size(), n = in->size();
  const auto a = in.block<T>(m, n);
  T* tau = in.array<T>(std::min(m, n));
  in.workspace<T>(a.isEmpty() ? 1 : layout == Layout::Qr ? n : m);
  in.finish(
      [&] { layout == Layout::Qr ? kernels::geqrf(a, tau, positive) : kernels::gelqf(a, tau); });
}

template <class T>
void geqp3(LapackReader in) {
  const Index m = in->size(), n = in->size();
  const auto a = in.block<T>(m, n);
  auto* columns = in.array<std::int32_t>(n);
  T* tau = in.array<T>(std::min(m, n));
  in.workspace<T>(a.isEmpty() ? 1 : (isComplex<T> ? 1 : 3) * n + 1);
  in.skip(isComplex<T>);
  in.finish([&] { kernels::geqp3(a, columns, tau); });
}

template <class T, Layout layout>
void form(LapackReader in) {
  const Index m = in->size(), n = layout == Layout::Lq ? in->atLeast(m) : in.within(0, m);
  const Index k = in.within(0, std::min(m, n));
  const auto a = in.block<T>(m, n);
  const T* tau = in.array<T>(k);
  in.workspace<T>(std::min(m, n));
  in.finish([&] { kernels::formQ(layout, a, k, tau); });
}

// The arguments that say what a Q is applied to, and how.
struct Application {
  Side side;
  bool adjoint;
  Index m, n, order, k;

  template <class T>
  static Application read(const LapackReader& in) {
    const Side side = in.side();
    const bool adjoint = in.adjoint<T>();
    const Index m = in->size(), n = in->size(), order = side == Side::Left ? m : n;
    return {side, adjoint, m, n, order, in.within(0, order)};
  }
};

template <class T, Layout layout>
void apply(LapackReader in) {
  const Application q = Application::read<T>(in);
  const auto a = layout == Layout::Lq ? in.block<T>(q.k, q.order) : in.block<T>(q.order, q.k);
  const T* tau = in.array<T>(q.k);
  const auto c = in.block<T>(q.m, q.n);
  in.workspace<T>(q.m + q.n - q.order);
  in.finish([&] { kernels::applyQ(layout, q.side, q.adjoint, a, tau, c); });
}

template <class T>
void tzrzf(LapackReader in) {
  const Index m = in->size(), n = in->atLeast(m);
  const auto a = in.block<T>(m, n);
  T* tau = in.array<T>(m);
  in.workspace<T>(m == n ? 1 : m);
  in.finish([&] { kernels::tzrzf(a, tau); });
}

template <class T>
void ormrz(LapackReader in) {
  const Application z = Application::read<T>(in);
  const Index tail = in.within(0, z.order);
  const auto a = in.block<T>(z.k, z.order);
  const T* tau = in.array<T>(z.k);
  const auto c = in.block<T>(z.m, z.n);
  in.workspace<T>(z.m + z.n - z.order);
  in.finish([&] {
    if (!c.isEmpty()) kernels::ormrz(z.side, z.adjoint, a.from(0, z.order - tail), tau, c);
  });
}

template <class T>
void rankOfTriangle(LapackReader in) {
  const Index n = in->size();
  const auto r = in.block<T>(n, n);
  in->give(kernels::estimateRank(r, in->scalar<Real<T>>()));
}

}  // namespace

template <class T>
void addOrthogonal(Table& table) {
  const std::string q = isComplex<T> ? "?un" : "?or";
  add<T, factor<T, Layout::Qr>>(table, "?geqrf", 8);
  add<T, factor<T, Layout::Qr, true>>(table, "?geqrfp", 8);
  add<T, factor<T, Layout::Lq>>(table, "?gelqf", 8);
  add<T, geqp3<T>>(table, "?geqp3", 9 + isComplex<T>);
  add<T, form<T, Layout::Qr>>(table, q + "gqr", 9);
  add<T, form<T, Layout::Lq>>(table, q + "glq", 9);
  add<T, form<T, Layout::Ql>>(table, q + "gql", 9);
  add<T, apply<T, Layout::Qr>>(table, q + "mqr", 13);
  add<T, apply<T, Layout::Lq>>(table, q + "mlq", 13);
  add<T, apply<T, Layout::Ql>>(table, q + "mql", 13);
  add<T, tzrzf<T>>(table, "?tzrzf", 8);
  add<T, ormrz<T>>(table, q + "mrz", 14);
  add<T, rankOfTriangle<T>>(table, "?gelsy_rank", 0);
}

#define INSTANTIATE(T) template void addOrthogonal<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
