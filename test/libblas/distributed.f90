! Solves a system of order 1200 by pdgesv and by pdposv on a row of processes, and prints each INFO
! and the error in x, whose entries are all 1. Then it plants a NaN in A, and counts those in x.
program distributed
  use, intrinsic :: ieee_arithmetic
  implicit none
  integer, parameter :: n = 1200, block = 64
  integer, external :: numroc, indxl2g
  integer :: rank, ranks, grid, columns, info, ofA(9), ofB(9)
  double precision, allocatable :: a(:, :)
  double precision :: b(n)
  integer :: pivots(n + block)

  call blacs_pinfo(rank, ranks)
  call blacs_get(-1, 0, grid)
  call blacs_gridinit(grid, 'R', 1, ranks)
  columns = numroc(n, block, rank, 0, ranks)
  allocate (a(n, columns))
  call descinit(ofA, n, n, block, block, 0, 0, grid, n, info)
  call descinit(ofB, n, 1, block, block, 0, 0, grid, n, info)

  call fill(1)
  call pdgesv(n, 1, a, 1, 1, ofA, pivots, b, 1, 1, ofB, info)
  if (rank == 0) print *, 'pdgesv', info, maxval(abs(b - 1)), count(ieee_is_nan(b))

  call fill(0)
  call pdposv('L', n, 1, a, 1, 1, ofA, b, 1, 1, ofB, info)
  if (rank == 0) print *, 'pdposv', info, maxval(abs(b - 1)), count(ieee_is_nan(b))

  call fill(1)
  if (rank == ranks - 1) a(700, 30) = ieee_value(b(1), ieee_quiet_nan)
  call pdgesv(n, 1, a, 1, 1, ofA, pivots, b, 1, 1, ofB, info)
  if (rank == 0) print *, 'planted', info, 0, count(ieee_is_nan(b))
  call blacs_exit(0)

contains

  ! A is symmetric and diagonally dominant, but for a shift of its large entries, which makes LU pivot.
  subroutine fill(shift)
    integer, intent(in) :: shift
    integer :: i, j
    do j = 1, columns
      a(:, j) = [(element(i, indxl2g(j, block, rank, 0, ranks), shift), i=1, n)]
    end do
    b = [(sum([(element(i, j, shift), j=1, n)]), i=1, n)]
  end subroutine

  pure double precision function element(i, j, shift)
    integer, intent(in) :: i, j, shift
    element = mod(i*j, 17)/16d0 - 0.5d0
    if (mod(i - j + n, n) == shift) element = n
  end function
end program
