! Arithmetic, and the BLAS that LU needs: every term is evaluated, in the plainest order.

  !> Real and complex scalars are told apart only by an imaginary part of zero.
  elemental complex(wide) function widened(x)
    SCALAR(wp), intent(in) :: x

    widened = cmplx(x, kind=wide)
  end function

  elemental real(wp) function imaginary(x)
    SCALAR(wp), intent(in) :: x

    imaginary = aimag(cmplx(x, kind=wp))
  end function

  elemental logical function is_nan(x)
    SCALAR(wp), intent(in) :: x

    is_nan = ieee_is_nan(real(x, wp)) .or. ieee_is_nan(imaginary(x))
  end function

  elemental logical function is_exceptional(x)
    SCALAR(wp), intent(in) :: x

    is_exceptional = .not. (ieee_is_finite(real(x, wp)) .and. ieee_is_finite(imaginary(x)))
  end function

  elemental real(wide) function squared_modulus(x)
    SCALAR(wp), intent(in) :: x

    squared_modulus = real(x, wide)**2 + real(imaginary(x), wide)**2
  end function

  elemental function quotient(x, y)
    SCALAR(wp), intent(in) :: x, y
    SCALAR(wp) :: quotient
    complex(wide) :: numerator

    if (imaginary(y) == 0) then
      quotient = cmplx(real(x, wp)/real(y, wp), imaginary(x)/real(y, wp), wp)
    else if (is_exceptional(y) .and. .not. (is_nan(y) .or. is_exceptional(x))) then
      quotient = 0
    else
      numerator = widened(x)*conjg(widened(y))
      quotient = cmplx(numerator%re/squared_modulus(y), numerator%im/squared_modulus(y), wp)
    end if
  end function

  !> |re| + |im| of a finite entry, rounded as the working precision would but free of overflow.
  elemental real(wide) function magnitude(x)
    SCALAR(wp), intent(in) :: x

    associate (re => abs(real(x, wp)), im => abs(imaginary(x)))
      magnitude = re + im
      if (magnitude > huge(re)) magnitude = 4*real(re/4 + im/4, wide)
    end associate
  end function

  !> The first NaN, else the first Inf, else the first entry of largest magnitude.
  pure integer function iamax(n, x, incx)
    integer, intent(in) :: n, incx
    SCALAR(wp), intent(in) :: x(*)

    iamax = 0
    if (n < 1 .or. incx < 1) return
    associate (entries => x(1:1 + (n - 1)*incx:incx))
      iamax = findloc(is_nan(entries), .true., dim=1)
      if (iamax == 0) iamax = findloc(is_exceptional(entries), .true., dim=1)
      if (iamax == 0) iamax = maxloc(magnitude(entries), dim=1)
    end associate
  end function

  !> Squares are never negative, so Infs add up to Inf and only a NaN makes a NaN.
  pure real(wp) function nrm2(n, x, incx)
    integer, intent(in) :: n, incx
    SCALAR(wp), intent(in) :: x(*)
    integer :: i

    nrm2 = real(sqrt(sum([(squared_modulus(x(1 + i*abs(incx))), i=0, n - 1)])), wp)
  end function

  !> Swaps row i of A with row ipiv(i), for each i of `rows` in turn.
  pure subroutine swap_rows(a, ipiv, rows)
    SCALAR(wp), intent(inout) :: a(:, :)
    integer, intent(in) :: ipiv(*), rows(:)
    integer :: k

    do k = 1, size(rows)
      associate (i => rows(k), p => ipiv(rows(k)))
        if (p /= i) a([i, p], :) = a([p, i], :)
      end associate
    end do
  end subroutine

  !> C := C - A B
  pure subroutine subtract_product(a, b, c)
    SCALAR(wp), intent(in) :: a(:, :), b(:, :)
    SCALAR(wp), intent(inout) :: c(:, :)
    integer :: j, k

    do j = 1, size(c, 2)
      do k = 1, size(a, 2)
        c(:, j) = c(:, j) - a(:, k)*b(k, j)
      end do
    end do
  end subroutine

  !> B := inverse(L) B, for the lower triangle L of A.
  pure subroutine solve_lower(a, b, unit)
    SCALAR(wp), intent(in) :: a(:, :)
    SCALAR(wp), intent(inout) :: b(:, :)
    logical, intent(in) :: unit
    integer :: k

    do k = 1, size(b, 1)
      if (.not. unit) b(k, :) = quotient(b(k, :), a(k, k))
      call subtract_product(a(k + 1:, k:k), b(k:k, :), b(k + 1:, :))
    end do
  end subroutine

  !> B := inverse(U) B. Read backwards, an upper triangle is a lower one.
  pure subroutine solve_upper(a, b, unit)
    SCALAR(wp), intent(in) :: a(:, :)
    SCALAR(wp), intent(inout) :: b(:, :)
    logical, intent(in) :: unit

    associate (n => size(b, 1))
      call solve_lower(a(n:1:-1, n:1:-1), b(n:1:-1, :), unit)
    end associate
  end subroutine
