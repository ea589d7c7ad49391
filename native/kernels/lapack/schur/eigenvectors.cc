// The eigenvectors of a Schur form by back substitution, many at a time, so that most of the work
// is matrix products: Gates, Haidar and Dongarra, "Accelerating computation of eigenvectors in the
// dense nonsymmetric eigenvalue problem", VECPAR 2014. A vector is scaled down whenever it would
// grow large, and the left vectors of T are the right vectors of Tᴴ. Those of a pencil (T, P) are
// found alike, as null vectors of β T - α P.
#include "kernels/lapack/pencil/pencil.h"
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

  Substitution(Side side, const Block<T>& t, const Block<T>& p)
      : left_(side == Side::Left), t_(t), p_(p) {
    if (p.isEmpty()) return;
    const auto sizeOf = [](const Matrix<T>& a) {
      const R largest = largestPart(a.data, a.shape);
      return largest > 0 ? largest : 1;
    };
    sizeOfT_ = sizeOf(t.between(isComplex<T> ? 0 : 1, t.cols));
    sizeOfP_ = sizeOf(p.between(0, p.cols));
  }

  // The rows that the vectors of these blocks reach.
  Range rowsOf(std::span<const Range> blocks) const {
    return left_ ? Range{blocks.front().first, t_.rows} : Range{0, blocks.back().end};
  }

  // X has all of T's rows, and a column for each row of the blocks.
  void solve(std::span<const Range> blocks, const Block<T>& x) const {
    using tuning::eigenvectors::blockRows;
    x.setZero();
    const Temporary<T> room(blockRows + 1, 2 * (blockRows + 1));
    // For a pencil, the rows just solved times their β, and times their α.
    const Temporary<T> weighted(blockRows + 1, p_.isEmpty() ? 0 : 2 * x.cols);
    for (Range rest = rowsOf(blocks); rest.size() > 0;) {
      checkpoint();
      const Range rows = takeRows(rest, blockRows);
      const Diagonal diagonal{copyOf(t_, rows, room), copyOf(p_, rows, room.from(0, room.rows))};
      const Block<T> solved = x.rowsIn(rows);
      const Block<T> byBeta = p_.isEmpty() ? solved : weighted.block(0, 0, solved.rows, x.cols);
      const Block<T> byAlpha = weighted.block(0, weighted.cols / 2, solved.rows, weighted.cols / 2);
      Index column = 0;
      for (const Range own : blocks) {
        const Range columns{column, column + own.size()};
        withEntries(x.columnsIn(columns), [&]<class S>(const Entries<T, S>& entries) {
          const Shift<S> shift = shiftOf<S>(own);
          substitute(own, shift, rows, diagonal, entries);
          for (Index i = 0; !p_.isEmpty() && i < solved.rows; ++i) {
            const S entry = entries.get(rows.first + i);
            Entries<T, S>{byBeta.columnsIn(columns)}.set(i, shift.beta * entry);
            Entries<T, S>{byAlpha.columnsIn(columns)}.set(i, shift.alpha * entry);
          }
        });
        column = columns.end;
      }
      gemm<T>(T(-1), coupling(t_, rest, rows), byBeta, T(1), x.rowsIn(rest));
      if (!p_.isEmpty()) gemm<T>(T(1), coupling(p_, rest, rows), byAlpha, T(1), x.rowsIn(rest));
    }
  }

 private:
  // No entry of a vector exceeds this, so its products with T stay in range.
  static constexpr R limit = 1 << 30;

  // A diagonal block of T and of P, or of their adjoints.
  struct Diagonal {
    Block<T> t, p;
  };

  // The vector is a null vector of β T - α P, or of T - α. A repeated eigenvalue is moved by a
  // rounding error, as in LAPACK's trevc and tgevc, so that no pivot is below `least`.
  template <class S>
  struct Shift {
    R beta;
    S alpha;
    R least;
  };

  Block<T> copyOf(const Block<T>& a, Range rows, const Block<T>& room) const {
    if (a.isEmpty()) return {};
    const Block<T> source = a.block(rows, rows), copy = room.block(0, 0, rows.size(), rows.size());
    copy.assign(left_ ? source.stridedAdjoint() : source.strided());
    return copy;
  }

  Matrix<T> coupling(const Block<T>& a, Range rest, Range solved) const {
    return left_ ? a.block(solved, rest).adjoint() : a.block(rest, solved);
  }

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

  // Finds these rows of the vector of block `own`.
  template <class S>
  void substitute(Range own, const Shift<S>& shift, Range rows, const Diagonal& diagonal,
                  const Entries<T, S>& x) const {
    // Adds columns of a diagonal block, times `factor` and the entries solved, to the rest.
    const auto addTerms = [&](const Block<T>& a, auto factor, Range solved, Range rest) {
      const T* columns[2];
      T weights[4];
      const Entries<T, S> terms{{weights, 2, x.x.cols, 2}};
      for (Index k = 0; k < solved.size(); ++k) {
        columns[k] = a.at(rest.first - rows.first, solved.first + k - rows.first);
        terms.set(k, factor * x.get(solved.first + k));
      }
      for (Index j = 0; j < x.x.cols; ++j) {
        primitives<T>().addColumns(rest.size(), solved.size(), columns, false, terms.x.at(0, j),
                                   x.x.at(rest.first, j));
      }
    };
    const auto eliminate = [&](Range solved, Range rest) {
      if (rest.size() <= 0) return;
      addTerms(diagonal.t, -shift.beta, solved, rest);
      if (!p_.isEmpty()) addTerms(diagonal.p, shift.alpha, solved, rest);
    };
    // Within a block of order 2, P is diagonal.
    const auto shifted = [&](Range block) {
      const Index first = block.first - rows.first;
      std::array<S, 4> entries;
      for (Index j = 0; j < block.size(); ++j) {
        for (Index i = 0; i < block.size(); ++i)
          entries[i + 2 * j] = shift.beta * diagonal.t(first + i, first + j);
        const S term = p_.isEmpty() ? shift.alpha : shift.alpha * diagonal.p(first + j, first + j);
        entries[3 * j] = entries[3 * j] - term;
      }
      return entries;
    };
    Range rest = left_ ? Range{std::max(rows.first, own.end), rows.end}
                       : Range{rows.first, std::min(rows.end, own.first)};
    if (own.first >= rows.first && own.end <= rows.end) {
      if (p_.isEmpty() || own.size() == 1)
        start(own, shift.alpha, x);
      else
        startFromLargerRow(own.first, shifted(own), x);
      eliminate(own, rest);
    }
    while (rest.size() > 0) {
      const Range next = takeRows(rest, 1);
      solveShifted(shifted(next), shift.least, next, x);
      eliminate(next, rest);
    }
  }

  // Of the forms, or of their adjoints.
  template <class S>
  Shift<S> shiftOf(Range own) const {
    const Index i = own.first;
    S alpha = t_(i, i);
    if (p_.isEmpty()) {
      if constexpr (!std::is_same_v<S, T>)
        alpha.im = std::sqrt(std::abs(t_(i, i + 1))) * std::sqrt(std::abs(t_(i + 1, i)));
      return {1, conjugateIf(left_, alpha), std::max(epsilon<R> * magnitude(alpha), leastSafe<R>)};
    }
    R beta = realPart(p_(i, i));
    if constexpr (!std::is_same_v<S, T>) {
      const Ratio<R> value = eigenvaluesOfPencil(t_.from(i, i), p_.from(i, i))[0];
      alpha = value.alpha;
      beta = value.beta;
    }
    // The larger of the two terms is given a size of 1. Both vanish in a singular pencil.
    const R size = std::max(magnitude(alpha) / sizeOfT_, std::abs(beta) / sizeOfP_);
    if (size == 0) return {0, S(0), epsilon<R>};
    return {beta / sizeOfP_ / size / sizeOfT_,
            conjugateIf(left_, alpha) / sizeOfT_ / size / sizeOfP_, epsilon<R>};
  }

  // The null vector of a singular block of order 2.
  template <class S>
  static void startFromLargerRow(Index i, const std::array<S, 4>& b, const Entries<T, S>& x) {
    const auto sizeOf = [&](Index row) { return magnitude(b[row]) + magnitude(b[row + 2]); };
    const Index row = sizeOf(0) >= sizeOf(1) ? 0 : 1;
    const R size = sizeOf(row);
    x.set(i, size > 0 ? -b[row + 2] / size : S(1));
    x.set(i + 1, size > 0 ? b[row] / size : S(0));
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

  // Solves B y = x in one or two rows, by complete pivoting.
  template <class S>
  static void solveShifted(const std::array<S, 4>& b, R least, Range rows, const Entries<T, S>& x) {
    const Index i = rows.first;
    const auto shifted = [&](Index row, Index col) { return b[row + 2 * col]; };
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

    if (rows.size() == 1) return divideRow(0, usable(shifted(0, 0)));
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
  Block<T> t_, p_;
  R sizeOfT_ = 1, sizeOfP_ = 1;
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
void trevc(Side side, const Block<T>& t, const Block<T>& p, std::span<const Range> blocks,
           bool multiplies, const Block<T>& v) {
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
    return trevc<T>(side, scaled, p, blocks, multiplies, v);
  }
  if (excessExponent(largestPart(p.data, p.between(0, n).shape), Forms::Products) != 0) {
    const Temporary<T> scaled(n, n);
    scaled.assign(p);
    bringIntoRange(scaled.between(0, n), Forms::Products);
    return trevc<T>(side, t, scaled, blocks, multiplies, v);
  }

  std::vector<Index> starts(blocks.size() + 1);
  for (std::size_t i = 0; i < blocks.size(); ++i) starts[i + 1] = starts[i] + blocks[i].size();
  const auto columnsOf = [&](std::span<const Range> run) {
    const Index first = run.data() - blocks.data();
    return Range{starts[first], starts[first + run.size()]};
  };

  // A batch of V's columns is overwritten only when no later batch needs them.
  const Substitution<T> substitution(side, t, p);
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

#define INSTANTIATE(T)                                                                      \
  template void trevc(Side, const Block<T>&, const Block<T>&, std::span<const Range>, bool, \
                      const Block<T>&);                                                     \
  template void normalizeEigenvectors(const Complex<Real<T>>*, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
