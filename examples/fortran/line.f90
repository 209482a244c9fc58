! x holds the n sampled values and derived the derived ones, each in the order of the campaign's params.
function loglike(x, n, derived) bind(C, name="loglike")
    use, intrinsic :: iso_c_binding, only: c_double, c_int
    implicit none
    integer(c_int), value :: n
    real(c_double), intent(in) :: x(n)
    real(c_double), intent(out) :: derived(1)
    real(c_double) :: loglike
    real(c_double), parameter :: t(5) = [0, 1, 2, 3, 4], y(5) = [1.1d0, 2.9d0, 5.2d0, 6.8d0, 9.0d0], sigma = 0.5d0

    derived(1) = sum(((y - x(1) * t - x(2)) / sigma)**2)
    loglike = -derived(1) / 2
end function loglike
