#' Sample from a population that is given as counts
#'
#' `x` says how many there are of each kind, such as the reads of each gene or
#' the trees of each species. `sample_counts()` draws from them, and says how
#' many of each were drawn. It rarefies, thins, and draws multinomials.
#'
#' | Give | Law | Known as |
#' |---|---|---|
#' | `size` | multivariate hypergeometric | rarefying, downsampling |
#' | `size`, `replace = TRUE` | multinomial | bootstrap weights |
#' | `chance` | a binomial for each count | thinning, count splitting |
#'
#' Each law is exact, for every count up to 2^53 and for `chance` and weights as
#' the numbers that they are. Time and working memory follow the number of
#' stored entries, and never the size of the counts.
#'
#' The draws are those of a loop over the populations. They do not depend on how
#' the table is stored, on which way it lies, or on its zeros.
#'
#' @param x Counts. A vector or a one-way table is one population. A matrix, a
#'   two-way table, a data frame or a matrix of the Matrix package holds one in
#'   each row or column. Every column of a data frame must hold counts. Counts
#'   are whole, and a population's total is at most 2^53. With
#'   `replace = TRUE`, any finite, non-negative weights will do.
#' @param size The number to draw from each population. It is one number, or one
#'   for each population: by name if it has names, and otherwise in order. Here
#'   and in `x`, a number within a relative 2^-40 of a whole one is taken as
#'   that, and any other fraction is an error.
#' @param replace Whether to draw with replacement.
#' @param ... Must be empty, so the arguments after it need their names.
#' @param chance In place of `size`, the chance that each item is kept. It is
#'   given as `size` is.
#' @param margin 1 if each row of `x` is a population, and 2 if each column is.
#'   It has no default, because the fields' conventions differ.
#' @param times For one population, a number of samples. They are those of as
#'   many calls.
#' @param cap Whether a population that has fewer than `size` gives all that it
#'   has. Otherwise it is an error.
#' @inheritParams sample
#' @return The numbers drawn, in the shape, class and names of `x`. They are
#'   integers if `x` holds integers, unless one is above `.Machine$integer.max`.
#'   With `times`, it is a matrix with a column for each sample.
#'
#'   A sparse matrix is never made dense, and comes back with no stored zero. A
#'   symmetric, triangular, diagonal, logical or pattern one comes back as a
#'   `dgCMatrix`, or if it is dense as a `dgeMatrix`.
#' @seealso [unbiased_rbinom()], and
#'   `vignette("counts", package = "unbiasedsample")`.
#' @examples
#' trees <- c(oak = 120, ash = 45, elm = 3)
#' set.seed(1)
#' sample_counts(trees, 50)
#' sample_counts(trees, chance = 0.1)
#'
#' # Bring each row down to the least total.
#' eyes <- margin.table(HairEyeColor, 1:2)
#' sample_counts(eyes, min(rowSums(eyes)), margin = 1)
#'
#' # Four sets of bootstrap weights for six items.
#' sample_counts(rep(1L, 6), 6, replace = TRUE, times = 4)
#' @export
sample_counts <- function(x, size, replace = FALSE, ..., chance, margin, times,
                          cap = FALSE, rng = NULL) {
  if (...length() > 0L) abort_dots(...names(), "sample_counts")
  if (missing(x)) abort_missing("x")
  thins <- !missing(chance)
  if (thins != missing(size)) {
    given <- if (thins) drop_null(list(chance = chance, size = size))
    if (length(given) != 1L) abort_size_or_chance(thins)
    thins <- names(given) == "chance"
  }
  amounts <- if (thins) chance else size
  if (missing(margin) && missing(times)) {
    drawn <- .Call(C_plain_counts, x, amounts, thins, replace, cap, rng)
    if (is.integer(drawn) || is.double(drawn)) {
      return(`attributes<-`(drawn, attributes(x)))
    }
    or_raise(drawn)
  }
  table <- read_count_table(
    x, if (!missing(margin)) list(margin), if (!missing(times)) list(times)
  )
  design <- read_count_design(amounts, thins, replace, cap, table)
  check_rng(rng)
  if (!missing(times) && is.logical(times)) warn_once(environment())
  undoing(
    rng, current_state(rng), guarding_memory(draw_counts(table, design, rng))
  )
}

abort_size_or_chance <- function(are_both) {
  if (are_both) abort_argument("chance", "can't be given together with `size`")
  abort_argument("size", "is missing, and so is `chance`: give one of them")
}

# The compiled code reads these four in this order.
read_count_design <- function(amounts, thins, replace, cap, table) {
  replace <- check_replace(replace)
  if (thins && replace) {
    abort_argument("chance", "can't be given together with `replace = TRUE`")
  }
  list(
    amounts = read_amounts(amounts, if (thins) "chance" else "size", table),
    thins = thins, replace = replace, cap = check_flag(cap, "cap")
  )
}

# A size or a chance for all the populations, or for each in their order.
read_amounts <- function(amounts, argument, table) {
  labels <- amount_labels(amounts, argument)
  where <- if (length(amounts) > 1L && !is.null(labels)) {
    function(element) paste(table$noun, describe(labels[element]))
  }
  numbers <- if (argument == "size") {
    check_counts(amounts, "size", where)
  } else {
    check_numbers(amounts, "chance", most = 1, where = where)
  }
  if (length(numbers) == 1L) {
    return(numbers)
  }
  if (length(numbers) != table$populations) {
    or_each <- if (!is.null(table$margin)) {
      paste0(
        ", or one for each of the ", describe(table$populations), " ",
        table$noun, "s"
      )
    }
    abort_argument(
      argument, "must be one number", or_each, ", but it is ", describe(numbers)
    )
  }
  if (is.null(where)) {
    return(numbers)
  }
  numbers[match_labels(labels, argument, table)]
}

# rowsum() gives a matrix of one column, which has its labels as row names.
amount_labels <- function(amounts, argument) {
  check_collected(amounts, argument)
  if (!is.array(amounts)) {
    return(names(amounts))
  }
  is_long <- dim(amounts) != 1L
  if (sum(is_long) > 1L) {
    abort_argument(
      argument, "must be a vector, but it has the dimensions ",
      paste(dim(amounts), collapse = " by ")
    )
  }
  dimnames(amounts)[[which.max(is_long)]]
}

# For each population, the place of its name among the `labels`.
match_labels <- function(labels, argument, table) {
  own <- table$names[[table$margin]]
  if (is.null(own)) own <- as.character(seq_len(table$populations))
  own <- comparable_text(own)
  labels <- comparable_text(labels)
  if (identical(own, labels)) {
    return(seq_along(own))
  }
  places <- match(own, labels)
  hint <- "To take its numbers in order, drop the names with unname()."
  if (anyNA(places)) {
    abort_argument(
      argument, "must name every ", table$noun, " of `x`, but it lacks ",
      describe(own[[which.max(is.na(places))]]),
      hint = hint
    )
  }
  if (anyDuplicated(own)) {
    abort_argument(
      argument, "can't be matched by name, because ",
      describe(own[[anyDuplicated(own)]]), " is the name of more than one ",
      table$noun,
      hint = hint
    )
  }
  places
}

# Whole numbers from 0 to 2^53, as doubles.
check_counts <- function(x, argument, where = NULL) {
  counts <- snap(check_numbers(x, argument, where = where))
  at <- or_raise(.Call(C_first_bad_count, counts, FALSE))
  if (at > 0) abort_element(argument, "be whole", counts, at, where)
  counts
}

draw_counts <- function(table, design, rng) {
  drawn <- or_raise(if (is.null(table$starts)) {
    .Call(
      C_dense_counts, table$cells, table$populations,
      identical(table$margin, 1L), table$times, design, rng
    )
  } else {
    .Call(C_sparse_counts, table$cells, table$starts, table$kinds, design, rng)
  })
  if (is.null(drawn)) abort_counts(table, design)
  table$rebuild(drawn)
}
