! Prints what every-call.c prints. With a second argument, it makes calls that must fail instead.
program every_call
  use boxgen
  implicit none
  type(boxgen_problem) :: p
  integer :: status
  character(1000) :: spec

  call get_command_argument(1, spec)
  if (spec(1:1) == '{') then
    call boxgen_open(p, spec, status)
  else
    call boxgen_open_file(p, spec, status)
  end if
  if (status /= BOXGEN_OK) then
    print '(a)', p%error
    stop 1
  end if

  if (command_argument_count() == 1) then
    call make_calls(p%n)
  else
    call make_mistakes()
  end if
  call boxgen_close(p)

contains

  subroutine show(name, numbers)
    character(*), intent(in) :: name
    double precision, intent(in) :: numbers(:)
    if (status /= BOXGEN_OK) stop 1
    print '(a, *(1x, es25.17e3))', name, numbers
  end subroutine

  subroutine make_calls(n)
    integer, intent(in) :: n
    ! Its rows are not contiguous.
    double precision :: rows(3, n)
    double precision :: f
    type(boxgen_matrix) :: hessian
    type(boxgen_verdict) :: verdict
    call show('lower', p%lower)
    call show('upper', p%upper)
    call show('x0', p%x0)

    call boxgen_value(p, p%x0, f, status)
    call show('value', [f])
    call boxgen_gradient(p, p%x0, rows(1, :), status)
    call show('gradient', rows(1, :))
    call boxgen_value_and_gradient(p, p%x0, f, rows(2, :), status)
    call show('bothValue', [f])
    call show('bothGradient', rows(2, :))
    call boxgen_hessian_vector(p, p%x0, rows(1, :), rows(2, :), status)
    call show('product', rows(2, :))
    call boxgen_hessian_diagonal(p, p%x0, rows(1, :), status)
    call show('diagonal', rows(1, :))
    call boxgen_hessian(p, p%x0, hessian, status)
    call show('values', hessian%values)
    call show('columns', dble(hessian%columns - 1))
    call show('rowStart', dble(hessian%row_start - 1))

    call boxgen_solution(p, f, rows(1, :), rows(2, :), rows(3, :), status)
    call show('best', [f])
    call show('error', [boxgen_solution_error(p)])
    call show('xbar', rows(1, :))
    call show('lowerMultipliers', rows(2, :))
    call show('upperMultipliers', rows(3, :))
    call boxgen_verify(p, p%x0 - 20, verdict, status, '{"feasibility": 1000}')
    call show(verdict%status, [verdict%value, verdict%projected_gradient_norm, verdict%value_gap, &
                               verdict%distance, verdict%infeasibility])
    call boxgen_verify(p, p%x0, verdict, status)
    print '(2a)', 'explanation ', verdict%explanation
  end subroutine

  subroutine make_mistakes()
    double precision :: short(2)
    type(boxgen_verdict) :: verdict
    call boxgen_gradient(p, p%x0, short, status)
    print '(i0, 1x, g0, 1x, a)', status, short(1), p%error
    call boxgen_verify(p, p%x0, verdict, status, '{"gradiant": 1}')
    print '(i0, 1x, g0, 1x, a)', status, verdict%value, p%error
    call boxgen_verify(p, p%x0, verdict, status)
    print '(i0, 1x, a)', status, verdict%json
    call boxgen_close(p)
    call boxgen_value(p, p%x0, short(1), status)
    print '(i0, 1x, g0, 1x, a)', status, short(1), p%error
  end subroutine

end program
