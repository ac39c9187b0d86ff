#' SQL that gives each id its random number
#'
#' For sampling by id in a query that you write yourself.
#' `keyed_sql("postgresql", "id", seed = "audit")` gives an SQL expression whose
#' value is [keyed_uniform()] of that column, to the last bit. Compare it with a
#' probability in `WHERE`, or sort by it. It hashes each row once, and holds a
#' hash of the seed in place of the seed itself.
#'
#' It checks neither the column's type nor for `NULL`. A float, decimal, date or
#' padded id has another text than in R, and so another number: cast it first. A
#' `NULL` id gives `NULL`, which `WHERE` drops in silence, and which Spark sorts
#' first. [sample_keyed()] on a lazy table checks both, and also breaks ties.
#'
#' dbplyr can't see the columns in raw SQL, and may reorder steps around it. So
#' call `collapse()` on a lazy table before you pass it this as `sql()`.
#'
#' @param engine `"postgresql"`, `"duckdb"` or `"spark"`, or a connection to one
#'   of them. A connection of the engine's usual driver is not queried. Any
#'   other, such as a pool, is asked to hash an id, which tells its engine.
#' @param id The name of a column, which is quoted for you. An expression that
#'   is marked by `DBI::SQL()` or `dplyr::sql()` is used as it is.
#' @inheritParams sample_keyed
#' @return One string.
#' @seealso `vignette("large-data", package = "unbiasedsample")`
#' @examples
#' uniform <- keyed_sql("postgresql", "patient id", seed = "audit")
#' writeLines(paste("SELECT * FROM visits WHERE", uniform, "< 0.01"))
#' @export
keyed_sql <- function(engine, id, seed) {
  if (missing(engine)) abort_missing("engine")
  if (missing(id)) abort_missing("id")
  engine <- read_engine(engine)
  if (!is.character(id) || length(id) != 1L || is.na(id)) {
    abort_argument("id", "must name one column, but it is ", describe(id))
  }
  column <- if (inherits(id, c("SQL", "sql"))) {
    paste0("(", id, ")")
  } else {
    quote_names(id, engine, "id")
  }
  seed <- keyed_seed(seed)
  ticket <- ticket_sql(engine, sprintf(engine$bytes, column), seed)
  # A literal with a point would be a decimal.
  sprintf("(CAST(2 * %s + 1 AS %s) / %.0f)", ticket, engine$double, 2^53)
}

read_engine <- function(engine) {
  if (!is.character(engine)) {
    usual <- usual_engine(engine)
    if (length(usual) > 0L) {
      return(usual[[1L]])
    }
    return(ask_engine(engine, "engine", "it is "))
  }
  if (length(engine) != 1L || !engine %in% names(engines)) {
    abort_engine(
      "engine", "it is ", describe(engine), " and not one of ",
      toString(dQuote(names(engines), FALSE))
    )
  }
  engines[[engine]]
}

# In the functions below, names are already quoted, and `bytes` is the SQL for
# an id's UTF-8.

hash_sql <- function(engine, bytes, seed) {
  sprintf(engine$hash, or_raise(.Call(C_seed_prefix, seed)), bytes)
}

ticket_sql <- function(engine, bytes, seed) {
  hex <- sprintf(engine$hex, hash_sql(engine, bytes, seed))
  sprintf(engine$ticket, sprintf("substr(%s, 1, 13)", hex))
}

digest_sql <- function(engine, bytes, seed) {
  sprintf(engine$digest, hash_sql(engine, bytes, seed))
}
