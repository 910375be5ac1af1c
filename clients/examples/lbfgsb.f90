! L-BFGS-B 3.0 (Zhu, Byrd, Lu, Nocedal and Morales) as a solver for "boxgen bench". docs/protocol.md has the commands.
program lbfgsb_solver
  use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
  use, intrinsic :: iso_fortran_env, only: error_unit
  use boxgen
  implicit none
  external :: setulb

  integer, parameter :: corrections = 10
  integer, parameter :: silent = -1
  ! The test on the change of f is off, so that all solvers are asked for the same accuracy.
  double precision, parameter :: factr = 0

  type(boxgen_problem) :: p
  integer :: status

  call boxgen_connect(p, status)
  if (status == BOXGEN_OK) call boxgen_report_version(p, 'L-BFGS-B 3.0', status)
  do while (status == BOXGEN_OK)
    call solve_and_take_next()
  end do
  if (status /= BOXGEN_NO_MORE) call give_up()
  call boxgen_close(p)

contains

  subroutine solve_and_take_next()
    double precision :: f
    double precision, allocatable :: x(:), gradient(:), multipliers(:)
    integer, allocatable :: bound_kinds(:)
    character(60) :: task

    ! What setulb keeps between calls.
    double precision, allocatable :: work(:)
    integer, allocatable :: integer_work(:)
    character(60) :: csave
    logical :: lsave(4)
    integer :: isave(44)
    double precision :: dsave(29)

    allocate (x, source=p%x0)
    allocate (bound_kinds, source=bound_kind(p%lower, p%upper))
    allocate (gradient(p%n), multipliers(p%n), integer_work(3*p%n))
    allocate (work((2*corrections + 5)*p%n + 11*corrections**2 + 8*corrections))

    task = 'START'
    do
      call setulb(p%n, corrections, x, p%lower, p%upper, bound_kinds, f, gradient, factr, p%tolerance, &
                  work, integer_work, task, silent, csave, lsave, isave, dsave)
      if (task(1:5) == 'NEW_X') cycle
      if (task(1:2) /= 'FG') exit
      call boxgen_value_and_gradient(p, x, f, gradient, status)
      if (status /= BOXGEN_OK) call give_up()
    end do

    call boxgen_report_count(p, 'iterations', dble(isave(30)), status)
    if (status /= BOXGEN_OK) call give_up()
    ! The multipliers are what the projection takes off the gradient. They must be finite.
    multipliers = gradient - min(max(gradient, x - p%upper), x - p%lower)
    if (all(ieee_is_finite(multipliers))) call boxgen_report_multipliers(p, multipliers, status)
    if (status /= BOXGEN_OK) call give_up()
    call boxgen_finish_and_next(p, x, task(1:4) == 'CONV', task, status)
  end subroutine

  ! The codes of setulb: 0 no bound, 1 a lower one, 2 both, 3 an upper one.
  elemental integer function bound_kind(lower, upper)
    double precision, intent(in) :: lower, upper
    if (ieee_is_finite(lower)) then
      bound_kind = merge(2, 1, ieee_is_finite(upper))
    else
      bound_kind = merge(3, 0, ieee_is_finite(upper))
    end if
  end function

  ! If the cause is the budget, "boxgen bench" judges the best point so far.
  subroutine give_up()
    write (error_unit, '(a)') p%error
    stop 1
  end subroutine

end program
