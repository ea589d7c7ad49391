// Householder reflectors, singly and in blocks.
//
// A product of k reflectors is I - V T Vᴴ with T upper triangular: Schreiber and Van Loan, "A
// storage-efficient WY representation for products of Householder transformations", SIAM J. Sci.
// Stat. Comput. 10 (1989).
#pragma once

#include <functional>

#include "kernels/blas/level1.h"
#include "kernels/lapack/block.h"

namespace blas_ec::kernels {

// Makes the reflector of kernels/reflector.h, at any scale. Beta replaces alpha, v's tail replaces
// x, and tau is returned. If there is nothing to do, tau is 0.
template <class T>
T makeReflector(T& alpha, Vector<T> x, bool positive = false);

// How the rows of a tall block are shared among threads. It depends on the block's size alone.
class RowPieces {
 public:
  RowPieces(Index rows, Index bytesPerRow)
      : rows_(rows),
        length_(std::max(tuning::qr::leastRowsPerPiece,
                         pieceLength(rows, tuning::qr::rowPieces(rows, bytesPerRow)))) {}

  Index count() const { return divideUp(rows_, length_); }

  // Calls body(piece, its rows).
  template <class Body>
  void run(const Body& body) const {
    if (rows_ <= length_) return body(Index{0}, Range{0, rows_});
    runPieces(count(), [&](Index i) {
      body(i, Range{i * length_, std::min(rows_, (i + 1) * length_)});
    });
  }

 private:
  Index rows_, length_;
};

// C += Aᴴ B, for tall A and B. If B is A, the part below the diagonal may be left out.
template <class T>
void addInnerProducts(const Block<T>& a, const Block<T>& b, const Block<T>& c);

// Turns the top right block of T, which holds V₁ᴴ V₂, into -T₁ V₁ᴴ V₂ T₂. T₁ has order k.
template <class T>
void joinFactors(const Block<T>& t, Index k);

// I - V T Vᴴ. V, with its ones and zeros written out, is `head` on top of `body`; either may have
// no rows. T has zeros below its diagonal.
template <class T>
struct BlockReflector {
  Block<T> head, body, t;

  // Fills T, given the reflectors' scalars.
  void formFactor(Vector<T> tau) const;

  // C = H C or Hᴴ C, with nothing packed. It suits a C that is small, or tall and narrow.
  void apply(bool adjoint, const Block<T>& c) const;
};

// A block reflector, packed, and the block that it is due to be applied to.
template <class T>
class Stage {
 public:
  Stage(T* memory, Index rows, Index width) : memory_(memory), rows_(rows), width_(width) {}
  static Index sizeFor(Index rows, Index width);

  // The reflector has no head. Its memory is free again afterwards.
  void load(const BlockReflector<T>& h, bool adjoint, const Block<T>& target);

  // On this thread.
  void apply(const Block<T>& c) const;

  // To the target, on all threads. One of them first does some other work.
  void applyBeside(const std::function<void()>& other) const;

 private:
  T* memory_;
  Index rows_, width_;
  Packed<T> adjointOfV_, t_, negatedV_;
  Block<T> target_;
};

// Applies `count` block reflectors in turn, each of at most this many rows and this width.
// prepare(i, previous, next) loads stage i, while the other threads apply the one before it.
template <class T>
void applyInStages(Index count, Index rows, Index width,
                   const std::function<void(Index, const Stage<T>&, Stage<T>&)>& prepare);

}  // namespace blas_ec::kernels
