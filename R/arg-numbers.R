max_population <- 2^53

stored_classes <- c(
  "AsIs", "table", "xtabs", "ts", "Date", "POSIXct", "POSIXt", "difftime"
)

# Reads whatever base R reads as numbers. What can't be read becomes NA.
read_numbers <- function(x, argument) {
  if (inherits(x, "integer64")) {
    return(integer64_numbers(x, outward = TRUE))
  }
  if (is.null(x) || !is.atomic(x) || is_packed(x)) {
    abort_argument(
      argument, "must be numeric, but it is ", describe(x),
      hint = numbers_hint(x)
    )
  }
  warn_factor(x, argument)
  x <- unclass(as_values(x))
  if (is.complex(x)) {
    x <- ifelse(Im(x) == 0, Re(x), NA)
  }
  if (is.character(x)) {
    x <- suppressWarnings(as.double(replace(x, !is_ascii(x), NA)))
  }
  as.double(x)
}

# `x`, or what its `as.double()` gives if that is not what it stores. A period
# of lubridate stores only its seconds. Some of vctrs' classes can't convert.
as_values <- function(x) {
  if (!may_convert(x)) {
    return(x)
  }
  with_memory_errors({
    values <- tryCatch(as.vector(unclass(as.double(x))), error = \(error) {
      if (is_memory_failure(error)) stop(error)
    })
    is_other <- is.double(values) && length(values) == length(x) &&
      !identical(values, as.double(unclass(x)))
    if (is_other) values else x
  })
}

# Looking for a method is slow, so base R's own classes are skipped.
may_convert <- function(x) {
  is.object(x) && typeof(x) %in% weight_types && !is_packed(x) &&
    !inherits(x, c("factor", "integer64")) &&
    (isS4(x) || has_method("as.double", setdiff(class(x), stored_classes)))
}

# `x` with no class that `as_values()` would act on, as base R reads it.
as_stored <- function(x) {
  if (is.list(x) && !is.object(x)) {
    return(lapply(x, as_stored))
  }
  if (identical(as_values(x), x)) x else as.double(unclass(x))
}

# Whether `x` stores something other than its elements, as gmp's numbers and
# bit's vectors do.
is_packed <- function(x) {
  is.object(x) && (is.raw(x) || length(x) != length(unclass(x)))
}

# Validates numbers from `least` to `most`, without truncating. `where` is as
# for `abort_element()`.
check_numbers <- function(x, argument, least = 0, most = max_population,
                          where = NULL) {
  x <- as_values(x)
  numbers <- read_numbers(x, argument)
  at <- first_outside(numbers, least, most)
  if (at > 0) {
    abort_element(argument, broken_rule(numbers[at], least, most), x, at, where)
  }
  numbers
}

# The position of the first number that is missing or out of range, or else 0.
first_outside <- function(numbers, least, most) {
  if (length(numbers) != 1L) {
    return(or_raise(.Call(C_first_outside, numbers, least, most)))
  }
  if (!is.na(numbers) && numbers >= least && numbers <= most) 0 else 1
}

broken_rule <- function(number, least, most) {
  if (is.na(number)) {
    "be a number"
  } else if (number == Inf && most == .Machine$double.xmax) {
    "be finite"
  } else if (number > most) {
    limit <- if (most %in% 2^(52:53)) paste0("2^", log2(most))
    paste("be at most", c(limit, describe(most))[[1L]])
  } else if (least == 0) {
    "not be negative"
  } else {
    paste("be at least", least)
  }
}

check_number <- function(x, argument, least = 0, most = max_population) {
  if (length(x) != 1L) {
    abort_argument(argument, "must be one number, but it is ", describe(x))
  }
  # The full check would cost more than a small sample.
  if (!is.object(x) && is.numeric(x) && first_outside(x, least, most) == 0) {
    return(as.double(x))
  }
  check_numbers(x, argument, least, most)
}

check_whole <- function(numbers, argument) {
  fractional <- numbers != trunc(numbers)
  if (any(fractional)) {
    abort_element(argument, "be whole", numbers, which.max(fractional))
  }
  numbers
}
