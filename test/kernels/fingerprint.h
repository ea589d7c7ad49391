// Prints a hash of the results of every kind of routine on fixed data. Instruction sets and thread
// counts that promise the same bits must print the same lines.
#pragma once

#include "kernels/blas/level1.h"
#include "kernels/blas/level2.h"
#include "kernels/blas/level3.h"
#include "kernels/everyday/lanes.h"
#include "kernels/lapack/pencil/pencil.h"
#include "kernels/lapack/qr/qr.h"
#include "kernels/lapack/schur/sylvester.h"
#include "kernels/lapack/solve/band.h"
#include "kernels/lapack/solve/condition.h"
#include "kernels/lapack/solve/indefinite.h"
#include "kernels/lapack/solve/inverse.h"
#include "kernels/lapack/svd/svd.h"
#include "kernels/lapack/symmetric/symmetric.h"
#include "support.h"

namespace blas_ec::test {

template <class T>
class Fingerprints {
 public:
  using R = Real<T>;
  using Block = kernels::Block<T>;
  using Side = kernels::Side;

  // The arrays' alignment follows the number of threads, so that it varies too.
  explicit Fingerprints(Index n)
      : n_(n), skew_(kernels::threadCount()), memory_(skew_ + 4 * (n + 3) * n), reals_(2 * n) {}

  void printAll() {
    level1();
    level2();
    level3();
    solves();
    orthogonal();
    symmetric();
    singular();
    schur();
    stacks();
  }

 private:
  Block square(Index which) { return {&memory_[skew_ + which * (n_ + 3) * n_], n_, n_, n_ + 3}; }

  // Runs the work on fresh data, and hashes all of that data afterwards.
  template <class Work>
  void print(const char* name, const Work& work) {
    std::uint64_t state = 1;
    const auto next = [&] {
      state = state * 6364136223846793005U + 1442695040888963407U;
      return static_cast<double>(static_cast<std::int64_t>(state) >> 11) * 0x1p-52;
    };
    for (std::size_t i = skew_; i < memory_.size(); ++i) memory_[i] = narrow<T>({next(), next()});
    for (R& entry : reals_) entry = static_cast<R>(next());
    // The second square is well conditioned, whichever part of it is read.
    for (Index j = 0; j < n_; ++j) square(1)(j, j) = static_cast<R>(2 * n_);
    work(square(0), square(1), square(2), square(3));

    std::uint64_t hash = 0;
    const auto absorb = [&](R part) {
      hash = (hash ^ std::bit_cast<kernels::Bits<R>>(part)) * 1099511628211U + (hash >> 32);
      check(std::isfinite(part), name, n_);
    };
    for (std::size_t i = skew_; i < memory_.size(); ++i) {
      absorb(realPart(memory_[i]));
      absorb(imagPart(memory_[i]));
    }
    for (const R entry : reals_) absorb(entry);
    std::printf("%s %s %d %016llx\n", precision, name, static_cast<int>(n_),
                static_cast<unsigned long long>(hash));
  }

  void level1() {
    print("level 1", [&](Block a, Block b, Block c, Block) {
      Index at = 0;
      for (const Index length : {Index{3}, Index{37}, n_, n_ * n_}) {
        const Vector<T> x{a.data, length}, y{b.data, length};
        c.data[at++] = kernels::dot(x, y, true);
        c.data[at++] = kernels::nrm2(x);
        c.data[at++] = kernels::asum(x);
        if constexpr (std::is_same_v<T, float>) {
          const double sum = kernels::dotInDouble(x, y);
          c.data[at++] = static_cast<float>(sum - static_cast<float>(sum));
        }
        kernels::axpby(c.data[at], x, c.data[at + 1], y);
        kernels::rot(x, y, R(0.6), R(0.8));
      }
    });
  }

  // Calls visit(triangle) for each side, storage and transposition of the data.
  template <class Visit>
  void forTriangles(const Block& a, const Visit& visit) {
    for (int variant = 0; variant < 4; ++variant) {
      const bool upper = variant & 1;
      for (const Index width : {n_, Index{5}, n_ / 3, n_ - 2}) {
        Matrix<T> t = a.triangle(upper);
        // A band with a leading dimension one longer has the same entries in the same places.
        if (width < n_)
          t.shape = {n_, n_, a.ld + 1, upper ? 0 : width, upper ? width : 0, Storage::Band, 0};
        visit(variant & 2 ? t.adjoint() : t);
      }
    }
  }

  void level2() {
    print("level 2", [&](Block a, Block b, Block c, Block d) {
      Index j = 0;
      const auto fresh = [&] { return c.column(j++ % n_); };
      for (const Matrix<T>& m : {Matrix<T>(a), a.adjoint()})
        kernels::gemv(T(0.3), m, d.column(0), T(1), fresh());
      forTriangles(b, [&](Matrix<T> t) {
        kernels::trsv(t, fresh());
        kernels::trmv(t, fresh());
        t.symmetry = Symmetry::Hermitian;
        kernels::symv(T(0.3), t, d.column(1), T(0.7), fresh());
      });
      kernels::ger<T>(T(0.3), d.column(0), d.column(1), a);
      kernels::syr2(T(0.3), d.column(0), d.column(1), a.hermitian(true));
    });
  }

  // More problems than any level has lanes, and not a multiple of their number.
  void stacks() {
    using enum kernels::Function;
    print("stacks", [&](Block a, Block b, Block c, Block) {
      constexpr Index count = 19;
      R* free = reinterpret_cast<R*>(c.data);
      kernels::Verdict verdicts[count];
      const auto run = [&](kernels::Function function, char job, Index n, Index k,
                           std::initializer_list<Index> rowsOfResults) {
        kernels::Stack<T> stack{count, job, 'L', 0, {a.data, n, n}, {b.data, n, k}, {}, verdicts};
        for (int i = 0; const Index rows : rowsOfResults) {
          stack.results[i] = {free, rows, rows == 1 ? n : n * partsOf<T>};
          free += count * stack.results[i++].size();
        }
        std::fill_n(verdicts, count, kernels::Verdict::Undecided);
        kernels::solveInLanes(function, stack);
        for (const auto verdict : verdicts) check(verdict == kernels::Verdict::Done, "stack", n);
      };
      for (const Index n : {3, 4, 7}) {
        run(Matmul, 'G', n, n, {n});
        if (isComplex<T>) continue;
        run(Solve, 'G', n, n, {n});
        run(Qr, 'S', n, 0, {n, n});
        run(Eigh, 'V', n, 0, {1, n});
        run(Svd, 'S', n, 0, {n, 1, n});
      }
    });
  }

  void level3() {
    print("skinny products", [&](Block a, Block b, Block c, Block d) {
      const Index rows = n_ * n_ / 11;
      const Block tall{a.data, rows, 11, rows}, wide{b.data, 11, rows, 11};
      kernels::gemm<T>(T(0.3), tall.adjoint(), tall, T(0.7), c.block(0, 0, 11, 11));
      kernels::gemm<T>(T(1), wide, tall, T(0), c.block(11, 0, 11, 11));
      for (const Matrix<T>& m : {tall.adjoint(), Matrix<T>(wide)}) {
        kernels::gemv(T(0.3), m, {d.data, rows}, T(0.7), c.column(11).slice(0, 11));
        kernels::gemv(T(0.3), m.adjoint(), c.row(0).slice(0, 11), T(0.7), {d.data, rows});
      }
    });
    print("products", [&](Block a, Block b, Block c, Block d) {
      kernels::gemm<T>(T(0.3), a.adjoint(), b, T(0.7), c);
      kernels::gemm<T>(T(-1), a.block(0, 0, 20, 20), b.top(20), T(0.7), c.top(20));
      kernels::syr2k<T>(T(1), a.left(30), b.left(30), T(0), d.hermitian(false));
    });
    for (const Index count : {Index{13}, n_ / 4}) {
      print("triangles", [&](Block, Block b, Block c, Block d) {
        for (int variant = 0; variant < 8; ++variant) {
          const Side side = variant & 1 ? Side::Left : Side::Right;
          const Block x = side == Side::Left ? c.left(count) : d.top(count);
          kernels::trmm<T>(side, T(0.3), b.triangle(variant & 2, variant & 4), x);
          kernels::trsm<T>(side, T(0.7), b.triangle(variant & 2).adjoint(), x);
        }
      });
    }
  }

  void solves() {
    std::vector<std::int32_t> pivots(n_);
    print("inverse", [&](Block a, Block b, Block, Block) {
      kernels::getrf(n_, n_, a.data, a.ld, pivots.data());
      const Matrix<T> l = a.triangle(false, true), u = a.triangle(true);
      reals_[0] = kernels::reciprocalCondition(kernels::solverOf(l, u), R(1), {l, u});
      kernels::trtri(true, false, a);
      kernels::finishInverse(a, pivots.data());
      kernels::potrf(false, n_, b.data, b.ld);
      kernels::lauum(false, b);
    });
    print("band", [&](Block a, Block, Block c, Block) {
      kernels::gbtrf(n_, n_, n_ / 4, n_ / 4, a.data, a.ld, pivots.data());
      kernels::gbtrs(kernels::Transpose::Plain, n_, n_ / 4, n_ / 4, a.data, a.ld, pivots.data(), 2,
                     c.data, c.ld);
    });
  }

  void orthogonal() {
    using kernels::Layout;
    print("QR", [&](Block a, Block b, Block c, Block d) {
      kernels::geqrf(a, d.data);
      kernels::applyQ(Layout::Qr, Side::Right, true, a, d.data, c);
      kernels::formQ(Layout::Qr, a, n_, d.data);
      const Index rows = n_ * n_ / 7;
      const Block tall{b.data, rows, 7, rows};
      kernels::geqrf(tall, d.data);
      kernels::formQ(Layout::Qr, tall, 7, d.data);
    });
    print("pivoted QR", [&](Block a, Block, Block, Block d) {
      std::vector<std::int32_t> columns(n_);
      kernels::geqp3(a.top(n_ / 2), columns.data(), d.data);
      kernels::tzrzf(a.top(n_ / 2), d.at(0, 1));
    });
  }

  void symmetric() {
    R *diagonal = reals_.data(), *beside = diagonal + n_;
    print("symmetric", [&](Block a, Block b, Block c, Block d) {
      kernels::sygst(true, true, a, b);
      kernels::sytrd(true, a, diagonal, beside, d.data);
      kernels::stedc(diagonal, beside, c, false);
    });
    print("tridiagonal", [&](Block a, Block b, Block c, Block) {
      Index found = 0;
      kernels::selectEigenpairs(n_, diagonal, beside, {true, 0, 0.5, {}}, found, b.parts().data, c);
      kernels::steqr(n_, diagonal, beside, a.top(60));
    });
  }

  void singular() {
    R *diagonal = reals_.data(), *beside = diagonal + n_;
    print("SVD", [&](Block a, Block b, Block c, Block d) {
      kernels::gebrd(a, diagonal, beside, d.data, d.at(0, 1));
      kernels::bdsdc(true, diagonal, beside, b.parts().top(n_), c.parts().top(n_));
    });
    print("bidiagonal", [&](Block a, Block b, Block c, Block) {
      Index rank = 0;
      std::vector<R> copy = reals_;
      kernels::solveBidiagonal(true, copy.data(), copy.data() + n_, c.left(2), 1e-3, rank);
      kernels::bdsqr(false, n_, diagonal, beside, a.left(30), b.top(30), {});
    });
  }

  void schur() {
    print("Schur", [&](Block a, Block, Block c, Block d) {
      const Range active = kernels::gebal(true, true, a, reals_.data());
      kernels::gehrd(a, active, d.data);
      std::vector<Complex<R>> values(n_);
      kernels::hseqr(true, a, active, values.data(), c);
      std::vector<Range> blocks;
      for (Index i = 0; i < n_; i = blocks.back().end)
        blocks.push_back({i, i + 1 + kernels::startsPair(a, i)});
      kernels::trevc<T>(Side::Right, a, {}, blocks, true, c);
    });
    print("Sylvester and LDL", [&](Block a, Block b, Block c, Block) {
      for (Index j = 0; j < n_; ++j) b.block(j + 1, j, n_ - j - 1, 1).setZero();
      kernels::Sylvester<T>{.a = b, .b = b, .adjointB = true}.solve(c);
      kernels::takeSquareRoot(b);
      std::vector<std::int32_t> pivots(n_);
      kernels::sytrf(a.hermitian(false), pivots.data());
      kernels::sytrs(a.hermitian(false), pivots.data(), c.left(3));
    });
    print("QZ", [&](Block a, Block b, Block c, Block d) {
      // At this order it shares all its work already.
      const Range some{0, std::min<Index>(n_, 230)};
      const kernels::Equivalence<T> form{a.block(some, some), b.block(some, some),
                                         c.columnsIn(some), d.columnsIn(some)};
      std::vector<kernels::Ratio<R>> values(n_);
      kernels::gghrd(form, some);
      kernels::hgeqz(true, form, some, values.data());
    });
  }

  Index n_, skew_;
  std::vector<T> memory_;
  std::vector<R> reals_;
};

}  // namespace blas_ec::test
