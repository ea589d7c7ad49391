! Reads one case and prints its results, in the formats that driver.f90 describes.

  subroutine run_case(family)
    character(*), intent(in) :: family

    if (family == 'vector') then
      call run_vector_case()
    else
      call run_lu_case(family)
    end if
  end subroutine

  subroutine run_vector_case()
    SCALAR(wp), allocatable :: x(:)
    integer :: n, incx

    read (*, *) n, incx
    call read_scalars(x)
    print '(a, i0, 3a)', '{"iamax":', iamax(n, x, incx), &
      ',"nrm2":', reals([real(nrm2(n, x, incx), real64)]), '}'
  end subroutine

  subroutine run_lu_case(family)
    character(*), intent(in) :: family
    SCALAR(wp), allocatable :: given_a(:), given_b(:), a(:), b(:)
    integer, allocatable :: given_ipiv(:), ipiv(:), all_flags(:)
    character :: trans
    integer :: m, n, nrhs, lda, ldb, run
    type(collector_t) :: context
    type(outcome_t) :: outcome

    read (*, *) trans, m, n, nrhs, lda, ldb
    call read_scalars(given_a)
    call read_integers(given_ipiv)
    call read_scalars(given_b)
    call read_integers(all_flags)

    do run = 1, size(all_flags), 4
      a = given_a
      b = given_b
      ipiv = given_ipiv
      context = collector_t(flags=all_flags(run + 2:run + 3), reports='')
      associate (flags => all_flags(run:run + 1))
        select case (family)
        case ('gesv')
          outcome = gesv(n, nrhs, a, lda, ipiv, b, ldb, flags, context)
        case ('getrf')
          outcome = getrf(m, n, a, lda, ipiv, flags, context)
        case ('getrf2')
          outcome = getrf2(m, n, a, lda, ipiv, flags, context)
        case ('getrs')
          outcome = getrs(trans, n, nrhs, a, lda, ipiv, b, ldb, flags, context)
        case default
          error stop 'unknown family '//family
        end select
      end associate
      if (.not. allocated(outcome%info_array)) allocate (outcome%info_array(0))
      print '(a, i0, *(a))', '{"info":', outcome%info, ',"infoArray":', integers(outcome%info_array), &
        ',"reports":[', context%reports, '],"b":', reals(real(transfer(b, [1.0_wp]), real64)), '}'
    end do
  end subroutine

  subroutine read_integers(values)
    integer, allocatable, intent(out) :: values(:)
    integer :: length

    read (*, *) length
    allocate (values(length))
    read (*, *) values
  end subroutine

  subroutine read_scalars(values)
    SCALAR(wp), allocatable, intent(out) :: values(:)
    real(wp), allocatable :: numbers(:)
    integer :: length

    read (*, *) length
    allocate (numbers(length), values(length/parts))
    read (*, *) numbers
    values = transfer(numbers, values, size(values))
  end subroutine
