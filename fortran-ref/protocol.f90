!> The _ec protocol: WHAT and HOW, INFO, the info array and reports. It knows no routine by name.
module protocol
  implicit none
  private
  public :: context_t, frame_t, outcome_t, enter

  !> The states of an argument. One that is exceptional both times holds their sum.
  integer, parameter :: unchecked = -1, clean = 0, on_entry = 1, on_exit = 2

  type, abstract :: context_t
    integer :: flags(2) = [0, 0]
  contains
    procedure(reporter), deferred :: report
  end type

  abstract interface
    subroutine reporter(self, routine, info_array)
      import :: context_t
      class(context_t), intent(inout) :: self
      character(*), intent(in) :: routine
      integer, intent(in) :: info_array(:)
    end subroutine
  end interface

  !> What a call hands back.
  type :: outcome_t
    integer :: info = 0
    !> Parents steer by this alone.
    integer :: legacy_info = 0
    !> What the call amounts to in its parent's entry for the call site.
    integer :: site_code = clean
    !> Not allocated when the flags say that the caller's array stays untouched.
    integer, allocatable :: info_array(:)
  end type

  !> What one running call has seen so far.
  type :: frame_t
    character(:), allocatable :: routine
    integer :: what, how
    integer :: legacy_info = 0
    !> Of each floating-point argument: its place in the signature, and whether it is written.
    integer, allocatable :: positions(:)
    logical, allocatable :: is_output(:)
    !> The INFO of the first output. The other outputs follow, then the call sites.
    integer :: first_code
    integer, allocatable :: arguments(:), sites(:)
  contains
    procedure :: reject, inner_flags, saw_on_entry, saw_on_exit, saw_call, leave
  end type

contains

  function enter(routine, flags, context, positions, is_output, first_code, sites) result(frame)
    character(*), intent(in) :: routine
    integer, intent(in) :: flags(2), positions(:), first_code, sites
    class(context_t), intent(in) :: context
    logical, intent(in) :: is_output(:)
    type(frame_t) :: frame
    integer :: asked(2)

    asked = flags
    if (flags(1) >= 0 .and. flags(2) >= 4) asked = context%flags
    frame%what = max(-1, min(asked(1), 2))
    frame%how = max(0, min(asked(2), 3))
    if (frame%what == -1) frame%how = 0
    if (frame%how == 0) frame%what = min(frame%what, 1)

    frame%routine = routine
    frame%first_code = first_code
    allocate (frame%positions, source=positions)
    allocate (frame%is_output, source=is_output)
    allocate (frame%arguments(size(positions)), frame%sites(sites), source=unchecked)
  end function

  !> Records that the argument at a position is illegal, unless an earlier one is.
  subroutine reject(self, position, illegal)
    class(frame_t), intent(inout) :: self
    integer, intent(in) :: position
    logical, intent(in) :: illegal

    if (illegal .and. self%legacy_info == 0) self%legacy_info = -position
  end subroutine

  function inner_flags(self) result(flags)
    class(frame_t), intent(in) :: self
    integer :: flags(2)

    flags = [merge(0, self%what, self%what == 1), merge(1, self%how, self%how == 2)]
  end function

  !> Takes, for each floating-point argument, whether it holds an Inf or a NaN.
  subroutine saw_on_entry(self, exceptional)
    class(frame_t), intent(inout) :: self
    logical, intent(in) :: exceptional(:)

    if (self%what >= 1) self%arguments = merge(on_entry, clean, exceptional)
  end subroutine

  subroutine saw_on_exit(self, exceptional)
    class(frame_t), intent(inout) :: self
    logical, intent(in) :: exceptional(:)

    if (self%what < 1) return
    where (exceptional .and. self%is_output) self%arguments = self%arguments + on_exit
  end subroutine

  !> Records an inner call. The callee's pivot 1 is the caller's pivot `offset` + 1.
  subroutine saw_call(self, site, callee, offset)
    class(frame_t), intent(inout) :: self
    integer, intent(in) :: site, offset
    type(outcome_t), intent(in) :: callee

    if (self%what == 2) self%sites(site) = max(self%sites(site), callee%site_code)
    if (self%legacy_info == 0 .and. callee%legacy_info > 0) then
      self%legacy_info = callee%legacy_info + offset
    end if
  end subroutine

  function leave(self, context) result(outcome)
    class(frame_t), intent(in) :: self
    class(context_t), intent(inout) :: context
    type(outcome_t) :: outcome
    logical :: came_in(size(self%arguments)), went_out(size(self%arguments))
    integer :: first_input, first_later

    if (self%what == -1) return
    came_in = self%arguments == on_entry .or. self%arguments == on_entry + on_exit
    went_out = self%arguments >= on_exit
    first_input = findloc(came_in, .true., dim=1)
    first_later = findloc([pack(went_out, self%is_output), self%sites > 0], .true., dim=1)

    outcome%legacy_info = self%legacy_info
    if (self%legacy_info /= 0) then
      outcome%info = self%legacy_info
    else if (first_input > 0) then
      outcome%info = -self%positions(first_input)
    else if (first_later > 0) then
      outcome%info = self%first_code + first_later - 1
    end if

    if (any(came_in) .and. any(went_out)) then
      outcome%site_code = 4
    else if (any(went_out)) then
      outcome%site_code = 3
    else if (any(came_in)) then
      outcome%site_code = 2
    else if (any(self%sites > 0)) then
      outcome%site_code = 1
    end if

    if (self%how == 0) return
    outcome%info_array = [self%legacy_info, self%what, self%how, outcome%info, &
                          size(self%arguments), size(self%sites), self%arguments, self%sites]
    if (self%how >= 2 .and. outcome%info /= 0) call context%report(self%routine, outcome%info_array)
  end function

end module
