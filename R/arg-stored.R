# The `version` field of a stored sampler or generator.
check_format <- function(version, argument) {
  if (identical(version, 1L)) {
    return(invisible())
  }
  if (is.numeric(version) && isTRUE(version > 1)) {
    abort_argument(
      argument, "is stored in format version ", describe(version),
      ", which needs a newer release of unbiasedsample"
    )
  }
  abort_damaged(argument)
}

# `raise_if_failed()` for a routine that only inspects the stored `argument`.
check_stored <- function(result, argument) {
  damage <- c("generator", "sampler", "weight", "too_few")
  if (is.list(result) && result[[1L]] %in% damage) {
    abort_damaged(argument)
  }
  raise_if_failed(result)
}

abort_damaged <- function(argument) {
  abort_argument(argument, "is damaged: its contents fail their check")
}
