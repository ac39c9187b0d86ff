for (known in known_digests) {
  seed <- known$seed[[1L]]
  is_text <- known$kind[[1L]] == "text"
  ids <- if (is_text) text_sql(engine, known$id) else whole_sql(known$id)
  table <- values_table(engine, id = ids, site = rep(1L, length(ids)))

  test_that(paste("the engine agrees with hashlib on each", known$kind[[1L]]), {
    uniform <- keyed_sql(engine$connection, "id", seed)
    expect_identical(uniform, keyed_sql(engine$name, "id", seed))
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
