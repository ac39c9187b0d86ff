# Random pipelines, and what their keyed samples must be. Every table has the
# columns `id`, `site`, `n` and `value`.

.data <- dplyr::.data

# Stored tables whose ids are distinct, repeated, or equal but for their case.
pipeline_sources <- function(engine) {
  mail <- "concat(CASE WHEN i % 3 = 0 THEN 'U' ELSE 'u' END, i * i % 401)"
  caseless <- sprintf(engine$caseless, mail)
  names(caseless) <- paste0("caseless_", seq_along(caseless))
  ids <- c(distinct = "i", repeated = "i * i % 401", caseless)
  Map(function(name, id) {
    new_table(
      engine, paste0("source_", name), "SELECT", id, "AS id,",
      "CAST(NULLIF(i % 4, 0) AS integer) AS site, i AS n, i % 7 AS value FROM",
      sprintf(engine$series, 900L)
    )
  }, names(ids), ids)
}

# Steps that give the same rows each time. `source` is where `x` came from.
stable_steps <- function(engine) {
  views <- 0L
  counts <- function(source) {
    dplyr::count(dplyr::filter(source, .data$n > 200L), .data$id, name = "rows")
  }
  list(
    filter = function(x, source) {
      dplyr::filter(x, .data$n > !!pick(20L, 200L) | .data$site == 1L)
    },
    head = function(x, source) {
      sorted <- dplyr::arrange(x, .data$n, .data$site, .data$value, .data$id)
      dplyr::collapse(utils::head(sorted, pick(150L, 500L)))
    },
    distinct = function(x, source) {
      x <- dplyr::distinct(dplyr::select(x, "id", "site"))
      dplyr::mutate(x, n = 300L, value = 0L)
    },
    summarise = function(x, source) {
      x <- dplyr::summarise(
        dplyr::group_by(x, .data$id),
        site = min(.data$site, na.rm = TRUE), value = dplyr::n(),
        n = min(.data$n, na.rm = TRUE)
      )
      dplyr::select(x, "id", "site", "n", "value")
    },
    window = function(x, source) {
      x <- dplyr::group_by(x, .data$id)
      dplyr::ungroup(dplyr::mutate(x, value = sum(.data$n, na.rm = TRUE)))
    },
    join = function(x, source) {
      join <- pick(dplyr::inner_join, dplyr::left_join)
      joined <- join(x, counts(source), by = "id")
      dplyr::select(joined, "id", "site", "n", value = "rows")
    },
    semi_join = function(x, source) {
      dplyr::semi_join(x, counts(source), by = "id")
    },
    union = function(x, source) {
      later <- dplyr::mutate(source, n = 1000L + .data$site, value = 0L)
      pick(dplyr::union, dplyr::union_all)(x, later)
    },
    view = function(x, source) {
      name <- paste0("step_", views <<- views + 1L)
      create <- paste("CREATE VIEW", name, "AS", dbplyr::sql_render(x))
      DBI::dbExecute(engine$connection, create)
      query_table(engine, "SELECT * FROM", name)
    },
    keyed = function(x, source) {
      design <- pick(list(size = 150), list(50, "site"), list(chance = 0.7))
      do.call(sample_keyed, c(list(x, "id", seed = "step"), design))
    }
  )
}

# Steps that keep so many `rows` of `x`, but may keep others each time.
unstable_steps <- function(engine) {
  list(
    slice_sample = function(x, rows) {
      if (Sys.getenv("ENGINE") != "duckdb-2.0") {
        return(dplyr::slice_sample(x, n = rows))
      }
      # It refuses the SQL of slice_sample(), which has random() in a window.
      x <- dplyr::mutate(x, luck = !!dbplyr::sql(engine$random))
      x <- dplyr::slice_min(x, .data$luck, n = rows, with_ties = FALSE)
      dplyr::select(x, -"luck")
    },
    any_head = function(x, rows) utils::head(x, rows),
    random_head = function(x, rows) {
      query_table(
        engine, "SELECT * FROM (", dbplyr::sql_render(x), ") AS shuffled",
        "ORDER BY", engine$random, "LIMIT", rows
      )
    }
  )
}

# The arguments of each kind of sample.
any_designs <- function() {
  sites <- c(1:3, NA)
  list(
    size = list(size = pick(1, 20, 60)),
    strata = list(size = pick(2, 15), by = "site"),
    chance = list(chance = pick(0.03, 0.3)),
    sizes = list(
      size = stats::setNames(base::sample(c(0, 3, 15, 1e4)), sites), by = "site"
    ),
    chances = list(
      chance = data.frame(site = sites, p = base::sample(c(0, 0.03, 0.5, 1))),
      by = "site"
    )
  )
}

# The rows of a lazy table, in the same types from any driver.
fetch_rows <- function(table) {
  rows <- as.data.frame(dplyr::collect(table))
  # RPostgreSQL gives no columns where there are no rows.
  column <- function(name) as.character(rows[[name]])
  data.frame(
    id = column("id"), site = as.integer(column("site")),
    n = as.double(column("n")), value = as.double(column("value"))
  )
}

# A name for each row, which also tells apart its copies.
row_labels <- function(rows) make.unique(do.call(paste, rows))

# Whether `drawn` is the sample of `pool` less so many `dropped` rows, where
# `draw` samples in memory. The rows that must have been dropped are those that
# the sample would have taken: each one, that is, had it been there too.
is_sample_of_part <- function(drawn, pool, dropped, draw) {
  others <- pool[!row_labels(pool) %in% row_labels(drawn), ]
  would_take <- function(row) {
    rows <- cbind(rbind(others[row, ], drawn), place = 0:nrow(drawn))
    any(draw(rows)$place == 0L)
  }
  # In a stratum, it would take all the rows up to some uniform.
  count_taken <- function(rows) {
    rows <- rows[order(keyed_uniform(others$id[rows], "pipeline"))]
    taken <- 0L
    for (step in 2^(ceiling(log2(length(rows) + 1)):0)) {
      last <- taken + step
      if (last <= length(rows) && would_take(rows[[last]])) taken <- last
    }
    taken
  }
  strata <- split(seq_len(nrow(others)), addNA(others$site))
  nrow(others) + nrow(drawn) == nrow(pool) && nrow(others) >= dropped &&
    nrow(draw(drawn)) == nrow(drawn) &&
    sum(vapply(strata, count_taken, 0)) <= dropped
}
