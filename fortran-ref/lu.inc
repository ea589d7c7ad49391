! The call tree of gesv_ec. The arguments are LAPACK's, then the flags and the context.

  !> Solves A X = B. A becomes its LU factors and B the solution.
  function gesv(n, nrhs, a, lda, ipiv, b, ldb, flags, context) result(outcome)
    integer, intent(in) :: n, nrhs, lda, ldb, flags(2)
    SCALAR(wp), intent(inout) :: a(lda, *), b(ldb, *)
    integer, intent(inout) :: ipiv(*)
    class(context_t), intent(inout) :: context
    type(outcome_t) :: outcome, callee
    type(frame_t) :: frame

    frame = enter(prefix//'gesv', flags, context, positions=[3, 6], is_output=[.true., .true.], &
                  first_code=n + 1, sites=2)
    call frame%reject(1, n < 0)
    call frame%reject(2, nrhs < 0)
    call frame%reject(4, lda < max(1, n))
    call frame%reject(7, ldb < max(1, n))

    if (frame%legacy_info == 0 .and. n > 0) then
      call frame%saw_on_entry([spoilt(a(:n, :n)), spoilt(b(:n, :nrhs))])
      callee = getrf(n, n, a, lda, ipiv, frame%inner_flags(), context)
      call frame%saw_call(1, callee, offset=0)
      ! At WHAT = -1 no callee tells of a zero pivot, so a singular system is solved too.
      if (frame%legacy_info == 0) then
        callee = getrs('N', n, nrhs, a, lda, ipiv, b, ldb, frame%inner_flags(), context)
        call frame%saw_call(2, callee, offset=0)
      end if
      call frame%saw_on_exit([spoilt(a(:n, :n)), spoilt(b(:n, :nrhs))])
    end if
    outcome = frame%leave(context)
  end function

  !> A = P L U, by panels.
  function getrf(m, n, a, lda, ipiv, flags, context) result(outcome)
    integer, intent(in) :: m, n, lda, flags(2)
    SCALAR(wp), intent(inout) :: a(lda, *)
    integer, intent(inout) :: ipiv(*)
    class(context_t), intent(inout) :: context
    type(outcome_t) :: outcome, callee
    type(frame_t) :: frame
    integer, parameter :: panel_width = 64
    integer :: first, last

    frame = enter_factorization('getrf', m, n, lda, flags, context)
    if (frame%legacy_info == 0 .and. min(m, n) > 0) then
      call frame%saw_on_entry([spoilt(a(:m, :n))])
      if (min(m, n) <= panel_width) then
        callee = getrf2(m, n, a, lda, ipiv, frame%inner_flags(), context)
        call frame%saw_call(1, callee, offset=0)
      else
        do first = 1, min(m, n), panel_width
          last = min(first + panel_width - 1, m, n)
          callee = getrf2(m - first + 1, last - first + 1, a(first, first), lda, ipiv(first), &
                          frame%inner_flags(), context)
          call frame%saw_call(2, callee, offset=first - 1)
          call adopt_pivots(a(:m, :n), ipiv, first, last)
          call eliminate(a(:m, :n), ipiv, first, last)
        end do
      end if
      call frame%saw_on_exit([spoilt(a(:m, :n))])
    end if
    outcome = frame%leave(context)
  end function

  !> A = P L U, by halves.
  recursive function getrf2(m, n, a, lda, ipiv, flags, context) result(outcome)
    integer, intent(in) :: m, n, lda, flags(2)
    SCALAR(wp), intent(inout) :: a(lda, *)
    integer, intent(inout) :: ipiv(*)
    class(context_t), intent(inout) :: context
    type(outcome_t) :: outcome, callee
    type(frame_t) :: frame
    integer :: half

    frame = enter_factorization('getrf2', m, n, lda, flags, context)
    if (frame%legacy_info == 0 .and. min(m, n) > 0) then
      call frame%saw_on_entry([spoilt(a(:m, :n))])
      if (min(m, n) == 1) then
        call factor_column(a(:m, 1), ipiv(1))
        if (a(1, 1) == 0) frame%legacy_info = 1
      else
        half = min(m, n)/2
        callee = getrf2(m, half, a, lda, ipiv, frame%inner_flags(), context)
        call frame%saw_call(1, callee, offset=0)
        call eliminate(a(:m, :n), ipiv, 1, half)
        callee = getrf2(m - half, n - half, a(half + 1, half + 1), lda, ipiv(half + 1), &
                        frame%inner_flags(), context)
        call frame%saw_call(2, callee, offset=half)
        call adopt_pivots(a(:m, :n), ipiv, half + 1, min(m, n))
      end if
      call frame%saw_on_exit([spoilt(a(:m, :n))])
    end if
    outcome = frame%leave(context)
  end function

  !> Solves op(A) X = B from the factors of A.
  function getrs(trans, n, nrhs, a, lda, ipiv, b, ldb, flags, context) result(outcome)
    character, intent(in) :: trans
    integer, intent(in) :: n, nrhs, lda, ipiv(*), ldb, flags(2)
    SCALAR(wp), intent(in) :: a(lda, *)
    SCALAR(wp), intent(inout) :: b(ldb, *)
    class(context_t), intent(inout) :: context
    type(outcome_t) :: outcome
    type(frame_t) :: frame
    SCALAR(wp), allocatable :: transposed(:, :)
    integer :: i

    frame = enter(prefix//'getrs', flags, context, positions=[4, 7], is_output=[.false., .true.], &
                  first_code=1, sites=0)
    call frame%reject(1, scan(trans, 'NTCntc') == 0)
    call frame%reject(2, n < 0)
    call frame%reject(3, nrhs < 0)
    call frame%reject(5, lda < max(1, n))
    call frame%reject(8, ldb < max(1, n))

    if (frame%legacy_info == 0 .and. min(n, nrhs) > 0) then
      call frame%saw_on_entry([spoilt(a(:n, :n)), spoilt(b(:n, :nrhs))])
      if (scan(trans, 'Nn') > 0) then
        call swap_rows(b(:n, :nrhs), ipiv, [(i, i=1, n)])
        call solve_lower(a(:n, :n), b(:n, :nrhs), unit=.true.)
        call solve_upper(a(:n, :n), b(:n, :nrhs), unit=.false.)
      else
        transposed = transpose(a(:n, :n))
        if (scan(trans, 'Cc') > 0) transposed = conjg(cmplx(transposed, kind=wp))
        call solve_lower(transposed, b(:n, :nrhs), unit=.false.)
        call solve_upper(transposed, b(:n, :nrhs), unit=.true.)
        call swap_rows(b(:n, :nrhs), ipiv, [(i, i=n, 1, -1)])
      end if
      call frame%saw_on_exit([.false., spoilt(b(:n, :nrhs))])
    end if
    outcome = frame%leave(context)
  end function

  pure logical function spoilt(a)
    SCALAR(wp), intent(in) :: a(:, :)

    spoilt = any(is_exceptional(a))
  end function

  function enter_factorization(name, m, n, lda, flags, context) result(frame)
    character(*), intent(in) :: name
    integer, intent(in) :: m, n, lda, flags(2)
    class(context_t), intent(in) :: context
    type(frame_t) :: frame

    frame = enter(prefix//name, flags, context, positions=[3], is_output=[.true.], &
                  first_code=n + 1, sites=2)
    call frame%reject(1, m < 0)
    call frame%reject(2, n < 0)
    call frame%reject(4, lda < max(1, m))
  end function

  !> Brings the pivot to the top and turns the other entries into multipliers.
  pure subroutine factor_column(x, pivot)
    SCALAR(wp), intent(inout) :: x(:)
    integer, intent(out) :: pivot
    SCALAR(wp), parameter :: one = 1

    pivot = iamax(size(x), x, 1)
    if (x(pivot) == 0) return
    if (pivot > 1) x([1, pivot]) = x([pivot, 1])
    if (sqrt(squared_modulus(x(1))) < tiny(1.0_wp)) then
      x(2:) = quotient(x(2:), x(1))
    else
      x(2:) = x(2:)*quotient(one, x(1))
    end if
  end subroutine

  !> Renumbers the pivots of the block that starts at A(first, first), and applies them to its left.
  pure subroutine adopt_pivots(a, ipiv, first, last)
    SCALAR(wp), intent(inout) :: a(:, :)
    integer, intent(inout) :: ipiv(*)
    integer, intent(in) :: first, last
    integer :: i

    ipiv(first:last) = ipiv(first:last) + first - 1
    call swap_rows(a(:, :first - 1), ipiv, [(i, i=first, last)])
  end subroutine

  !> Applies the factored columns first to last to the columns on their right.
  pure subroutine eliminate(a, ipiv, first, last)
    SCALAR(wp), intent(inout) :: a(:, :)
    integer, intent(in) :: ipiv(*), first, last
    integer :: i

    call swap_rows(a(:, last + 1:), ipiv, [(i, i=first, last)])
    call solve_lower(a(first:last, first:last), a(first:last, last + 1:), unit=.true.)
    call subtract_product(a(last + 1:, first:last), a(first:last, last + 1:), a(last + 1:, last + 1:))
  end subroutine
