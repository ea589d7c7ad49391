// The permutation that isolates eigenvalues is Ward's, "Balancing the generalized eigenvalue
// problem", SIAM J. Sci. Stat. Comput. 2 (1981). The reduction is Moler and Stewart's, with the
// rotations of each column applied together: Kågström, Kressner, Quintana-Ortí and Quintana-Ortí,
// "Blocked algorithms for the reduction to Hessenberg-triangular form revisited", BIT 48 (2008).
#include <numeric>

#include "kernels/blas/auxiliary.h"
#include "kernels/lapack/pencil/rotations.h"

namespace blas_ec::kernels {
namespace {

// The rows, or the columns, of a pencil as they are given places.
struct Lines {
  // How many nonzeros each has among the lines across it that have no place yet; -1 once it has.
  std::vector<Index> counts;
  std::vector<Index> order;

  explicit Lines(Index n) : counts(n), order(n) {}

  bool isFree(Index line) const { return counts[line] >= 0; }

  // A line that is free and passes the test, searched for from one end; or -1.
  template <class Test>
  Index find(bool fromEnd, const Test& test) const {
    const Index n = std::ssize(counts);
    for (Index k = 0; k < n; ++k) {
      const Index line = fromEnd ? n - 1 - k : k;
      if (isFree(line) && test(line)) return line;
    }
    return -1;
  }

  void placeTheRest(Index first) {
    for (Index line = 0; line < std::ssize(counts); ++line) {
      if (isFree(line)) order[first++] = line;
    }
  }

  void storeSwaps(std::int32_t* swaps) const {
    std::vector<Index> held(order.size()), where(order.size());
    std::iota(held.begin(), held.end(), 0);
    std::iota(where.begin(), where.end(), 0);
    for (Index k = 0; k < std::ssize(order); ++k) {
      const Index other = where[order[k]];
      swaps[k] = static_cast<std::int32_t>(other + 1);
      held[other] = held[k];
      where[held[other]] = other;
    }
  }
};

// Gives places to the rows and columns. Returns those of the ones that could not be isolated.
Range placeLines(Lines& rows, Lines& cols, const std::function<bool(Index, Index)>& isNonzero) {
  const Index n = std::ssize(rows.counts);
  Range active{0, n};
  const auto place = [&](Index i, Index j, Index position) {
    rows.order[position] = i;
    cols.order[position] = j;
    rows.counts[i] = cols.counts[j] = -1;
    for (Index k = 0; k < n; ++k) {
      if (rows.isFree(k) && isNonzero(k, j)) --rows.counts[k];
      if (cols.isFree(k) && isNonzero(i, k)) --cols.counts[k];
    }
  };
  while (active.size() > 1) {
    checkpoint();
    const Index row = rows.find(true, [&](Index i) { return rows.counts[i] <= 1; });
    const Index col = cols.find(false, [&](Index j) { return cols.counts[j] <= 1; });
    const auto meetsRow = [&](Index j) { return rows.counts[row] == 0 || isNonzero(row, j); };
    const auto meetsColumn = [&](Index i) { return cols.counts[col] == 0 || isNonzero(i, col); };
    if (const Index j = row < 0 ? -1 : cols.find(true, meetsRow); j >= 0) {
      place(row, j, --active.end);
    } else if (const Index i = col < 0 ? -1 : rows.find(false, meetsColumn); i >= 0) {
      place(i, col, active.first++);
    } else {
      break;
    }
  }
  rows.placeTheRest(active.first);
  cols.placeTheRest(active.first);
  return active;
}

template <class T>
class HessenbergTriangular {
 public:
  HessenbergTriangular(const Equivalence<T>& form, Range active)
      : form_(form), active_(active), kept_(active.first + 1) {}

  void run() {
    restartBacklog(kept_);
    for (Index j = active_.first; j + 2 < active_.end; ++j) {
      checkpoint();
      const Range rows{j + 1, active_.end};
      eliminateColumn(j, rows);
      runBoth(
          rows, [&] { restoreTriangle(rows); },
          [&] {
            left_.applyTo(form_.h.block(rows, {j + 1, form_.h.cols}), true);
          });
      const Range upper{kept_, std::midpoint(kept_, rows.end)}, lower{upper.end, rows.end};
      runBoth(
          rows, [&] { right_.applyTo(form_.h.block(upper, rows)); },
          [&] { right_.applyTo(form_.h.block(lower, rows)); });
      leftBacklog_.append(left_);
      rightBacklog_.append(right_);
      if (rows.first + 1 - kept_ == tuning::adjoint::sweepsLogged) clearBacklog(rows.first + 1);
    }
    clearBacklog(active_.end);
  }

 private:
  template <class First, class Second>
  static void runBoth(Range rows, const First& first, const Second& second) {
    const auto task = [&](Index i) { return i == 0 ? first() : second(); };
    if (rows.size() >= tuning::pencil::leastShared) return parallelFor(2, task);
    for (const Index i : {0, 1}) task(i);
  }

  void eliminateColumn(Index j, Range rows) {
    left_.restart(rows.first);
    for (Index i = rows.end - 2; i >= rows.first; --i) {
      const auto g = Turn<T>::ontoFirst(form_.h(i, j), form_.h(i + 1, j));
      g(form_.h(i, j), form_.h(i + 1, j));
      form_.h(i + 1, j) = 0;
      left_.add(i, g.forAdjoint());
    }
  }

  // The turns of the rows make T a Hessenberg matrix, and those of the columns a triangle again.
  void restoreTriangle(Range rows) {
    const Block<T>& t = form_.t;
    for (Index j = rows.first; j < t.cols; j += tuning::pencil::triangleColumns) {
      const Range cols{j, std::min(t.cols, j + tuning::pencil::triangleColumns)};
      const Index end = std::min(rows.end, cols.end + 1);
      left_.applyTo(t.block({rows.first, end}, cols), true, rows.end - end);
    }
    right_.restart(rows.first);
    for (Index j = rows.end - 2; j >= rows.first; --j) {
      const auto g = Turn<T>::ontoSecond(t(j + 1, j), t(j + 1, j + 1));
      const T weights[] = {g.c, g.s, -conjugate(g.s), g.c};
      primitives<T>().rotate(j + 1 - kept_, weights, t.at(kept_, j), t.at(kept_, j + 1));
      g(t(j + 1, j), t(j + 1, j + 1));
      t(j + 1, j) = 0;
      right_.add(j, g);
    }
  }

  // No later turn depends on Q, on Z, or on the rows above the column that is being reduced.
  void clearBacklog(Index next) {
    const Range cols{kept_, active_.end};
    for (const Block<T>& a : {form_.h, form_.t}) rightBacklog_.applyTo(a.block({0, kept_}, cols));
    if (!form_.q.isEmpty()) leftBacklog_.applyTo(form_.q.columnsIn(cols));
    if (!form_.z.isEmpty()) rightBacklog_.applyTo(form_.z.columnsIn(cols));
    restartBacklog(next);
  }

  void restartBacklog(Index first) {
    kept_ = first;
    leftBacklog_.restart(first);
    rightBacklog_.restart(first);
  }

  Equivalence<T> form_;
  Range active_;
  // The first row that is kept up to date.
  Index kept_;
  TurnList<T> left_, right_, leftBacklog_, rightBacklog_;
};

}  // namespace

template <class T>
Range isolateEigenvalues(const Block<T>& a, const Block<T>& b, std::int32_t* rowSwaps,
                         std::int32_t* columnSwaps) {
  const Index n = a.rows;
  const auto isNonzero = [&](Index i, Index j) { return !isZero(a(i, j)) || !isZero(b(i, j)); };
  Lines rows(n), cols(n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) {
      rows.counts[i] += isNonzero(i, j);
      cols.counts[j] += isNonzero(i, j);
    }
  }
  const Range active = placeLines(rows, cols, isNonzero);
  std::vector<std::int32_t> down(n), across(n);
  rows.storeSwaps(down.data());
  cols.storeSwaps(across.data());
  for (const Block<T>& x : {a, b}) {
    if (active.size() == n) break;
    laswp(n, n, x.data, x.ld, 1, n, down.data(), 1);
    for (Index j = 0; j < n; ++j) swap(x.column(j), x.column(across[j] - 1));
  }
  std::ranges::copy(down, rowSwaps);
  std::ranges::copy(across, columnSwaps);
  return active;
}

template <class T>
void gghrd(const Equivalence<T>& form, Range active) {
  zeroBelow(form.t, 0);
  if (active.size() > 2) HessenbergTriangular<T>(form, active).run();
}

#define INSTANTIATE(T)                                                               \
  template Range isolateEigenvalues(const Block<T>&, const Block<T>&, std::int32_t*, \
                                    std::int32_t*);                                  \
  template void gghrd(const Equivalence<T>&, Range);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
