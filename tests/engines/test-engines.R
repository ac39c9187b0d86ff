# Every engine passes the same tests.

test_oracle <- function(name, engine) {
  for (known in known_digests) {
    seed <- known$seed[[1L]]
    is_text <- known$kind[[1L]] == "text"
    ids <- if (is_text) text_sql(engine, known$id) else whole_sql(known$id)
    table <- values_table(engine, id = ids, site = rep(1L, length(ids)))

    test_that(paste(name, "agrees with hashlib on each", known$kind[[1L]]), {
      uniform <- keyed_sql(engine$connection, "id", seed)
      expect_identical(uniform, keyed_sql(name, "id", seed))
      # As an integer, it reaches R with every digit.
      scaled <- DBI::dbGetQuery(engine$connection, paste0(
        "SELECT CAST(CAST(", uniform, " * 9007199254740992 AS bigint) AS ",
        engine$text, ") AS scaled FROM (", dbplyr::sql_render(table),
        ") AS known ORDER BY n"
      ))$scaled
      expect_identical(as.double(scaled) / 2^53, known$uniform)

      size <- nrow(known) %/% 2L
      least <- sort(reference_keyed(known$digest, size))
      for (by in list(NULL, "site")) {
        drawn <- sample_keyed(table, "id", size, by, seed = seed)
        expect_identical(row_numbers(drawn), least)
      }
      edges <- range(known$uniform)
      for (chance in c(edges, edges + 2^-53)) {
        drawn <- sample_keyed(table, "id", chance = chance, seed = seed)
        expect_identical(row_numbers(drawn), which(known$uniform < chance))
      }
    })
  }
}

test_samples <- function(name, engine) {
  table <- new_table(engine, "visits", visits_sql(engine))

  test_that(paste(name, "gives R's rows for a size, groups and a chance"), {
    for (id in c("id", "name")) {
      expect_rows_of_r(table, visits, id, 25, seed = 1)
      expect_rows_of_r(table, visits, id, 4, "site", seed = 1)
      expect_rows_of_r(table, visits, id, 3, c("site", "arm"), seed = 1)
      expect_rows_of_r(table, visits, id, chance = 0.1, seed = 1)
    }
  })

  test_that(paste(name, "gives no rows, or all of them"), {
    for (size in c(0, 1e5, 2^52)) {
      expect_rows_of_r(table, visits, "id", size, seed = 1)
      expect_rows_of_r(table, visits, "id", size, "site", seed = 1)
    }
    expect_rows_of_r(table, visits, "id", chance = 0, seed = 1)
    expect_rows_of_r(table, visits, "id", chance = 1, seed = 1)
    none <- dplyr::filter(table, n < 0L)
    expect_rows_of_r(none, visits[0L, ], "id", 5, seed = 1)
  })

  test_that(paste(name, "reads sizes as R does"), {
    expect_rows_of_r(table, visits, "id", 0.29 * 100, seed = 1)
    expect_rows_of_r(table, visits, "id", 2.9, seed = 1)
    expect_refusal(sample_keyed(table, "id", seed = 1), "size")
    expect_refusal(sample_keyed(table, "id", 1:2, seed = 1), "size")
    expect_refusal(sample_keyed(table, "id", c(a = 1), "arm", seed = 1), "size")
  })

  test_that(paste(name, "samples in the middle of a pipeline"), {
    pipeline <- function(x) {
      x |>
        dplyr::filter(n > 100L) |>
        dplyr::arrange(dplyr::desc(n)) |>
        utils::head(2000L) |>
        dplyr::transmute(n, arm, id = id + 1L) |>
        dplyr::group_by(arm) |>
        sample_keyed("id", 9, seed = "pipe") |>
        dplyr::filter(n > 1500L)
    }
    drawn <- pipeline(table)
    expect_s3_class(drawn, "tbl_lazy")
    expect_identical(colnames(drawn), c("n", "arm", "id"))
    expect_identical(dplyr::group_vars(drawn), "arm")
    expect_identical(row_numbers(drawn), sort(pipeline(visits)$n))
    twice <- function(x) {
      sample_keyed(x, "id", 50, "arm", seed = 1) |>
        sample_keyed("name", 5, seed = 2)
    }
    expect_identical(row_numbers(twice(table)), sort(twice(visits)$n))
  })

  test_that(paste(name, "takes keyed_sql() in a dplyr verb"), {
    uniform <- dbplyr::sql(keyed_sql(name, "code", "verb"))
    drawn <- dplyr::mutate(table, code = id + 1L) |>
      dplyr::collapse() |>
      dplyr::filter(!!uniform < 0.1)
    kept <- keyed_uniform(visits$id + 1L, "verb") < 0.1
    expect_identical(row_numbers(drawn), which(kept))
  })
}

test_text <- function(name, engine) {
  test_that(paste(name, "takes columns whose names need quoting"), {
    names <- c(
      "patient id", "a\"b`c'd", "back\\slash %s ?", "\u00e9\u6771.x", "select",
      "source", "drawn", "digest", "KEYED_key", "keyed__rank", "--; /*"
    )
    frame <- data.frame(1:12, 1:12 %% 2L, n = 1:12)
    for (pair in split(c(names, "Order"), rep(1:6, each = 2L))) {
      names(frame)[1:2] <- pair
      table <- do.call(values_table, c(list(engine), frame[1:2]))
      expect_rows_of_r(table, frame, pair[[1L]], 3, seed = 1)
      expect_rows_of_r(table, frame, pair[[1L]], 2, pair[[2L]], seed = 1)
      expect_rows_of_r(table, frame, pair[[1L]], chance = 0.5, seed = 1)
    }
  })

  test_that(paste(name, "keeps apart ids that its collation equates"), {
    frame <- data.frame(id = c(letters, LETTERS), site = 1L, n = 1:52)
    ids <- sprintf(engine$caseless, text_sql(engine, frame$id))
    table <- values_table(engine, id = ids, site = frame$site)
    expect_identical(row_numbers(dplyr::filter(table, id == "a")), c(1L, 27L))
    expect_rows_of_r(table, frame, "id", 20, seed = 1)
    expect_rows_of_r(table, frame, "id", 20, "site", seed = 1)
  })
}

test_checks <- function(name, engine) {
  test_that(paste(name, "takes the types whose text is as in R"), {
    # RPostgreSQL says that it reads some of them as text.
    quietly <- function(code) {
      withCallingHandlers(code, warning = function(warning) {
        if (grepl("unrecognized PostgreSQL field", conditionMessage(warning))) {
          invokeRestart("muffleWarning")
        }
      })
    }
    values <- c(
      "-7" = "CAST(-7 AS smallint)", "7" = "CAST(7 AS integer)",
      "a " = "CAST('a ' AS varchar(9))", engine$accepted
    )
    for (place in seq_along(values)) {
      table <- quietly(values_table(engine, id = values[[place]]))
      edge <- keyed_uniform(names(values)[[place]], 1)
      count <- function(...) {
        length(quietly(row_numbers(sample_keyed(table, "id", ..., seed = 1))))
      }
      expect_identical(
        c(count(chance = edge), count(chance = edge + 2^-53), count(1)),
        c(0L, 1L, 1L)
      )
    }
  })

  test_that(paste(name, "refuses other types, even with no rows"), {
    values <- c(
      "CAST(1 AS float)", "CAST(1 AS decimal(9, 2))", "DATE '2020-01-01'",
      "TRUE", engine$refused
    )
    for (value in values) {
      table <- dplyr::filter(values_table(engine, id = value), n < 0L)
      expect_refusal(sample_keyed(table, "id", 1, seed = 1), "id", "the type")
    }
  })

  test_that(paste(name, "neither draws nor drops a NULL id"), {
    table <- new_table(
      engine, "growing", "SELECT i AS n, i AS id, 1 AS site FROM",
      sprintf(engine$series, 20L)
    )
    draws <- list(
      function(x) sample_keyed(x, "id", 5, seed = 1),
      function(x) sample_keyed(x, "id", 5, "site", seed = 1),
      function(x) sample_keyed(x, "id", chance = 0.5, seed = 1)
    )
    before <- lapply(draws, function(draw) draw(table))
    rows <- lapply(before, row_numbers)
    insert <- "INSERT INTO growing VALUES (21, NULL, 1)"
    DBI::dbExecute(engine$connection, insert)
    others <- dplyr::transmute(table, id)
    joined <- dplyr::inner_join(table, others, by = "id")
    for (i in seq_along(draws)) {
      expect_refusal(draws[[i]](table), "id", "has a NULL")
      expect_error(dplyr::collect(before[[i]]), "The id of a row is NULL")
      expect_identical(row_numbers(draws[[i]](joined)), rows[[i]])
    }
  })

  test_that(paste(name, "refuses what is not a column"), {
    table <- values_table(engine, id = 1:2)
    expect_refusal(sample_keyed(table, "ID", 1, seed = 1), "id", "no column")
    expect_refusal(sample_keyed(table, 1:2, 1, seed = 1), "id", "name columns")
    expect_refusal(sample_keyed(table, c("id", "n"), 1, seed = 1), "id", "one")
    expect_refusal(sample_keyed(table, "id", 1, "arm", seed = 1), "by")
    expect_refusal(sample_by(table, "id", 1), "x", "sample_keyed")
  })
}

for (name in names(dialects)) {
  local({
    engine <- local_engine(name, environment())
    test_oracle(name, engine)
    test_samples(name, engine)
    test_text(name, engine)
    test_checks(name, engine)
  })
}
