#' Reproducible samples by id, in R, a database or Spark
#'
#' @description
#' Draws patients, customers or other ids, with all their rows, by hashing each
#' id with a seed. `sample_keyed(visits, "patient", 100, seed = "audit")` keeps
#' the visits of 100 patients. It keeps the same ones however the rows are
#' ordered or split into chunks, and whether they are in R, PostgreSQL, DuckDB
#' or Spark.
#'
#' `keyed_uniform()` gives each id a number from 0 to 1 that never changes. Cut
#' it for train and test sets or A/B arms that stay put as data grows, or use it
#' as a survey's permanent random number.
#'
#' Neither uses R's generator, so [set.seed()] has no effect on them.
#'
#' @details
#' The sample is the `size` ids with the least numbers in each stratum. So a
#' larger sample contains a smaller one. And to sample a file in chunks, sample
#' each chunk and then sample what was kept: that gives the rows of a sample of
#' the whole. With the rows' numbers as ids, that is reservoir sampling.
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
#' An id has the same number in every stratum, and is ranked in each separately.
#' If ids start again from 1 in each stratum, paste the stratum into them.
#' Otherwise every stratum would favor the same ones. Write a double with
#' `sprintf("%.0f", id)`, because `paste()` and `factor()` write 100000 as
#' `"1e+05"`, which is another id.
#'
#' @section Databases and Spark:
#' `x` may be a dbplyr lazy table in PostgreSQL 11, DuckDB 1.1, Spark 3.1, or a
#' later version. Then `id` and `by` name columns. The result is a lazy table of
#' the same rows as in R, in no set order. Pass an arrow dataset through
#' `arrow::to_duckdb()`, and a large duckplyr frame through
#' `duckplyr::as_tbl()`. Call `compute()` on the sample before it goes back
#' through `duckplyr::as_duckdb_tibble()`, or the view that it reads can vanish.
#'
#' Any verbs or views may make `x`. The sample's query reads it once, so the
#' rows are the sample of that one reading, even if `x` gives other rows each
#' time, as it does after `slice_sample()`. Each `collect()` may read it anew.
#' Every row of `x` is hashed, so filter before you sample.
#'
#' The id must have an integer, text, enum or UUID type, or hold whole numbers
#' as decimals or as doubles below 2^53. Other types, such as dates and padded
#' text, are refused, since their text is not R's. An id must never be `NULL`.
#' The call checks all this with a few queries that fetch one row at most. If a
#' bad id appears later, the sample's query fails when it is run.
#'
#' Those checks read `x` too. If it is costly, or is a stream that can be read
#' only once, call `compute()` first.
#'
#' With a size or chance for each stratum, `by` must hold text, enums, whole
#' numbers or logicals, which may be SQL's `NULL`. Make a key of any other type
#' with `mutate()`. Up to 5,000 strata may be listed. One that is not listed is
#' an error, and if it appears later the sample's query fails.
#'
#' For any other engine, such as SQLite or Redshift, fetch the rows in chunks,
#' as `vignette("large-data", package = "unbiasedsample")` shows. It also says
#' how each engine was tested.
#'
#' @section Rare rules:
#' **Lazy tables.** Any DBI driver or pool will do, since the engine is told by
#' asking it to hash an id. The result keeps the groups of `x`, and the order
#' and frame that window functions use. There is a warning if that order needs a
#' column that `x` has dropped. DuckDB and Spark ignore the case of names, so
#' two columns that differ only in case are an error there. Ids and listed
#' strata are compared as R compares them. With one size for all, strata are
#' compared as the engine compares them, which a collation may make ignore case.
#' `NULL` is a stratum.
#'
#' **Encodings.** Text is the same id in every encoding. Latin-1 is read as
#' Windows-1252, as R reads it. Text that is marked as bytes, or is unmarked in
#' the C locale, must be valid UTF-8.
#'
#' **The hash.** Let `P` be the SHA-256 of the seed's text, in 64 lower-case hex
#' digits. An id's *digest* is the SHA-256 of `P` followed by the id's text. All
#' text is UTF-8. Its *ticket* is the digest's first 13 hex digits, as an
#' integer, and its number is `(ticket + 0.5) / 2^52`. The rest of the digest
#' breaks ties.
#'
#' @param x The data: a data frame, matrix, array, vector or list, as for
#'   [sample_by()], or a dbplyr lazy table.
#' @param id The ids. For `sample_keyed()`, a column's name, or a vector with
#'   one value for each row. Rows that share an id and a stratum are drawn
#'   together.
#' @param size The number of ids to keep in each stratum: one number, or one for
#'   each, as for [sample_by()]. A stratum that has fewer gives them all, and a
#'   listed one may be absent. With neither `size` nor `chance`, all the rows in
#'   memory are kept, which shuffles them by id.
#' @param seed One string, or a whole number, which stands for its digits.
#' @param chance In place of `size`, the probability of keeping each id: one
#'   number, or a rate for each stratum, listed as for `size`. One number is for
#'   every stratum, even if it has a name. A row is kept if its id's
#'   `keyed_uniform()` is below its stratum's chance, so the number kept is
#'   random. For an exact percentage, count the ids and give `size`. If one of
#'   `size` and `chance` is `NULL`, the other is used.
#' @inheritParams sample_by
#' @return `keyed_uniform()` gives a double for each id.
#'
#'   `sample_keyed()` gives the kept rows, in the class of `x`. They are sorted
#'   by their id's number, across strata, and an id's rows keep their order. Row
#'   names are as for [sample_by()].
#' @seealso `vignette("large-data", package = "unbiasedsample")` for files and
#'   Parquet datasets, and [keyed_sql()] to write the SQL yourself.
#' @concept sampling a large CSV file in chunks
#' @concept reservoir sampling
#' @concept sampling a Parquet or arrow dataset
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
#' # All the cases, and about a tenth of the controls.
#' rates <- c("1" = 1, "0" = 0.1)
#' women <- seq_len(nrow(infert))
#' kept <- sample_keyed(infert, women, by = "case", chance = rates, seed = 1)
#' table(kept$case)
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
  chance <- if (is_by_chance(size, chance)) check_one_chance(chance)
  check_needs_duckdb(x, id)
  if (is_lazy(x)) {
    return(sample_lazy(x, id, size, by, seed, chance))
  }
  n <- count_items(x)
  check_subsetting(x)
  ids <- find_ids(id, n, x)
  groups <- find_groups(by, n, x)
  sizes <- if (is.null(chance) && !missing(size)) {
    whole_sizes(read_sizes(size, groups, "group", cap = TRUE))
  }
  check_svydesign_sizes(x, sizes, groups, units = id_uniforms(ids, seed))
  is_whole <- is.null(chance) && is.null(sizes)
  bounds <- ticket_bound(
    if (is.null(chance)) 1 else read_chances(chance, groups)
  )
  at <- warn_once(environment(), {
    if (is_whole) warn_if_svydesign_whole(x, n)
    warn_of_strata(groups, x, kept_part(sizes, bounds))
    with_id_warnings(ids, function(ids) {
      if (!is.null(sizes)) {
        return(.Call(C_least_ids, ids, seed, sizes, groups$index))
      }
      ids_below(ids, seed, bounds, groups)
    })
  })
  check_svydesign_empty(x, length(at))
  take_items(x, at, !is.null(dim(x)), renumber = TRUE)
}

#' @rdname sample_keyed
#' @export
keyed_uniform <- function(id, seed) {
  if (missing(id)) abort_missing("id")
  ids <- read_ids(id)
  seed <- keyed_seed(seed)
  id_uniforms(ids, seed)
}

id_uniforms <- function(ids, seed) {
  with_ids(ids, function(ids) .Call(C_keyed_uniform, ids, seed))
}

# One bound needs no look at the groups.
ids_below <- function(ids, seed, bounds, groups) {
  .Call(C_ids_below, ids, seed, bounds, if (length(bounds) != 1L) groups$index)
}

# Positive for each group that can give a row.
kept_part <- function(sizes, bounds) if (is.null(sizes)) bounds else sizes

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

# Whether `x` can only be meant as a number for each group.
is_listing <- function(x) is.data.frame(x) || (length(x) != 1L && !is.null(x))

# A listing has to wait for the groups.
check_one_chance <- function(chance) {
  if (is_listing(chance)) chance else read_chances(chance, NULL)
}

# One number is the chance of every group, even if it has a name.
read_chances <- function(chance, groups) {
  read_by_group(chance, "chance", is_listing(chance), groups, "group", 1, TRUE)
}

# The least tickets whose uniforms are not below `chances`. The subtraction is
# exact unless the result is 0 anyway.
ticket_bound <- function(chances) abs(ceiling(chances * 2^52 - 0.5))
