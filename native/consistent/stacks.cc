// The everyday functions on stacks; lib/linalg/engine/crossing.ts is their caller. They all take
//   count m n k job triangle threshold a aCount b bCount picks verdicts, and four results,
// for an m × n A and a B with k columns. Each gives the number of problems that are not done.
#include "consistent/reader.h"
#include "consistent/table.h"
#include "kernels/runtime/pieces.h"
#include "kernels/runtime/scratch.h"
#include "kernels/stack/functions.h"

namespace blas_ec::consistent {
namespace {

using kernels::Items;
using kernels::Verdict;

struct ResultShape {
  Index rows = 0, cols = 0;
  int parts = 1;
};

template <class T>
class StackReader {
 public:
  StackReader(Reader& in, const char* jobs)
      : count(in.atLeast(1)),
        m(in.atLeast(1)),
        n(in.atLeast(1)),
        k(in.size()),
        job(in.letter(jobs)),
        in_(in) {}

  const Index count, m, n, k;
  const char job;

  const StackReader& square() const {
    if (n != m) Reader::reject(3, "equal to m", n);
    return *this;
  }

  // `rowsOfB` is 0 for a function of A alone.
  [[gnu::noinline]] void run(void (*function)(const kernels::Stack<T>&), Index rowsOfB,
                             std::initializer_list<ResultShape> shapes) const {
    if ((k > 0) != (rowsOfB > 0)) Reader::reject(4, rowsOfB > 0 ? "positive" : "0", k);
    kernels::Stack<T> stack{count, job, in_.letter("BLU"), in_.scalar<double>(), {}, {}, {}, {}};
    const Index aCount = readOperand(stack.a, m, n), bCount = readOperand(stack.b, rowsOfB, k);
    const bool picked = (aCount != 1 && aCount != count) || (bCount != 1 && bCount != count);
    const auto* picks = in_.array<std::int32_t>(picked ? 2 * count : 0);
    if (picked) {
      stack.a.picks = checkPicks(picks, aCount);
      stack.b.picks = checkPicks(picks + count, bCount);
    }
    Verdict only;
    auto* verdicts = reinterpret_cast<Verdict*>(in_.array<std::int32_t>(count > 1 ? count : 0));
    stack.verdicts = count > 1 ? verdicts : &only;
    for (int i = 0; const auto& [rows, cols, parts] : shapes) {
      stack.results[i++] = readItems<Real<T>>(count, rows, cols * parts);
    }

    if (count == 1) {
      function(stack);
      return in_.give(Index{only != Verdict::Done});
    }
    for (const auto& items : stack.results) {
      kernels::expectFirstWrites(items.data, count * items.size() * sizeof(Real<T>));
    }
    const double size = static_cast<double>(m) * static_cast<double>(n);
    kernels::forItems(count, partsOf<T> * size * (8 * std::min(m, n) + k),
                      [&](Index first, Index length) { function(stack.part(first, length)); });
    in_.give(count - Index{std::count(verdicts, verdicts + count, Verdict::Done)});
  }

 private:
  template <class Element>
  Items<Element> readItems(Index number, Index rows, Index cols) const {
    auto* data = in_.address<Element>();
    in_.requireElements<Element>(in_.position(), static_cast<double>(number) * rows * cols);
    return {data, rows, cols};
  }

  Index readOperand(Items<T>& items, Index rows, Index cols) const {
    const Index number = in_.integerAt(in_.position() + 2);
    items = readItems<T>(std::max<Index>(number, 1), rows, cols);
    if (in_.atLeast(1) == 1) items.step = 0;
    return number;
  }

  const std::int32_t* checkPicks(const std::int32_t* picks, Index number) const {
    for (Index i = 0; i < count; ++i) {
      if (picks[i] < 0 || picks[i] >= number) {
        Reader::reject(in_.position(), "below " + std::to_string(number), picks[i]);
      }
    }
    return picks;
  }

  Reader& in_;
};

}  // namespace

template <class T>
void addStacks(Table& table) {
  using Systems = kernels::Systems<T>;
  using Decompositions = kernels::Decompositions<T>;
  using Products = kernels::Products<T>;
  static constexpr int parts = partsOf<T>;
  const auto add = [&](std::string_view name, void (*body)(Reader&)) {
    table.add<T>(name, body).standsIn = false;
  };

  add("?solve_stack", [](Reader& in) {
    const StackReader<T> s(in, "GPF");
    s.square().run(Systems::solve, s.n, {{s.n, s.k, parts}});
  });
  add("?inv_stack", [](Reader& in) {
    const StackReader<T> s(in, "G");
    s.square().run(Systems::solve, 0, {{s.n, s.n, parts}});
  });
  add("?det_stack", [](Reader& in) {
    StackReader<T>(in, "GF").square().run(Systems::det, 0, {{1, 1, parts}});
  });
  add("?slogdet_stack", [](Reader& in) {
    StackReader<T>(in, "GF").square().run(Systems::slogdet, 0, {{1, 1, parts}, {1, 1}});
  });
  add("?cholesky_stack", [](Reader& in) {
    const StackReader<T> s(in, "G");
    s.square().run(Systems::cholesky, 0, {{s.n, s.n, parts}});
  });
  add("?qr_stack", [](Reader& in) {
    const StackReader<T> s(in, "SA");
    const Index inner = s.job == 'A' ? s.m : std::min(s.m, s.n);
    s.run(Decompositions::qr, 0, {{s.m, inner, parts}, {inner, s.n, parts}});
  });
  add("?eigh_stack", [](Reader& in) {
    const StackReader<T> s(in, "NV");
    s.square().run(Decompositions::eigh, 0, {{1, s.n}, {s.job == 'V' ? s.n : 0, s.n, parts}});
  });
  add("?eig_stack", [](Reader& in) {
    const StackReader<T> s(in, "NV");
    s.square().run(Decompositions::eig, 0, {{1, s.n, 2}, {s.job == 'V' ? s.n : 0, s.n, 2}});
  });
  add("?svd_stack", [](Reader& in) {
    const StackReader<T> s(in, "NSA");
    const Index order = std::min(s.m, s.n);
    const auto vectors = [&](Index all) { return s.job == 'A' ? all : s.job == 'S' ? order : 0; };
    s.run(Decompositions::svd, 0,
          {{s.m, vectors(s.m), parts}, {1, order}, {vectors(s.n), s.n, parts}});
  });
  add("?matmul_stack", [](Reader& in) {
    const StackReader<T> s(in, "G");
    s.run(Products::matmul, s.n, {{s.m, s.k, parts}});
  });
  add("?pinv_stack", [](Reader& in) {
    const StackReader<T> s(in, "G");
    s.run(Products::pinv, 0, {{s.n, s.m, parts}});
  });
  add("?lstsq_stack", [](Reader& in) {
    const StackReader<T> s(in, "G");
    s.run(Products::lstsq, s.m, {{s.n, s.k, parts}, {1, s.k}, {1, 1}, {1, std::min(s.m, s.n)}});
  });
  add("?norm_stack", [](Reader& in) {
    StackReader<T>(in, "F1IM2N").run(Products::norm, 0, {{1, 1}});
  });
}

#define INSTANTIATE(T) template void addStacks<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
