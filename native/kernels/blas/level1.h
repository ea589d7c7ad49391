// Vector operations, for T = float, double, Complex<float> and Complex<double>. Two operands have
// the same length. No zero is skipped, and n <= 0 does nothing.
#pragma once

#include "kernels/views.h"

namespace blas_ec::kernels {

template <class T>
void copy(Vector<T> x, Vector<T> y);

template <class T>
void swap(Vector<T> x, Vector<T> y);

// x = alpha x, even for alpha = 0. S is T or Real<T>. Does nothing if inc <= 0.
template <class S, class T>
void scal(S alpha, Vector<T> x);

// y = alpha x + y. With alpha = 0, x is not read.
template <class T>
void axpy(T alpha, const Vector<T>& x, const Vector<T>& y);

// y = alpha x + beta y. With alpha = 0, x is not read; with beta = 0, y is not.
template <class T>
void axpby(T alpha, Vector<T> x, T beta, Vector<T> y);

// The sum of x[i] y[i], or of conj(x[i]) y[i].
template <class T>
T dot(const Vector<T>& x, const Vector<T>& y, bool conjugateX = false);

// Accumulated in double precision: dsdot, and sdsdot once the caller has added sb.
double dotInDouble(Vector<float> x, Vector<float> y);

// The sum of |re| + |im|; 0 if inc <= 0.
template <class T>
Real<T> asum(Vector<T> x);

// NaN if any entry is NaN, else Inf if any is infinite; otherwise free of needless overflow and
// underflow.
template <class T>
Real<T> nrm2(Vector<T> x);

// Updates the pair so that scale² sumsq grows by the sum of |x[i]|².
template <class T>
void lassq(Vector<T> x, Real<T>& scale, Real<T>& sumsq);

// The position, from 1, of the first NaN, else of the first Inf, else of the first largest
// |re| + |im|. 0 if n < 1 or inc < 1.
template <class T>
Index iamax(Vector<T> x);

// As iamax, by modulus. Complex only.
template <class T>
Index imax1(Vector<T> x);

// (x, y) = (c x + s y, c y - conj(s) x). S is T or Real<T>.
template <class S, class T>
void rot(Vector<T> x, Vector<T> y, Real<T> c, S s);

// Applies the modified rotation that rotmg left in param[0..4]. Real only.
template <class R>
void rotm(Vector<R> x, Vector<R> y, const R* param);

}  // namespace blas_ec::kernels
