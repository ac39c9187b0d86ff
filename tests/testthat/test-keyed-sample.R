any_visits <- function(n = pick(1, 9, 200)) {
  data.frame(
    row = seq_len(n), id = base::sample(pick(1, 5, n, 1e6), n, TRUE),
    site = base::sample(c(letters[seq_len(pick(1, 3, 20))], NA), n, TRUE)
  )
}

any_sizes <- function() {
  stats::setNames(base::sample(0:4, 27L, TRUE), c(letters, NA))
}

test_that("each group keeps all the rows of its least ids, in order", {
  local_generator()
  for (case in 1:40) {
    visits <- any_visits()
    uniforms <- keyed_uniform(visits$id, case)
    rows <- function(...) sample_keyed(visits, "id", ..., seed = case)$row
    size <- pick(0, 1, 3, 1e9)
    sizes <- any_sizes()
    expect_identical(rows(size), reference_keyed(uniforms, size))
    expect_identical(
      rows(size, "site"), reference_keyed(uniforms, size, visits$site)
    )
    own <- sizes[match(visits$site, names(sizes))]
    expect_identical(
      rows(sizes, "site"), reference_keyed(uniforms, own, visits$site)
    )
    expect_identical(rows(), order(uniforms))
    expect_identical(
      rows(chance = 0.3), intersect(order(uniforms), which(uniforms < 0.3))
    )
  }
})

test_that("each group may have its own chance, as in a call for each", {
  local_generator()
  for (case in 1:40) {
    visits <- any_visits()
    uniforms <- keyed_uniform(visits$id, case)
    chances <- any_sizes() / 4
    own <- chances[match(visits$site, names(chances))]
    rows <- function(x, ...) sample_keyed(x, "id", ..., seed = case)$row
    drawn <- rows(visits, by = "site", chance = chances)
    expect_identical(drawn, intersect(order(uniforms), which(uniforms < own)))
    apart <- lapply(split(visits, paste(visits$site)), \(part) {
      rows(part, chance = own[[part$row[[1L]]]])
    })
    expect_setequal(drawn, unlist(apart))
  }
})

test_that("chances are listed in every form that sizes are", {
  skip_if_not_installed("data.table")
  skip_if_not_installed("dplyr")
  frame <- data.frame(id = 1:400, a = c("x", "y"), b = rep(c(1e5, 2), each = 2))
  cells <- table(b = frame$b, a = frame$a)
  cells[] <- c(0, 1, 0.2, 0.6)
  own <- cells[cbind(as.character(frame$b), frame$a)]
  uniforms <- keyed_uniform(frame$id, 1)
  ids <- function(x, chance, by = c("a", "b")) {
    sort(sample_keyed(x, "id", by = by, chance = chance, seed = 1)$id)
  }
  listed <- unique(cbind(frame[c("b", "a")], own))
  for (chance in list(cells, listed, data.table::as.data.table(listed))) {
    expect_identical(ids(frame, chance), which(uniforms < own))
  }
  grouped <- dplyr::group_by(frame, a)
  expect_identical(ids(grouped, c(y = 0, x = 1, z = 1), NULL), 1:200 * 2L - 1L)
  expect_identical(ids(frame, c(x = 0.3), "a"), which(uniforms < 0.3))
  expect_identical(ids(frame[0L, ], c(x = 1, y = 1), "a"), integer())

  expect_refusal(ids(frame, c(x = 1, z = 1), "a"), "chance", "lacks \"y\"")
  expect_refusal(ids(frame, c(x = 1, y = 2), "a"), "chance", "group \"y\"")
  expect_refusal(ids(frame, c(x = 1, y = NA), "a"), "chance", "be a number")
  expect_refusal(ids(frame, c(0.1, 0.2), "a"), "chance", "named by group")
  expect_refusal(ids(frame, c(x = 1, y = 1), NULL), "chance", "one number")
})

test_that("a fold over chunks, in any order, gives the sample of the whole", {
  local_generator()
  for (case in 1:40) {
    visits <- any_visits(pick(9, 200, 5000))
    design <- pick(
      list(size = pick(1, 7)), list(size = 2, by = "site"),
      list(size = any_sizes(), by = "site"), list(chance = runif(1)),
      list(chance = any_sizes() / 4, by = "site")
    )
    draw <- \(x) do.call(sample_keyed, c(list(x, "id", seed = 1), design))
    shuffled <- visits[base::sample(nrow(visits)), ]
    parts <- factor(base::sample(pick(2, 6), nrow(visits), TRUE), 1:6)
    chunks <- base::sample(split(shuffled, parts))
    folded <- Reduce(\(kept, chunk) draw(rbind(kept, chunk)), chunks, NULL)
    merged <- draw(do.call(rbind, lapply(chunks, draw)))
    whole <- draw(visits)
    for (drawn in list(folded, merged)) {
      expect_identical(drawn$id, whole$id)
      expect_identical(sort(drawn$row), sort(whole$row))
    }
  }
})

test_that("a larger sample extends a smaller one", {
  ids <- 1:1e5
  all <- ids[order(keyed_uniform(ids, "grow"))]
  for (size in c(1, 600, 7e4)) {
    expect_identical(sample_keyed(ids, ids, size, seed = "grow"), all[1:size])
  }
})

test_that("over seeds, every ordered pair of ids is as likely as any other", {
  pairs <- function(draw) {
    drawn <- vapply(1:2400, draw, 1:2)
    match(10L * drawn[1L, ] + drawn[2L, ], outer(1:4, 1:4 * 10L, `+`)[!diag(4)])
  }
  id <- c(1L, 1L, 1L, 2:4)
  by_id <- function(seed) unique(sample_keyed(id, id, 2, seed = seed))
  by_row <- function(seed) unique(sample_keyed(id, 1:6, seed = seed))[1:2]
  expect_gt(fit(pairs(by_id), rep(1, 12)), 1e-3)
  expect_lt(fit(pairs(by_row), rep(1, 12)), 1e-6)
})

test_that("the rest of the digest settles a shared ticket", {
  ids <- c(11187385, 124283892)
  expect_length(unique(keyed_uniform(ids, "tie")), 1L)
  expect_identical(sample_keyed(ids, ids, 1, seed = "tie"), ids[1L])
  many <- rep(rev(ids), each = 2000L)
  expect_identical(sample_keyed(1:4000, many, 1, seed = "tie"), 2001:4000)
})

test_that("a chance keeps just the ids whose uniform is below it", {
  for (id in 1:20) {
    uniform <- keyed_uniform(id, 1)
    chances <- c(0, 5e-324, uniform * (1 + c(-1, 0, 1) * 2^-52), 1)
    kept <- lapply(chances, \(p) sample_keyed(id, id, chance = p, seed = 1))
    expect_identical(lengths(kept), c(0L, 0L, 0L, 0L, 1L, 1L))
  }
})

test_that("sizes are read as sample_by() reads them", {
  skip_if_not_installed("dplyr")
  rows <- function(...) nrow(sample_keyed(iris, 1:150, ..., seed = 1))
  expect_identical(rows(0.29 * 100), 29L)
  expect_identical(rows(2.9, "Species"), 6L)
  expect_identical(rows(table(iris$Species) / 10, "Species"), 15L)
  expect_identical(rows(dplyr::count(iris[45:103, ], Species), "Species"), 59L)
  expect_refusal(rows(c(setosa = 1), "Species"), "size", "lacks")
})

test_that("a size below 1 gets a warning that names `chance`", {
  expect_warning(
    drawn <- sample_keyed(1:9, 1:9, 0.5, seed = 1), "`chance`",
    class = "unbiasedsample_warning"
  )
  expect_identical(drawn, integer())
})

test_that("a chunk that has only a header gives no rows", {
  none <- utils::read.csv(text = "id,g")
  expect_identical(sample_keyed(none, "id", 1, "g", seed = 1), none)
})

test_that("the result has the class of `x`", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  skip_if_not_installed("tibble")
  frame <- data.frame(id = c(5, 6, 5, 7), value = bit64::as.integer64(1:4))
  at <- reference_keyed(keyed_uniform(frame$id, 1), 2)
  draw <- function(x, id = frame$id) sample_keyed(x, id, 2, seed = 1)
  named <- stats::setNames(1:4, letters[1:4])
  for (x in list(named, as.list(named), factor(4:1), Sys.Date() + 1:4)) {
    expect_identical(draw(x), x[at])
  }
  expect_identical(draw(matrix(1:8, 4L)), matrix(1:8, 4L)[at, ])
  cube <- array(1:16, c(4, 2, 2))
  expect_identical(draw(cube), cube[at, , ])
  expected <- `row.names<-`(frame[at, ], NULL)
  expect_identical(draw(frame, "id"), expected)
  expect_identical(draw(frame, frame["id"]), expected)
  expect_identical(draw(mtcars[1:4, ]), mtcars[at, ])
  for (convert in c(tibble::as_tibble, data.table::as.data.table)) {
    expect_equal(draw(convert(frame), "id"), convert(expected))
  }
  expect_identical(draw(frame[0L, ], "id"), frame[0L, ])
})

test_that("a grouped data frame is sampled by its groups, and keeps them", {
  skip_if_not_installed("dplyr")
  grouped <- dplyr::group_by(iris, Species)
  expect_identical(
    sample_keyed(grouped, 1:150, 2, seed = 1),
    dplyr::group_by(sample_keyed(iris, 1:150, 2, "Species", seed = 1), Species)
  )
})

test_that("R's generator is neither used nor made", {
  local_generator()
  remove_seed()
  sample_keyed(iris, 1:150, 2, "Species", seed = 1)
  keyed_uniform(1, 1)
  expect_refusal(keyed_uniform(NA_real_, 1), "id")
  expect_null(current_seed())
})

test_that("bad designs are refused", {
  local_generator()
  draw <- function(...) sample_keyed(iris, ..., seed = 1)
  expect_refusal(sample_keyed(id = 1, size = 1, seed = 1), "x", "missing")
  expect_refusal(draw(size = 1), "id", "missing")
  expect_refusal(draw(iris$Speces, 1), "id", "misspelled")
  expect_refusal(draw("Speces", 1), "id", "no column")
  expect_refusal(draw(1:149, 1), "id", "150 items")
  expect_refusal(draw(c("Species", "Petal.Width"), 1), "id", "one key")
  expect_refusal(draw(cbind(1:150, 1L), 1), "id", "one key")
  expect_refusal(draw(1:150, 1, chance = 0.5), "chance", "together")
  for (bad in list(-1, NA, 1:2, NULL)) {
    expect_refusal(draw(1:150, bad), "size")
    expect_refusal(draw(1:150, chance = bad), "chance")
  }
  expect_refusal(draw(1:150, chance = 1.5), "chance", "at most 1")
  expect_refusal(draw(1:150, 1, 1:2), "by")
  expect_refusal(draw(1:150, 1, NULL, "a"), "...", "`seed`")
  expect_refusal(draw(1:150, prop = 0.5), "prop", "sample_keyed")
})
