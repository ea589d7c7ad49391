// Orthogonal factorizations, stored as LAPACK stores them: the triangle in its place, and beside it
// the reflectors without their leading ones.
#pragma once

#include <cstdint>

#include "kernels/blas/level3.h"
#include "kernels/lapack/block.h"

namespace blas_ec::kernels {

// A = Q R. With `positive`, no diagonal entry of R is negative.
template <class T>
void geqrf(const Block<T>& a, T* tau, bool positive = false);

// A = L Q.
template <class T>
void gelqf(const Block<T>& a, T* tau);

// A P = Q R. On entry a nonzero in `columns` pins that column to the front. On return column j of
// A P is column columns[j] of A, counted from 1.
template <class T>
void geqp3(const Block<T>& a, std::int32_t* columns, T* tau);

// Which factorization left the reflectors: QR, LQ or QL.
enum class Layout { Qr, Lq, Ql };

// Replaces the k reflectors in A by as many columns, or for LQ rows, of their Q as A has.
template <class T>
void formQ(Layout layout, const Block<T>& a, Index k, const T* tau);

// C = op(Q) C or C op(Q). A is exactly the reflectors' columns, or for LQ their rows.
template <class T>
void applyQ(Layout layout, Side side, bool adjoint, const Block<T>& a, const T* tau,
            const Block<T>& c);

// The order of the largest leading block of a triangle whose condition, by an estimate, is at most
// 1 / cutoff.
template <class T>
Index estimateRank(const Block<T>& r, Real<T> cutoff);

// A = [R 0] Z, for a wide upper trapezoid.
template <class T>
void tzrzf(const Block<T>& a, T* tau);

// C = op(Z) C or C op(Z). `tails` is the part of A to the right of R.
template <class T>
void ormrz(Side side, bool adjoint, const Block<T>& tails, const T* tau, const Block<T>& c);

}  // namespace blas_ec::kernels
