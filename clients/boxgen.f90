! A client for boxgen's problems, in Fortran 2008, over boxgen.h. docs/protocol.md is the manual.
! MIT licence, like the rest of boxgen.
!
!     gfortran boxgen.f90 boxgen_fortran.c mine.f90
!
! The calls are those of the header, as subroutines that set a status. None stops the program: if the status is not
! BOXGEN_OK, p%error has the cause and the results are NaN. Vectors have exactly p%n entries. Indices count from 1.
module boxgen
  use, intrinsic :: iso_c_binding
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
  implicit none
  private

  public :: boxgen_open, boxgen_open_file, boxgen_connect, boxgen_close
  public :: boxgen_value, boxgen_gradient, boxgen_value_and_gradient
  public :: boxgen_hessian_vector, boxgen_hessian_diagonal, boxgen_hessian
  public :: boxgen_describe_residuals, boxgen_residuals, boxgen_jacobian
  public :: boxgen_jacobian_vector, boxgen_jacobian_transpose_vector
  public :: boxgen_verify, boxgen_solution, boxgen_solution_error, boxgen_finish, boxgen_finish_and_next
  public :: boxgen_report_multipliers, boxgen_report_count, boxgen_report_version

  integer, parameter, public :: BOXGEN_OK = 0
  integer, parameter, public :: BOXGEN_ERROR = 1
  integer, parameter, public :: BOXGEN_BUDGET_EXHAUSTED = 2
  integer, parameter, public :: BOXGEN_NO_MORE = 3

  ! The structs of boxgen.h, field for field.

  type, bind(c) :: c_problem
    integer(c_int) :: n = 0
    type(c_ptr) :: lower = c_null_ptr
    type(c_ptr) :: upper = c_null_ptr
    type(c_ptr) :: x0 = c_null_ptr
    real(c_double) :: tolerance = 0
    integer(c_int) :: max_evaluations = 0
    type(c_ptr) :: json = c_null_ptr
    character(kind=c_char) :: error(1024) = c_null_char
    integer(c_int) :: reader = 0
    integer(c_int) :: writer = 0
    integer(c_long) :: owner = 0
    integer(c_long) :: server = 0
    type(c_ptr) :: reply = c_null_ptr
    integer(c_size_t) :: reply_bytes = 0
    type(c_ptr) :: hessian = c_null_ptr
    type(c_ptr) :: verdict = c_null_ptr
    type(c_ptr) :: shared = c_null_ptr
    integer(c_size_t) :: shared_bytes = 0
    integer(c_int) :: shared_file = 0
    integer(c_int) :: m = 0
    type(c_ptr) :: jacobian = c_null_ptr
  end type

  type, bind(c) :: c_matrix
    integer(c_int) :: entries
    type(c_ptr) :: values
    type(c_ptr) :: columns
    type(c_ptr) :: row_start
  end type

  type, bind(c) :: c_verdict
    character(kind=c_char) :: status(64)
    real(c_double) :: value
    real(c_double) :: projected_gradient_norm
    real(c_double) :: value_gap
    real(c_double) :: distance
    real(c_double) :: infeasibility
    type(c_ptr) :: json
    character(kind=c_char) :: explanation(512)
  end type

  ! It owns a connection, so pass it around and do not assign it.
  type, public :: boxgen_problem
    integer :: n = 0
    real(c_double), allocatable :: lower(:) ! An absent bound is infinite.
    real(c_double), allocatable :: upper(:)
    real(c_double), allocatable :: x0(:)
    real(c_double) :: tolerance = 0 ! For the projected gradient. Under "boxgen bench" only.
    integer :: max_evaluations = 0 ! Likewise.
    character(:), allocatable :: json ! The whole reply to Hello.
    character(:), allocatable :: error ! The cause of the latest failure.
    type(c_problem), private :: c
  end type

  ! A Jacobian, or a Hessian's lower triangle, in compressed rows. The pattern is the same for every x.
  type, public :: boxgen_matrix
    integer :: entries = 0
    real(c_double), allocatable :: values(:)
    integer, allocatable :: columns(:)
    integer, allocatable :: row_start(:) ! One more than there are rows.
  end type

  type, public :: boxgen_verdict
    character(:), allocatable :: status ! 'solved' if the point is.
    real(c_double) :: value
    real(c_double) :: projected_gradient_norm
    real(c_double) :: value_gap
    real(c_double) :: distance
    real(c_double) :: infeasibility
    character(:), allocatable :: json ! The whole verdict.
    character(:), allocatable :: explanation ! What is wrong with the point. It counts variables from 1.
  end type

  interface
    integer(c_int) function c_open(p, spec_json) bind(c, name='boxgen_open')
      import
      type(c_problem), intent(inout) :: p
      character(kind=c_char), intent(in) :: spec_json(*)
    end function

    integer(c_int) function c_open_file(p, path) bind(c, name='boxgen_open_file')
      import
      type(c_problem), intent(inout) :: p
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int) function c_connect(p) bind(c, name='boxgen_connect')
      import
      type(c_problem), intent(inout) :: p
    end function

    integer(c_int) function c_value(p, x, value) bind(c, name='boxgen_value')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: value
    end function

    integer(c_int) function c_gradient(p, x, gradient) bind(c, name='boxgen_gradient')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: gradient(*)
    end function

    integer(c_int) function c_value_and_gradient(p, x, value, gradient) bind(c, name='boxgen_value_and_gradient')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: value
      real(c_double), intent(out) :: gradient(*)
    end function

    integer(c_int) function c_hessian_vector(p, x, v, product) bind(c, name='boxgen_hessian_vector')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(out) :: product(*)
    end function

    integer(c_int) function c_hessian_diagonal(p, x, diagonal) bind(c, name='boxgen_hessian_diagonal')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: diagonal(*)
    end function

    integer(c_int) function c_hessian(p, x, hessian) bind(c, name='boxgen_hessian')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      type(c_matrix), intent(out) :: hessian
    end function

    integer(c_int) function c_describe_residuals(p, m, is_linear) bind(c, name='boxgen_describe_residuals')
      import
      type(c_problem), intent(inout) :: p
      integer(c_int), intent(out) :: m
      integer(c_int), intent(out) :: is_linear
    end function

    integer(c_int) function c_residuals(p, x, residuals) bind(c, name='boxgen_residuals')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(out) :: residuals(*)
    end function

    integer(c_int) function c_jacobian(p, x, jacobian) bind(c, name='boxgen_jacobian')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      type(c_matrix), intent(out) :: jacobian
    end function

    integer(c_int) function c_jacobian_vector(p, x, v, product) bind(c, name='boxgen_jacobian_vector')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: v(*)
      real(c_double), intent(out) :: product(*)
    end function

    integer(c_int) function c_jacobian_transpose_vector(p, x, u, product) &
        bind(c, name='boxgen_jacobian_transpose_vector')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(out) :: product(*)
    end function

    integer(c_int) function c_verify(p, x, tolerances_json, verdict) bind(c, name='boxgen_verify')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      character(kind=c_char), intent(in) :: tolerances_json(*)
      type(c_verdict), intent(out) :: verdict
    end function

    real(c_double) function c_solution_error(p) bind(c, name='boxgen_solution_error')
      import
      type(c_problem), intent(in) :: p
    end function

    integer(c_int) function c_solution(p, value, x, lower_multipliers, upper_multipliers) &
        bind(c, name='boxgen_solution')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(out) :: value
      real(c_double), intent(out) :: x(*)
      real(c_double), intent(out) :: lower_multipliers(*)
      real(c_double), intent(out) :: upper_multipliers(*)
    end function

    integer(c_int) function c_report_multipliers(p, multipliers) bind(c, name='boxgen_report_multipliers')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: multipliers(*)
    end function

    integer(c_int) function c_report_count(p, name, count) bind(c, name='boxgen_report_count')
      import
      type(c_problem), intent(inout) :: p
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: count
    end function

    integer(c_int) function c_report_version(p, version) bind(c, name='boxgen_report_version')
      import
      type(c_problem), intent(inout) :: p
      character(kind=c_char), intent(in) :: version(*)
    end function

    integer(c_int) function c_finish(p, x, success, message) bind(c, name='boxgen_finish')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      integer(c_int), value :: success
      character(kind=c_char), intent(in) :: message(*)
    end function

    integer(c_int) function c_finish_and_next(p, x, success, message) bind(c, name='boxgen_finish_and_next')
      import
      type(c_problem), intent(inout) :: p
      real(c_double), intent(in) :: x(*)
      integer(c_int), value :: success
      character(kind=c_char), intent(in) :: message(*)
    end function

    subroutine c_close(p) bind(c, name='boxgen_close')
      import
      type(c_problem), intent(inout) :: p
    end subroutine

    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  subroutine boxgen_open(p, spec_json, status)
    type(boxgen_problem), intent(out) :: p
    character(*), intent(in) :: spec_json
    integer, intent(out) :: status
    status = c_open(p%c, c_string(spec_json))
    call describe(p, status)
  end subroutine

  subroutine boxgen_open_file(p, path, status)
    type(boxgen_problem), intent(out) :: p
    character(*), intent(in) :: path
    integer, intent(out) :: status
    status = c_open_file(p%c, c_string(path))
    call describe(p, status)
  end subroutine

  subroutine boxgen_connect(p, status)
    type(boxgen_problem), intent(out) :: p
    integer, intent(out) :: status
    status = c_connect(p%c)
    call describe(p, status)
  end subroutine

  subroutine boxgen_close(p)
    type(boxgen_problem), intent(inout) :: p
    call c_close(p%c)
  end subroutine

  subroutine boxgen_value(p, x, value, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(out) :: value
    integer, intent(out) :: status
    call check_sizes(p, [size(x)], status)
    if (status == BOXGEN_OK) status = c_value(p%c, x, value)
    if (status == BOXGEN_OK) return
    call note_error(p)
    value = nan()
  end subroutine

  subroutine boxgen_gradient(p, x, gradient, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(out) :: gradient(:)
    integer, intent(out) :: status
    call check_sizes(p, [size(x), size(gradient)], status)
    if (status == BOXGEN_OK) status = c_gradient(p%c, x, gradient)
    if (status == BOXGEN_OK) return
    call note_error(p)
    gradient = nan()
  end subroutine

  subroutine boxgen_value_and_gradient(p, x, value, gradient, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(out) :: value
    real(c_double), intent(out) :: gradient(:)
    integer, intent(out) :: status
    call check_sizes(p, [size(x), size(gradient)], status)
    if (status == BOXGEN_OK) status = c_value_and_gradient(p%c, x, value, gradient)
    if (status == BOXGEN_OK) return
    call note_error(p)
    value = nan()
    gradient = nan()
  end subroutine

  subroutine boxgen_hessian_vector(p, x, v, product, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(in) :: v(:)
    real(c_double), intent(out) :: product(:)
    integer, intent(out) :: status
    call check_sizes(p, [size(x), size(v), size(product)], status)
    if (status == BOXGEN_OK) status = c_hessian_vector(p%c, x, v, product)
    if (status == BOXGEN_OK) return
    call note_error(p)
    product = nan()
  end subroutine

  subroutine boxgen_hessian_diagonal(p, x, diagonal, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(out) :: diagonal(:)
    integer, intent(out) :: status
    call check_sizes(p, [size(x), size(diagonal)], status)
    if (status == BOXGEN_OK) status = c_hessian_diagonal(p%c, x, diagonal)
    if (status == BOXGEN_OK) return
    call note_error(p)
    diagonal = nan()
  end subroutine

  ! After a failure, the matrix has no entries and its arrays are not allocated.
  subroutine boxgen_hessian(p, x, hessian, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    type(boxgen_matrix), intent(out) :: hessian
    integer, intent(out) :: status
    type(c_matrix) :: matrix
    call check_sizes(p, [size(x)], status)
    if (status == BOXGEN_OK) status = c_hessian(p%c, x, matrix)
    if (status == BOXGEN_OK) call copy_matrix(matrix, p%n, hessian)
    if (status /= BOXGEN_OK) call note_error(p)
  end subroutine

  subroutine copy_matrix(from, rows, to)
    type(c_matrix), intent(in) :: from
    integer, intent(in) :: rows
    type(boxgen_matrix), intent(out) :: to
    to%entries = from%entries
    to%values = doubles_at(from%values, to%entries)
    to%columns = indices_at(from%columns, to%entries)
    to%row_start = indices_at(from%row_start, rows + 1)
  end subroutine

  ! Where f is the sum of the squares of m residuals. The four calls below need this one first.
  subroutine boxgen_describe_residuals(p, m, is_linear, status)
    type(boxgen_problem), intent(inout) :: p
    integer, intent(out) :: m
    logical, intent(out) :: is_linear
    integer, intent(out) :: status
    integer(c_int) :: linear
    status = c_describe_residuals(p%c, m, linear)
    is_linear = linear /= 0
    if (status /= BOXGEN_OK) call note_error(p)
  end subroutine

  subroutine boxgen_residuals(p, x, residuals, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(out) :: residuals(:)
    integer, intent(out) :: status
    call check_sizes(p, [size(x)], status)
    if (status == BOXGEN_OK .and. p%c%m > 0) call check_sizes(p, [size(residuals)], status, p%c%m)
    if (status == BOXGEN_OK) status = c_residuals(p%c, x, residuals)
    if (status == BOXGEN_OK) return
    call note_error(p)
    residuals = nan()
  end subroutine

  subroutine boxgen_jacobian(p, x, jacobian, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    type(boxgen_matrix), intent(out) :: jacobian
    integer, intent(out) :: status
    type(c_matrix) :: matrix
    call check_sizes(p, [size(x)], status)
    if (status == BOXGEN_OK) status = c_jacobian(p%c, x, matrix)
    if (status == BOXGEN_OK) call copy_matrix(matrix, p%c%m, jacobian)
    if (status /= BOXGEN_OK) call note_error(p)
  end subroutine

  subroutine boxgen_jacobian_vector(p, x, v, product, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(in) :: v(:)
    real(c_double), intent(out) :: product(:)
    integer, intent(out) :: status
    call check_sizes(p, [size(x), size(v)], status)
    if (status == BOXGEN_OK .and. p%c%m > 0) call check_sizes(p, [size(product)], status, p%c%m)
    if (status == BOXGEN_OK) status = c_jacobian_vector(p%c, x, v, product)
    if (status == BOXGEN_OK) return
    call note_error(p)
    product = nan()
  end subroutine

  subroutine boxgen_jacobian_transpose_vector(p, x, u, product, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    real(c_double), intent(in) :: u(:)
    real(c_double), intent(out) :: product(:)
    integer, intent(out) :: status
    call check_sizes(p, [size(x), size(product)], status)
    if (status == BOXGEN_OK .and. p%c%m > 0) call check_sizes(p, [size(u)], status, p%c%m)
    if (status == BOXGEN_OK) status = c_jacobian_transpose_vector(p%c, x, u, product)
    if (status == BOXGEN_OK) return
    call note_error(p)
    product = nan()
  end subroutine

  subroutine boxgen_verify(p, x, verdict, status, tolerances_json)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    type(boxgen_verdict), intent(out) :: verdict
    integer, intent(out) :: status
    character(*), intent(in), optional :: tolerances_json
    type(c_verdict) :: found
    call check_sizes(p, [size(x)], status)
    if (status == BOXGEN_OK) status = c_verify(p%c, x, c_string(tolerances_json), found)
    if (status /= BOXGEN_OK) then
      call note_error(p)
      verdict = boxgen_verdict('', nan(), nan(), nan(), nan(), nan(), '', '')
      return
    end if
    verdict%status = text_in(found%status)
    verdict%value = found%value
    verdict%projected_gradient_norm = found%projected_gradient_norm
    verdict%value_gap = found%value_gap
    verdict%distance = found%distance
    verdict%infeasibility = found%infeasibility
    verdict%json = text_at(found%json)
    verdict%explanation = counted_from_one(text_in(found%explanation))
  end subroutine

  ! Turns each x[2] of a text into x(3).
  function counted_from_one(text) result(turned)
    character(*), intent(in) :: text
    character(:), allocatable :: turned
    character(12) :: digits
    integer :: opening, closing, i
    turned = text
    do
      opening = index(turned, '[')
      closing = index(turned, ']')
      if (opening == 0 .or. closing < opening) exit
      read (turned(opening + 1:closing - 1), *) i
      write (digits, '(i0)') i + 1
      turned = turned(:opening - 1) // '(' // trim(digits) // ')' // turned(closing + 1:)
    end do
  end function

  subroutine boxgen_solution(p, value, x, lower_multipliers, upper_multipliers, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(out) :: value
    real(c_double), intent(out) :: x(:)
    real(c_double), intent(out) :: lower_multipliers(:)
    real(c_double), intent(out) :: upper_multipliers(:)
    integer, intent(out) :: status
    call check_sizes(p, [size(x), size(lower_multipliers), size(upper_multipliers)], status)
    if (status == BOXGEN_OK) status = c_solution(p%c, value, x, lower_multipliers, upper_multipliers)
    if (status == BOXGEN_OK) return
    call note_error(p)
    value = nan()
    x = nan()
    lower_multipliers = nan()
    upper_multipliers = nan()
  end subroutine

  real(c_double) function boxgen_solution_error(p)
    type(boxgen_problem), intent(in) :: p
    boxgen_solution_error = c_solution_error(p%c)
  end function

  subroutine boxgen_report_multipliers(p, multipliers, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: multipliers(:)
    integer, intent(out) :: status
    call check_sizes(p, [size(multipliers)], status)
    if (status == BOXGEN_OK) status = c_report_multipliers(p%c, multipliers)
    if (status /= BOXGEN_OK) call note_error(p)
  end subroutine

  subroutine boxgen_report_count(p, name, count, status)
    type(boxgen_problem), intent(inout) :: p
    character(*), intent(in) :: name
    real(c_double), intent(in) :: count
    integer, intent(out) :: status
    status = c_report_count(p%c, c_string(name), count)
    if (status /= BOXGEN_OK) call note_error(p)
  end subroutine

  subroutine boxgen_report_version(p, version, status)
    type(boxgen_problem), intent(inout) :: p
    character(*), intent(in) :: version
    integer, intent(out) :: status
    status = c_report_version(p%c, c_string(version))
    if (status /= BOXGEN_OK) call note_error(p)
  end subroutine

  subroutine boxgen_finish(p, x, success, message, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    logical, intent(in) :: success
    character(*), intent(in) :: message
    integer, intent(out) :: status
    call check_sizes(p, [size(x)], status)
    if (status == BOXGEN_OK) status = c_finish(p%c, x, merge(1_c_int, 0_c_int, success), c_string(message))
    if (status /= BOXGEN_OK) call note_error(p)
  end subroutine

  ! The next problem may have another n. The status is BOXGEN_NO_MORE if there is none.
  subroutine boxgen_finish_and_next(p, x, success, message, status)
    type(boxgen_problem), intent(inout) :: p
    real(c_double), intent(in) :: x(:)
    logical, intent(in) :: success
    character(*), intent(in) :: message
    integer, intent(out) :: status
    call check_sizes(p, [size(x)], status)
    if (status == BOXGEN_OK) status = c_finish_and_next(p%c, x, merge(1_c_int, 0_c_int, success), c_string(message))
    if (status == BOXGEN_OK) then
      call describe(p, status)
    else
      call note_error(p)
    end if
  end subroutine

  ! Copies what C has learnt of a problem into Fortran's own arrays, which are empty if it did not open.
  subroutine describe(p, status)
    type(boxgen_problem), intent(inout) :: p
    integer, intent(in) :: status
    call note_error(p)
    if (status /= BOXGEN_OK) then
      allocate (p%lower(0), p%upper(0), p%x0(0))
      p%json = ''
      return
    end if
    p%n = p%c%n
    p%lower = doubles_at(p%c%lower, p%n)
    p%upper = doubles_at(p%c%upper, p%n)
    p%x0 = doubles_at(p%c%x0, p%n)
    p%tolerance = p%c%tolerance
    p%max_evaluations = p%c%max_evaluations
    p%json = text_at(p%c%json)
  end subroutine

  ! C cannot see the size of an array, and would run past the end of a short one.
  subroutine check_sizes(p, sizes, status, length)
    type(boxgen_problem), intent(inout) :: p
    integer, intent(in) :: sizes(:)
    integer, intent(out) :: status
    integer, intent(in), optional :: length ! By default n.
    character(100) :: message
    integer :: k, wanted
    status = BOXGEN_OK
    wanted = p%c%n
    if (present(length)) wanted = length
    k = findloc(sizes /= wanted, .true., 1)
    if (k == 0) return

    status = BOXGEN_ERROR
    write (message, '(a, i0, a, i0, a)') 'A vector must have ', wanted, ' entries, but has ', sizes(k), '.'
    if (p%c%n == 0) message = 'The problem is not open.'
    p%c%error(:len_trim(message) + 1) = transfer(c_string(message), p%c%error)
  end subroutine

  subroutine note_error(p)
    type(boxgen_problem), intent(inout) :: p
    p%error = text_in(p%c%error)
  end subroutine

  real(c_double) function nan()
    nan = ieee_value(0.0_c_double, ieee_quiet_nan)
  end function

  function c_string(text)
    character(*), intent(in), optional :: text
    character(:, c_char), allocatable :: c_string
    c_string = c_null_char
    if (present(text)) c_string = trim(text)//c_null_char
  end function

  ! The letters before the first zero.
  function text_in(letters) result(text)
    character(kind=c_char), intent(in) :: letters(:)
    character(:), allocatable :: text
    integer(c_size_t) :: length
    integer(c_size_t) :: i
    length = 0
    do while (letters(length + 1) /= c_null_char)
      length = length + 1
    end do
    allocate (character(length) :: text)
    do i = 1, length
      text(i:i) = letters(i)
    end do
  end function

  function text_at(address) result(text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(address, letters, [c_strlen(address) + 1])
    text = text_in(letters)
  end function

  function doubles_at(address, count) result(doubles)
    type(c_ptr), intent(in) :: address
    integer, intent(in) :: count
    real(c_double), allocatable :: doubles(:)
    real(c_double), pointer :: source(:)
    call c_f_pointer(address, source, [count])
    doubles = source
  end function

  function indices_at(address, count) result(indices)
    type(c_ptr), intent(in) :: address
    integer, intent(in) :: count
    integer, allocatable :: indices(:)
    integer(c_int32_t), pointer :: from_zero(:)
    call c_f_pointer(address, from_zero, [count])
    indices = from_zero + 1
  end function

end module
