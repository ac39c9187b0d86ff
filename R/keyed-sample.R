#' Samples keyed by id
#'
#' Whether an id is drawn depends on a seed and on the ids alone. It does not
#' depend on the order of the rows, on how they are split into chunks, or on
#' where they are. So R, PostgreSQL, DuckDB and Spark all draw the same rows.
#'
#' `keyed_uniform()` gives each id a number from 0 to 1 that never changes. Cut
#' it for splits and arms that stay put as data grows, or use it as a survey's
#' permanent random number.
#'
#' `sample_keyed()` keeps all the rows of the `size` ids with the least numbers
#' in each group. A larger sample extends a smaller one. The sample of several
#' chunks' samples has the rows of the sample of the whole.
#'
#' Neither uses R's generator, so [set.seed()] has no effect on them.
#'
#' @section Seeds:
#' Fairness rests on SHA-256, and on choosing the seed before looking at what it
#' draws. Whoever knows the seed and can choose their own id can choose whether
#' to be drawn.
#'
#' Give each purpose its own seed. A 10% sample that is cut at 0.8 under the
#' same seed is all training, because its numbers are all below 0.1.
#'
#' @section Ids:
#' An id is text, a factor's label, or a whole number in plain decimal digits.
#' So `1e5`, `100000L` and `"100000"` are one id, and `"007"` is not `7`.
#' `integer64` works, and so do text of any class, and numbers of class `AsIs`
#' or `haven_labelled`. A missing id, a fraction, a double of 2^53 or more in
#' size, and any other class, such as a date, are errors.
#'
#' Text is the same in every encoding. Latin-1 is read as Windows-1252, as R
#' reads it. Text that is marked as bytes, or is unmarked in the C locale, must
#' be valid UTF-8.
#'
#' An id has one number in every group, and is ranked in each separately. If ids
#' start afresh in each group, paste the group into them. Otherwise every group
#' would favor the same ones. Write a double with `sprintf("%.0f", id)`, because
#' `paste()` and `factor()` write 100000 as `"1e+05"`, which is another id.
#'
#' Let `P` be the SHA-256 of the seed's text, in 64 lower-case hex digits. An
#' id's *digest* is the SHA-256 of `P` followed by the id's text. All text is
#' UTF-8. Its *ticket* is the digest's first 13 hex digits, as an integer, and
#' its number is `(ticket + 0.5) / 2^52`. The rest of the digest breaks ties.
#'
#' @section Databases and Spark:
#' `x` may be a dbplyr lazy table in PostgreSQL, DuckDB or Spark. Then `id` and
#' `by` name columns, and `size` is one number. The result is a lazy table of
#' the same rows as in R, in no set order. It keeps the groups of `x`, and its
#' `window_order()` if that is by its own columns. Groups are compared as the
#' engine compares them, and `NULL` is one.
#'
#' The call runs two checks, which fetch a row at most. The id must have an
#' integer, text, enum or UUID type, since a float, decimal, date or padded id
#' has another text than in R. It must never be `NULL`. If one appears later,
#' the query fails when it is run. The query reads `x` more than once, so `x`
#' must give the same rows each time. If it is costly, call `compute()` first.
#'
#' For any other engine, such as SQLite, fetch the rows in chunks and fold over
#' them, as `vignette("large-data", package = "unbiasedsample")` shows. It also
#' says how each engine was tested.
#'
#' @param x A vector, list, data frame, matrix or array, as for [sample_by()],
#'   or a lazy table.
#' @param id The ids. For `sample_keyed()`, an entry for each item of `x`, or
#'   the name of one of its columns. Items that share an id are drawn together.
#' @param size The number of ids to keep in each group: one number, or one for
#'   each group, as for [sample_by()]. A group that has fewer gives them all,
#'   and a listed group may be absent. With neither `size` nor `chance`, all the
#'   items in memory are kept, which shuffles them by id.
#' @param seed One string, or a whole number, which stands for its digits.
#' @param chance In place of `size`, a number from 0 to 1. An id is kept if its
#'   `keyed_uniform()` is below that, whatever its group.
#' @inheritParams sample_by
#' @return `keyed_uniform()` gives a double for each id.
#'
#'   `sample_keyed()` gives the kept items, in the class of `x`. They come in
#'   order of digest, across groups, and then in their given order. Row names
#'   are as for [sample_by()].
#' @seealso [keyed_sql()], to write the SQL yourself.
#' @examples
#' # All the weighings of three chicks, whatever the order of the rows.
#' drawn <- sample_keyed(ChickWeight, "Chick", 3, seed = "audit")
#' unique(drawn$Chick)
#' unique(sample_keyed(ChickWeight[578:1, ], "Chick", 3, seed = "audit")$Chick)
#'
#' # One chick from each diet, and about a tenth of them all.
#' nrow(sample_keyed(ChickWeight, "Chick", 1, "Diet", seed = "by diet"))
#' nrow(sample_keyed(ChickWeight, "Chick", chance = 0.1, seed = "tenth"))
#'
#' # A split that new ids do not disturb.
#' cut(keyed_uniform(1:6, "split"), c(0, 0.8, 1), c("train", "test"))
#' cut(keyed_uniform(1:9, "split"), c(0, 0.8, 1), c("train", "test"))
#' @export
sample_keyed <- function(x, id, size, by = NULL, ..., seed, chance) {
  if (...length() > 0L) abort_dots(...names(), "sample_keyed")
  if (missing(x)) abort_missing("x")
  if (missing(id)) abort_missing("id")
  seed <- keyed_seed(seed)
  given <- if (!missing(chance)) {
    drop_null(c(list(chance = chance), if (!missing(size)) list(size = size)))
  }
  if (length(given) > 1L) {
    abort_argument("chance", "can't be given together with `size`")
  }
  bound <- if ("chance" %in% names(given)) ticket_bound(chance)
  if (is_lazy(x)) {
    return(sample_lazy(x, id, size, by, seed, bound))
  }
  n <- count_items(x)
  ids <- find_ids(id, n, x)
  groups <- find_groups(by, n, x)
  sizes <- if (is.null(bound) && !missing(size)) {
    whole_sizes(read_sizes(size, groups, "group", cap = TRUE))
  }
  is_whole <- is.null(bound) && is.null(sizes)
  warn_once(environment(), if (is_whole) warn_if_design_whole(x, n))
  at <- with_ids(ids, function(ids) {
    if (!is.null(sizes)) {
      return(.Call(C_least_ids, ids, seed, sizes, groups$index))
    }
    .Call(C_ids_below, ids, seed, c(bound, ticket_bound(1))[[1L]])
  })
  take_items(x, at, !is.null(dim(x)), renumber = TRUE)
}

#' @rdname sample_keyed
#' @export
keyed_uniform <- function(id, seed) {
  if (missing(id)) abort_missing("id")
  ids <- read_ids(id)
  seed <- keyed_seed(seed)
  with_ids(ids, function(ids) .Call(C_keyed_uniform, ids, seed))
}

whole_sizes <- function(targets) {
  if (all(targets < 1) && any(targets > 0)) {
    warn_below_one("For a share of the ids, use `chance`.")
  }
  floor(targets)
}

keyed_seed <- function(seed) {
  if (missing(seed)) {
    abort_argument(
      "seed", "is missing, with no default",
      hint = "A keyed sample does not follow set.seed(): give it `seed =`."
    )
  }
  seed_text(seed)
}

# The least ticket whose uniform is not below `chance`. The subtraction is exact
# unless the result is 0 anyway.
ticket_bound <- function(chance) {
  abs(ceiling(check_number(chance, "chance", most = 1) * 2^52 - 0.5))
}
