!> Reads cases from standard input and prints one line of JSON for each result.
!>
!> A case is a line with a precision and a family, such as "d gesv", and then:
!>
!>   vector                        n incx, X; the result has i?amax and nrm2
!>   gesv, getrf, getrf2, getrs    trans m n nrhs lda ldb, A, IPIV, B, FLAGS
!>
!> An array is a line with its length and a line with its numbers, complex ones as re and im. FLAGS
!> has four numbers for each run on the same data: the call's WHAT and HOW, then the context's.
program driver
  use single_real, only: run_s => run_case
  use double_real, only: run_d => run_case
  use single_complex, only: run_c => run_case
  use double_complex, only: run_z => run_case
  implicit none
  character :: prefix
  character(8) :: family
  integer :: status

  do
    read (*, *, iostat=status) prefix, family
    if (is_iostat_end(status)) exit
    select case (prefix)
    case ('s')
      call run_s(trim(family))
    case ('d')
      call run_d(trim(family))
    case ('c')
      call run_c(trim(family))
    case ('z')
      call run_z(trim(family))
    case default
      error stop 'unknown precision '//prefix
    end select
  end do
end program
