#' Rarefy, downsample or thin counts, or draw multinomials
#'
#' @description
#' Samples from a population that is given as counts, such as the reads of each
#' gene or the trees of each species, and returns how many of each were drawn.
#' `sample_counts(counts, 1000, margin = 1)` rarefies each row of a table to a
#' depth of 1,000.
#'
#' | Known as | Give | Distribution |
#' |---|---|---|
#' | rarefying, downsampling | `size` | multivariate hypergeometric |
#' | bootstrap weights | `size`, `replace = TRUE` | multinomial |
#' | thinning, count splitting | `chance` | a binomial for each count |
#'
#' @details
#' A row or column whose total is below `size` is an error. Drop such shallow
#' samples first, or keep them as they are with `cap = TRUE`.
#'
#' Each distribution is exact, for every count up to 2^53, and nothing in
#' `chance` or in weights is rounded. Time and working memory depend on the
#' number of stored entries, and not on how large the counts are.
#'
#' @section Rare rules:
#' A `size` or a count within a relative 2^-40 of a whole number is that number,
#' and any other fraction is an error. This does not apply to `x` under
#' `replace = TRUE`, whose weights are taken exactly as they are.
#'
#' If one of `size` and `chance` is `NULL`, the other is used.
#'
#' The draws are those of a loop over the rows or columns, or over `times`. They
#' do not depend on how the table is stored, on which way it lies, or on its
#' zeros.
#'
#' @param x The counts. A vector or a one-way table is one population. A matrix,
#'   a two-way table, a data frame, or a dense or sparse matrix of the Matrix
#'   package holds one in each row or column. Every column of a data frame must
#'   hold counts, so remove any ids first: **a numeric id would be counted as
#'   reads**. Counts are whole, and a population's total is at most 2^53. With
#'   `replace = TRUE`, any finite, non-negative weights will do.
#' @param size The depth: how many to draw from each population. It is one
#'   number, or one for each population: by name if it has names, and otherwise
#'   in order.
#' @param replace Whether to draw with replacement.
#' @param ... Must be empty. The arguments after it need their full names.
#' @param chance In place of `size`, the probability that each read or
#'   individual is kept. It is one number, or one for each population.
#' @param margin 1 if each row of `x` is a population, as sites are in vegan,
#'   and 2 if each column is, as cells are in single-cell data. A matrix,
#'   data frame or two-way table needs it, since the fields' conventions differ.
#' @param times For a single population, the number of replicate samples, one in
#'   each column.
#' @param cap If `TRUE`, a population whose total is below `size` gives all that
#'   it has, with no warning. Otherwise it is an error.
#' @inheritParams sample
#' @return The counts that were drawn, in the shape, class and names of `x`.
#'   They are integers if `x` holds integers, unless one is above
#'   `.Machine$integer.max`. With `times`, it is a matrix with a column for each
#'   sample.
#'
#'   A sparse matrix is never made dense, and comes back with no stored zero. A
#'   symmetric, triangular, diagonal, logical or pattern one comes back as a
#'   `dgCMatrix`, or if it is dense as a `dgeMatrix`.
#' @seealso [unbiased_rbinom()], and
#'   `vignette("counts", package = "unbiasedsample")`.
#' @concept rarefaction of a microbiome or OTU table
#' @concept species richness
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
#' # The mean richness of each row, over 20 rarefactions to a depth of 10.
#' rowMeans(replicate(20, rowSums(sample_counts(eyes, 10, margin = 1) > 0)))
#'
#' # Four sets of bootstrap weights for six items.
#' sample_counts(rep(1L, 6), 6, replace = TRUE, times = 4)
#' @export
# nolint start: cyclocomp_linter. A helper would cost as much as a small sample.
sample_counts <- function(x, size, replace = FALSE, ..., chance, margin, times,
                          cap = FALSE, rng = NULL) {
  if (...length() > 0L) abort_dots(...names(), "sample_counts")
  if (missing(x)) abort_missing("x")
  thins <- !missing(chance)
  if (thins != missing(size)) {
    thins <- if (thins) is_by_chance(size, chance) else abort_no_amount()
  }
  amounts <- if (thins) chance else size
  if (missing(margin) && missing(times)) {
    drawn <- .Call(C_fast_sample_counts, x, amounts, thins, replace, cap, rng)
    if (is.integer(drawn) || is.double(drawn)) {
      return(`attributes<-`(drawn, attributes(x)))
    }
    raise_if_failed(drawn)
  }
  table <- read_count_table(
    x, if (!missing(margin)) list(margin), if (!missing(times)) list(times)
  )
  design <- read_count_design(amounts, thins, replace, cap, table)
  check_rng(rng)
  is_flag <- is.logical(amounts) || (!missing(times) && is.logical(times))
  if (is_flag || is.object(x)) {
    warn_once(environment(), {
      warn_if_missing_codes(x, "x", "count")
      warn_if_id_column(x)
    })
  }
  with_rng_rollback(rng, with_memory_errors(draw_counts(table, design, rng)))
}
# nolint end

abort_no_amount <- function() {
  abort_argument("size", "is missing, and so is `chance`: give one of them")
}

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
    lacking <- own[[which.max(is.na(places))]]
    abort_argument(
      argument, "must name every ", table$noun, " of `x`, but it lacks ",
      describe(lacking),
      hint = c(nearest_hint(list(lacking), list(labels), "list has"), hint)[1L]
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
  drawn <- raise_if_failed(if (is.null(table$starts)) {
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
