#include "kernels/lapack/qr/workpiece.h"

namespace blas_ec::kernels {

template <class T>
Workpiece<T>::Workpiece(Index rows, Index cols, Index vectors)
    : Block<T>{nullptr, rows, cols},
      room_(rows, cols),
      vectorRoom_(std::max(rows, cols) + lineLength<T>, vectors + piecesFor(rows * cols) - 1),
      vectorStep_(vectorRoom_.ld) {
  const Index above = -linesFrom(0).first;
  this->data = room_.data + above;
  this->ld = room_.ld;
  for (Index j = 0; above > 0 && j < cols; ++j) std::fill_n(room_.at(0, j), lineLength<T>, T(0));
  std::fill_n(vectorRoom_.data, vectorStep_ * vectorRoom_.cols, T(0));
  vectors_ = vectorRoom_.at(above, vectorRoom_.cols - vectors);
}

template <class T>
void Workpiece<T>::update(PassKind kind, LinePass<T> pass, Index j) const {
  const T kept = pass.dots[j];
  primitives<T>().passOverLines(kind, pass, {j, j + 1});
  pass.dots[j] = kept;
}

template <class T>
T Workpiece<T>::reflect(Index row, Index j, T* v) const {
  T* const column = this->at(0, j);
  const Index below = this->rows - row - 1;
  const T tau = makeReflector(column[row], {column + row + 1, below});
  std::copy_n(column + row + 1, below, v + row + 1);
  v[row] = 1;
  for (Index i = std::max<Index>(0, row - 2); i < row; ++i) v[i] = 0;
  return tau;
}

template <class T>
void reverse(const Block<T>& a) {
  for (Index j = 0; j < a.cols; ++j) std::reverse(a.at(0, j), a.at(a.rows, j));
  for (Index j = 0; j < a.cols / 2; ++j) swap(a.column(j), a.column(a.cols - 1 - j));
}

#define INSTANTIATE(T)         \
  template class Workpiece<T>; \
  template void reverse(const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
