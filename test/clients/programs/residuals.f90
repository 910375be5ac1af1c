! Prints what residuals.c prints.
program residuals
  use boxgen
  implicit none
  type(boxgen_problem) :: p
  type(boxgen_matrix) :: jacobian
  double precision, allocatable :: r(:), forward(:), backward(:)
  integer :: m, status(5)
  logical :: is_linear
  character(1000) :: spec

  call get_command_argument(1, spec)
  call boxgen_open(p, spec, status(1))
  call boxgen_describe_residuals(p, m, is_linear, status(1))
  if (status(1) /= BOXGEN_OK) then
    print '(a)', p%error
    stop 1
  end if

  allocate (r(m), forward(m), backward(p%n))
  call boxgen_residuals(p, p%x0, r(2:), status(2))
  if (status(2) /= BOXGEN_ERROR) stop 3
  call boxgen_residuals(p, p%x0, r, status(2))
  call boxgen_jacobian_vector(p, p%x0, p%x0, forward, status(3))
  call boxgen_jacobian_transpose_vector(p, p%x0, r, backward, status(4))
  call boxgen_jacobian(p, p%x0, jacobian, status(5))
  if (any(status /= BOXGEN_OK)) stop 4
  print '(i0)', m, merge(1, 0, is_linear)
  print '(es26.17e3)', r, forward, backward
  print '(i0)', jacobian%row_start - 1, jacobian%columns - 1
  print '(es26.17e3)', jacobian%values
  call boxgen_close(p)
end program
