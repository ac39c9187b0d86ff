for (name in names(running)) {
  engine <- running[[name]]
  table <- engine$visits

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

  test_that(paste(name, "keeps the order of window functions"), {
    latest <- dplyr::group_by(table, id) |>
      dbplyr::window_order(desc(n)) |>
      sample_keyed("id", chance = 0.1, seed = 1) |>
      dplyr::mutate(place = row_number()) |>
      dplyr::filter(place == 1L)
    drawn <- sample_keyed(visits, "id", chance = 0.1, seed = 1)
    expect_identical(
      row_numbers(latest), sort(as.vector(tapply(drawn$n, drawn$id, max)))
    )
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
