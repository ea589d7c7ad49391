! The body of a precision's module. KIND, SCALAR and PREFIX say which.
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite, ieee_is_nan
  use, intrinsic :: iso_fortran_env, only: real32, real64
  use json
  use protocol
  implicit none
  private
  public :: run_case

  integer, parameter :: wp = KIND
  !> Holds the square of any finite number, so that nothing here needs scaling.
  integer, parameter :: wide = selected_real_kind(p=18, r=1000)
  character, parameter :: prefix = PREFIX
  integer, parameter :: parts = merge(2, 1, prefix == 'c' .or. prefix == 'z')

contains

#include "blas.inc"
#include "lu.inc"
#include "cases.inc"

#undef KIND
#undef SCALAR
#undef PREFIX
