// The catalog's native routines. Each generated reader ends in the function of its family's name,
// which one of these headers has.
#include "consistent/lapack/bands.h"
#include "consistent/lapack/conditions.h"
#include "consistent/lapack/copies.h"
#include "consistent/lapack/everyday.h"
#include "consistent/lapack/interchanges.h"
#include "consistent/lapack/judging.h"
#include "consistent/lapack/orthogonal.h"
#include "consistent/lapack/pencils.h"
#include "consistent/lapack/schur.h"
#include "consistent/lapack/spectra.h"
#include "consistent/lapack/subsets.h"
#include "consistent/lapack/systems.h"

namespace blas_ec::consistent {

template <class T>
void addLapack(Table& table) {
  lapack::addRoutines<T>(table);
  table.add<T>("?laswp", lapack::laswp<T>);
}

#define INSTANTIATE(T) template void addLapack<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
