# bit64 keeps its integers in the bits of doubles. These read them whether or
# not bit64 is loaded.

# With `outward`, an inexact number is rounded away from zero, so that it can't
# slip under a limit.
integer64_numbers <- function(x, outward) {
  or_raise(.Call(C_integer64_to_double, x, outward))
}

integer64_digits <- function(x) {
  or_raise(.Call(C_integer64_to_digits, as.double(unclass(x))))
}
