// While a block fits in the caches, its reflectors are best taken one at a time, in passes that
// each apply the last one and take the products for the next: Van Zee, van de Geijn, Quintana-Ortí
// and Elizondo, "Families of algorithms for reducing a matrix to condensed form", ACM Trans. Math.
// Softw. 39 (2012). That takes no more operations than panels do, and has none of their upkeep.
#pragma once

#include "kernels/lapack/qr/householder.h"

namespace blas_ec::kernels {

// A block for such passes, and some vectors for them. Rows of zeros above the first make each
// column end with a cache line. A pass starts with the line that holds its first row, so its
// vectors must be zero from the start of that line.
template <class T>
class Workpiece : public Block<T> {
 public:
  // The block is uninitialised, and the vectors are zero. They have an entry for each row or
  // column, whichever are more.
  Workpiece(Index rows, Index cols, Index vectors);

  T* vector(Index i) const { return vectors_ + i * vectorStep_; }

  // From the start of the line that holds a row, which may be above row 0.
  Range linesFrom(Index row) const {
    return {this->rows - roundUp(this->rows - row, lineLength<T>), this->rows};
  }
  Vector<T> linesOf(T* x, Index row) const {
    const Range lines = linesFrom(row);
    return {x + lines.first, lines.size()};
  }

  LinePass<T> passFrom(Index row, OuterProduct<T> first, OuterProduct<T> second, const T* u,
                       T* dots) const {
    return {this->data, this->ld, linesFrom(row), {first, second}, u, dots};
  }

  // Adds a pass's updates to one column.
  void update(PassKind kind, LinePass<T> pass, Index j) const;

  // Makes the reflector that clears column j below a row, and leaves it there as LAPACK does. It
  // is written out in v, which must be zero but for the two rows above and those below.
  T reflect(Index row, Index j, T* v) const;

  // Calls body(columns, sums) on strips that cover the columns from `first` on, for a pass over
  // this many entries. Each thread keeps to the same strips from pass to pass, as they are in its
  // cache. Unless null, `sums` gets the total of what the calls add, in the lines from `row` on.
  template <class Body>
  void share(Index first, Index entries, T* sums, Index row, const Body& body) const {
    constexpr Index width = tuning::workpiece::stripColumns;
    const Index pieces = piecesFor(entries);
    runPieces(pieces, [&](Index piece) {
      T* own = piece == 0 || !sums ? sums : vector(-piece);
      if (own) std::fill_n(linesOf(own, row).data, linesFrom(row).size(), T(0));
      if (pieces == 1) return body(Range{first, this->cols}, own);
      for (Index end = this->cols - piece * width; end > first; end -= pieces * width)
        body(Range{std::max(first, end - width), end}, own);
    });
    for (Index piece = 1; sums && piece < pieces; ++piece)
      axpy(T(1), linesOf(vector(-piece), row), linesOf(sums, row));
  }

 private:
  // Each piece has sums of its own, so their number depends on the size alone.
  static Index piecesFor(Index entries) {
    return tuning::workpiece::pieces(entries * sizeof(T) * partsOf<T>);
  }

  const Temporary<T> room_, vectorRoom_;
  Index vectorStep_;
  T* vectors_;  // the pieces' sums lie before them
};

// Whether a block, or this share of it, is better reduced as a workpiece than by panels. The
// margins stand for its rows of zeros and its vectors, which would outweigh a thin block.
template <class T>
bool staysInCache(Index rows, Index cols, double share = 1) {
  constexpr double margin = 16;
  return share * (rows + margin) * (cols + margin) * sizeof(T) <= tuning::workpiece::mostBytes;
}

// Turns the block by half a turn.
template <class T>
void reverse(const Block<T>& a);

}  // namespace blas_ec::kernels
