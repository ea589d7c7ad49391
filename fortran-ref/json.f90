!> The driver's output, and a context that collects reports in that form.
module json
  use, intrinsic :: iso_fortran_env, only: real64
  use protocol, only: context_t
  implicit none
  private
  public :: collector_t, integers, reals

  type, extends(context_t) :: collector_t
    !> JSON objects with commas between them.
    character(:), allocatable :: reports
  contains
    procedure :: report
  end type

contains

  subroutine report(self, routine, info_array)
    class(collector_t), intent(inout) :: self
    character(*), intent(in) :: routine
    integer, intent(in) :: info_array(:)

    if (len(self%reports) > 0) self%reports = self%reports//','
    self%reports = self%reports//'{"routine":"'//routine//'","infoArray":'//integers(info_array)//'}'
  end subroutine

  function integers(values) result(text)
    integer, intent(in) :: values(:)
    character(:), allocatable :: text
    character(12*size(values) + 1) :: buffer

    write (buffer, '(*(i0, :, ","))') values
    text = '['//trim(buffer)//']'
  end function

  !> Numbers go in strings, since JSON has no Inf or NaN.
  function reals(values) result(text)
    real(real64), intent(in) :: values(:)
    character(:), allocatable :: text
    character(28*size(values) + 1) :: buffer

    buffer = ''
    if (size(values) > 0) write (buffer, '(*("""", es25.17e3, """", :, ","))') values
    text = '['//trim(buffer)//']'
  end function

end module
