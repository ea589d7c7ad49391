// The eigenvectors of a Schur form by back substitution, many at a time, so that most of the work
// is matrix products: Gates, Haidar and Dongarra, "Accelerating computation of eigenvectors in the
// dense nonsymmetric eigenvalue problem", VECPAR 2014. A vector is scaled down whenever it would
// grow large, and the left vectors of T are the right vectors of Tᴴ.
#include "kernels/lapack/scaling.h"
#include "kernels/lapack/schur/schur.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

// One eigenvector, whose entries are of type S: a column, or for a real matrix perhaps two.
template <class T, class S>
struct Entries {
  Block<T> x;

  S get(Index i) const {
    if constexpr (std::is_same_v<S, T>)
      return x(i, 0);
    else
      return {x(i, 0), x(i, 1)};
  }
  void set(Index i, S value) const {
    if constexpr (std::is_same_v<S, T>) {
      x(i, 0) = value;
    } else {
      x(i, 0) = value.re;
      x(i, 1) = value.im;
    }
  }
  template <class Factor>
  void scale(Factor factor) const {
    for (Index i = 0; i < x.rows; ++i) set(i, get(i) * factor);
  }
};

// Calls work(entries) in the type that the columns call for.
template <class T, class Work>
void withEntries(const Block<T>& x, const Work& work) {
  if constexpr (!isComplex<T>) {
    if (x.cols == 2) return work(Entries<T, Complex<T>>{x});
  }
  work(Entries<T, T>{x});
}

template <class T>
class Substitution {
 public:
  using R = Real<T>;

  Substitution(Side side, const Block<T>& t) : left_(side == Side::Left), t_(t) {}

  // The rows that the vectors of these blocks reach.
  Range rowsOf(std::span<const Range> blocks) const {
    return left_ ? Range{blocks.front().first, t_.rows} : Range{0, blocks.back().end};
  }

  // X has all of T's rows, and a column for each row of the blocks.
  void solve(std::span<const Range> blocks, const Block<T>& x) const {
    using tuning::eigenvectors::blockRows;
    x.setZero();
    const Temporary<T> room(blockRows + 1, blockRows + 1);
    for (Range rest = rowsOf(blocks); rest.size() > 0;) {
      checkpoint();
      const Range rows = takeRows(rest, blockRows);
      const Block<T> source = t_.block(rows, rows);
      const Block<T> diagonal = room.block(0, 0, rows.size(), rows.size());
      diagonal.assign(left_ ? source.stridedAdjoint() : source.strided());
      Index column = 0;
      for (const Range own : blocks) {
        withEntries(x.block(0, column, x.rows, own.size()),
                    [&](auto entries) { substitute(own, rows, diagonal, entries); });
        column += own.size();
      }
      gemm<T>(T(-1), left_ ? t_.block(rows, rest).adjoint() : t_.block(rest, rows), x.rowsIn(rows),
              T(1), x.rowsIn(rest));
    }
  }

 private:
  // No entry of a vector exceeds this, so its products with T stay in range.
  static constexpr R limit = 1 << 30;

  // Takes the next rows to be solved for out of `rest`, never splitting a pair.
  Range takeRows(Range& rest, Index count) const {
    if (left_) {
      const Index first = rest.first, end = std::min(rest.end, first + count);
      rest.first = end + (end < rest.end && startsPair(t_, end - 1));
      return {first, rest.first};
    }
    const Index end = rest.end, first = std::max(rest.first, end - count);
    rest.end = first - (first > rest.first && startsPair(t_, first - 1));
    return {rest.end, end};
  }

  // Finds these rows of the vector of block `own`. `diagonal` is their block of T or Tᴴ.
  template <class S>
  void substitute(Range own, Range rows, const Block<T>& diagonal, const Entries<T, S>& x) const {
    const auto eliminate = [&](Range solved, Range rest) {
      const T* columns[2];
      T weights[2];
      for (Index j = 0; j < x.x.cols && rest.size() > 0; ++j) {
        for (Index k = 0; k < solved.size(); ++k) {
          columns[k] = diagonal.at(rest.first - rows.first, solved.first + k - rows.first);
          weights[k] = -x.x(solved.first + k, j);
        }
        primitives<T>().addColumns(rest.size(), solved.size(), columns, false, weights,
                                   x.x.at(rest.first, j));
      }
    };
    Range rest = left_ ? Range{std::max(rows.first, own.end), rows.end}
                       : Range{rows.first, std::min(rows.end, own.first)};
    const S value = eigenvalueOf<S>(own);
    if (own.first >= rows.first && own.end <= rows.end) {
      start(own, value, x);
      eliminate(own, rest);
    }
    // A repeated eigenvalue is moved by a rounding error, as in LAPACK's trevc.
    const R least = std::max(epsilon<R> * magnitude(value), leastSafe<R>);
    while (rest.size() > 0) {
      const Range next = takeRows(rest, 1);
      const Index i = next.first - rows.first;
      solveShifted(diagonal.block(i, i, next.size(), next.size()), value, least, next.first, x);
      eliminate(next, rest);
    }
  }

  // Of T, or of Tᴴ.
  template <class S>
  S eigenvalueOf(Range own) const {
    const Index i = own.first;
    if constexpr (std::is_same_v<S, T>) {
      return conjugateIf(left_, t_(i, i));
    } else {
      return conjugateIf(left_, S(t_(i, i), std::sqrt(std::abs(t_(i, i + 1))) *
                                                std::sqrt(std::abs(t_(i + 1, i)))));
    }
  }

  template <class S>
  void start(Range own, S value, const Entries<T, S>& x) const {
    const Index i = own.first;
    if constexpr (std::is_same_v<S, T>) {
      x.set(i, 1);
    } else {
      const R above = t_(i, i + 1), below = t_(i + 1, i), size = std::abs(value.im);
      const bool isWide = std::abs(above) >= std::abs(below);
      const R ratio = isWide ? size / above : -size / below;
      x.set(i, isWide != left_ ? 1 : ratio);
      x.set(i + 1, S(0, isWide != left_ ? ratio : 1));
    }
  }

  template <class S>
  static S divide(S numerator, S pivot) {
    const std::optional<S> reciprocal = isComplex<S> ? safeReciprocal(pivot) : std::nullopt;
    return reciprocal ? numerator * *reciprocal : numerator / pivot;
  }

  // Solves (B - value) y = x in the rows from i on, for a B of order 1 or 2, by complete pivoting.
  template <class S>
  static void solveShifted(const Block<T>& b, S value, R least, Index i, const Entries<T, S>& x) {
    const auto shifted = [&](Index row, Index col) {
      return row == col ? S(b(row, col)) - value : S(b(row, col));
    };
    const auto usable = [&](S pivot) { return magnitude(pivot) < least ? S(least) : pivot; };
    // Scales the whole vector first, if the quotient would be too large.
    const auto divideRow = [&](Index k, S pivot) {
      S numerator = x.get(i + k);
      const R size = magnitude(numerator), allowed = magnitude(pivot);
      if (size > limit * allowed) {
        x.scale(allowed / size);
        numerator = numerator / size * allowed;
      }
      x.set(i + k, divide(numerator, pivot));
    };

    if (b.rows == 1) return divideRow(0, usable(shifted(0, 0)));
    const auto sizeAt = [&](Index k) { return magnitude(shifted(k % 2, k / 2)); };
    Index largest = 0;
    for (Index k = 1; k < 4; ++k) {
      if (sizeAt(k) > sizeAt(largest)) largest = k;
    }
    const Index row = largest % 2, col = largest / 2;
    const S pivot = usable(shifted(row, col));
    const S multiplier = divide(shifted(1 - row, col), pivot);
    const S second = usable(shifted(1 - row, 1 - col) - multiplier * shifted(row, 1 - col));
    x.set(i + 1 - row, x.get(i + 1 - row) - multiplier * x.get(i + row));
    divideRow(1 - row, second);
    x.set(i + row, x.get(i + row) - shifted(row, 1 - col) * x.get(i + 1 - row));
    divideRow(row, pivot);
    for (Index j = 0; row != col && j < x.x.cols; ++j) std::swap(x.x(i, j), x.x(i + 1, j));
  }

  bool left_;
  Block<T> t_;
};

// Cuts blocks into runs with about this many columns each.
std::vector<std::span<const Range>> runsOf(std::span<const Range> blocks, Index columns) {
  std::vector<std::span<const Range>> runs;
  while (!blocks.empty()) {
    std::size_t count = 0;
    for (Index taken = 0; count < blocks.size() && taken + blocks[count].size() <= columns;)
      taken += blocks[count++].size();
    runs.push_back(blocks.first(count));
    blocks = blocks.subspan(count);
  }
  return runs;
}

}  // namespace

template <class T>
void trevc(Side side, const Block<T>& t, std::span<const Range> blocks, bool multiplies,
           const Block<T>& v) {
  using namespace tuning::eigenvectors;
  if (blocks.empty()) return;
  const Index n = t.rows;
  const Matrix<T> stored = t.between(isComplex<T> ? 0 : 1, n);
  if (excessExponent(largestPart(stored.data, stored.shape), Forms::Products) != 0) {
    const Temporary<T> scaled(n, n);
    scaled.assign(t);
    bringIntoRange(scaled.between(stored.shape.below, n), Forms::Products);
    // A pair must not come apart through underflow.
    for (Index i = 0; i + 1 < n; ++i) {
      if (!startsPair(t, i)) continue;
      for (const auto& [row, col] : {std::pair(i, i + 1), std::pair(i + 1, i)}) {
        if (isZero(scaled(row, col)))
          scaled(row, col) = std::copysign(leastSafe<T>, realPart(t(row, col)));
      }
    }
    return trevc<T>(side, scaled, blocks, multiplies, v);
  }

  std::vector<Index> starts(blocks.size() + 1);
  for (std::size_t i = 0; i < blocks.size(); ++i) starts[i + 1] = starts[i] + blocks[i].size();
  const auto columnsOf = [&](std::span<const Range> run) {
    const Index first = run.data() - blocks.data();
    return Range{starts[first], starts[first + run.size()]};
  };

  // A batch of V's columns is overwritten only when no later batch needs them.
  const Substitution<T> substitution(side, t);
  auto batches = runsOf(blocks, batchColumns);
  if (side == Side::Right) std::reverse(batches.begin(), batches.end());
  const Index widest = multiplies ? std::min(n, batchColumns) : 0;
  const Temporary<T> room(n, 2 * widest);
  for (const std::span<const Range> batch : batches) {
    const Range columns = columnsOf(batch), rows = substitution.rowsOf(batch);
    const Block<T> result = v.columnsIn(columns), x = multiplies ? room.left(result.cols) : result;
    const auto strips = runsOf(batch, stripColumns + 1);
    parallelFor(std::ssize(strips), [&](Index i) {
      const Range own = columnsOf(strips[i]);
      substitution.solve(strips[i], x.block(0, own.first - columns.first, n, own.size()));
    });
    if (multiplies) {
      const Block<T> product = room.from(0, widest).left(result.cols);
      gemm<T>(T(1), v.columnsIn(rows), x.rowsIn(rows), T(0), product);
      result.assign(product);
    }
    for (const Range& own : batch) {
      withEntries(v.columnsIn(columnsOf({&own, 1})), [](auto entries) {
        Real<T> largest = 0;
        for (Index i = 0; i < entries.x.rows; ++i)
          largest = std::max(largest, magnitude(entries.get(i)));
        if (largest > 0) entries.scale(1 / largest);
      });
    }
  }
}

template <class T>
void normalizeEigenvectors(const Complex<Real<T>>* values, const Block<T>& v) {
  for (Index j = 0, width = 1; j < v.cols; j += width) {
    checkpoint();
    width = !isComplex<T> && values[j].im != 0 && j + 1 < v.cols ? 2 : 1;
    const Block<T> x = v.block(0, j, v.rows, width);
    bringIntoRange<T>(x, Forms::Products);
    const Real<T> norm = hypotenuse(nrm2(x.column(0)), width == 2 ? nrm2(x.column(1)) : 0);
    withEntries(x, [&](auto entries) {
      if constexpr (!isComplex<decltype(entries.get(0))>) {
        for (Index i = 0; i < x.rows; ++i) entries.set(i, entries.get(i) / norm);
      } else {
        Index peak = 0;
        Real<T> size = 0;
        for (Index i = 0; i < x.rows; ++i) {
          const Real<T> square = squaredModulus(entries.get(i));
          if (square > size) peak = i;
          size = std::max(size, square);
        }
        // LAPACK turns a real pair by the least angle, so its real part keeps its sign.
        const Real<T> sign = width == 2 && entries.get(peak).re < 0 ? -1 : 1;
        entries.scale(conjugate(entries.get(peak)) / std::sqrt(size) * (sign / norm));
        entries.set(peak, entries.get(peak).re);
      }
    });
  }
}

#define INSTANTIATE(T)                                                                       \
  template void trevc(Side, const Block<T>&, std::span<const Range>, bool, const Block<T>&); \
  template void normalizeEigenvectors(const Complex<Real<T>>*, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
