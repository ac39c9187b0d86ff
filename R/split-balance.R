# Whether `balance` asks a split for equal rows, and not for equal clusters.
balances_rows <- function(balance, clusters, along, shares) {
  rsample <- c(groups = "clusters", observations = "rows")
  ours <- if (is.character(balance)) rsample[balance[1L]] else NA
  hint <- if (!is.na(ours)) paste0("Here that is called \"", ours, "\".")
  if (check_choice(balance, "balance", unname(rsample), hint) == "clusters") {
    return(FALSE)
  }
  refuse <- function(..., hint) {
    abort_argument("balance", "can't be \"rows\" ", ..., hint = hint)
  }
  if (is.null(clusters)) {
    refuse(
      "without `cluster`",
      hint = "Rows are balanced anyway, unless they are kept together."
    )
  }
  if (!is.null(along)) {
    refuse(
      "together with `along`, since each would decide which clusters share a ",
      "label",
      hint = "To balance both, cut the clusters' numbers into strata for `by`."
    )
  }
  if (!is.null(shares$rows)) {
    refuse(
      "with shares for each stratum, since all the strata are packed into one ",
      "set of equal piles",
      hint = "Split each stratum in a call of its own."
    )
  }
  TRUE
}

abort_no_piles <- function() {
  abort_argument(
    "shares", "must each be a whole number of at most 1,024 equal parts when ",
    "`balance = \"rows\"`",
    hint = "Give rounder ones, such as c(0.7, 0.3), or c(2, 1) for thirds."
  )
}
