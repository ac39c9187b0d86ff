skip_if_not_installed("Matrix")

# Shallow rows, a deep one and an empty one. There are more than are copied out
# at a time.
reads <- outer(1:19, 1:6, function(i, j) (i * j) %% 5L * (j != 4L))
reads[3L, ] <- reads[3L, ] * 1000L
dimnames(reads) <- list(site = letters[1:19], taxon = LETTERS[1:6])

designs <- list(
  list(size = 5, cap = TRUE), list(size = 0:18, cap = TRUE),
  list(size = 10 * 0:18, replace = TRUE, cap = TRUE), list(chance = 0.5),
  list(chance = 0:18 / 18)
)

draw_table <- function(x, design, margin) {
  do.call(sample_counts, c(list(x), design, margin = margin))
}

as_sparse <- function(x, layout = "CsparseMatrix") {
  general <- methods::as(Matrix::Matrix(x, sparse = TRUE), "generalMatrix")
  methods::as(general, layout)
}

test_that("a table's draws are a loop over its populations, without zeros", {
  loop <- function(design) {
    for (i in 1:19) {
      own <- lapply(design, function(value) rep_len(value, 19L)[i])
      has <- reads[i, ] > 0L
      reads[i, has] <- do.call(sample_counts, c(list(reads[i, has]), own))
    }
    reads
  }
  for (kind in all_kinds[1:2]) {
    local_generator(kind)
    for (design in designs) {
      expect_same_stream(draw_table(reads, design, 1), loop(design))
    }
  }
})

test_that("they depend on neither storage nor orientation", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("tibble")
  local_generator()
  forms <- list(
    identity, function(x) x + 0, as.table, as.data.frame, as_sparse,
    function(x) as_sparse(x, "RsparseMatrix"),
    function(x) as_sparse(x, "TsparseMatrix"),
    function(x) Matrix::Matrix(x, sparse = FALSE),
    function(x) tibble::as_tibble(x + 0),
    function(x) structure(bit64::as.integer64(x), dim = dim(x))
  )
  for (design in designs[-1L]) {
    for (form in forms) {
      expected <- function() draw_table(reads, design, 1)
      expect_same_stream(draw_table(form(reads), design, 1), form(expected()))
      expect_same_stream(
        draw_table(form(t(reads)), design, 2), form(t(expected()))
      )
    }
  }
})

test_that("a data frame keeps its class, and each column its type", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  local_generator()
  frame <- data.frame(a = 1:2, b = c(3, 0), c = bit64::as.integer64(5:6))
  attr(frame$a, "label") <- "first"
  expect_identical(sample_counts(frame, chance = 1, margin = 1), frame)
  expect_identical(
    vapply(sample_counts(frame, 2^31, TRUE, margin = 2), class, ""),
    c(a = "integer", b = "numeric", c = "integer64")
  )
  table <- data.table::data.table(a = 1:2, b = 3:4, key = "a")
  drawn <- sample_counts(table, 0, margin = 1)
  expect_null(data.table::key(drawn))
  data.table::set(drawn, j = "c", value = 1L)
  expect_identical(unlist(drawn[2L, ]), c(a = 0L, b = 0L, c = 1L))
  expect_identical(table$a, 1:2)
})

test_that("integers stay integers for as long as they fit", {
  local_generator()
  expect_type(sample_counts(c(1L, 1L), 3e9, TRUE), "integer")
  expect_type(sample_counts(c(1L, 1L), 3e9, TRUE, times = 2), "integer")
  expect_identical(sample_counts(c(a = 1L), 2^31, TRUE), c(a = 2^31))
  expect_identical(
    sample_counts(data.frame(a = 1L, b = 1L), c(3e9, 2), TRUE, margin = 2),
    data.frame(a = 3e9, b = 2L)
  )
})

test_that("a data frame's integer64 weights are never rounded", {
  skip_if_not_installed("bit64")
  local_generator()
  w <- bit64::as.integer64(c("9007199254740993", "9007199254740994"))
  expect_same_stream(
    replicate(9L, sample_counts(data.frame(w), 20, TRUE, margin = 2)$w),
    replicate(9L, sample_counts(w, 20, TRUE))
  )
  expect_refusal(
    sample_counts(data.frame(a = 1, w), 1, TRUE, margin = 2), "x", "column 2"
  )
})

test_that("sizes in a matrix of one row or column are matched by name", {
  local_generator()
  counts <- rbind(b = c(50, 50), a = c(50, 50))
  sizes <- rowsum(c(90, 1), c("b", "a"))
  for (size in list(sizes, t(sizes))) {
    drawn <- sample_counts(counts, size, margin = 1)
    expect_identical(rowSums(drawn), c(b = 90, a = 1))
  }
  expect_refusal(sample_counts(diag(4), diag(2), margin = 1), "size", "2 by 2")
})

test_that("a column of labels is an error that says to set it aside", {
  skip_if_not_installed("dplyr")
  local_generator()
  for (labels in list("a", factor("a"), TRUE, Sys.Date(), I(list(1)))) {
    expect_refusal(
      sample_counts(data.frame(n = 1, id = labels), 1, margin = 1), "x",
      'column 2 \\("id"\\) is of class.*labels aside'
    )
  }
  grouped <- dplyr::group_by(data.frame(id = 1, n = 1), id)
  expect_refusal(sample_counts(grouped, 1, margin = 1), "x", "grouping")
  by_row <- dplyr::rowwise(data.frame(id = 1, n = 1), id)
  expect_refusal(sample_counts(by_row, 1, margin = 1), "x", "grouping")
  expect_refusal(sample_counts(matrix("1"), 1, margin = 1), "x", "labels aside")
})

test_that("a sparse table stays sparse, and stores no zero", {
  local_generator()
  # Dense, this would take 8 TB.
  vast <- Matrix::sparseMatrix(c(1, 7, 1e6), c(2, 2, 1e6), x = c(0, 4, 1))
  for (margin in 1:2) {
    drawn <- sample_counts(vast, 2, margin = margin, cap = TRUE)
    expect_s4_class(drawn, "dgCMatrix")
    expect_identical(drawn@x, c(2, 1))
    expect_identical(drawn@i, c(6L, 999999L))
  }
})

test_that("a sparse table with a structure comes back general", {
  local_generator()
  square <- as_sparse(matrix(c(1, 2, 2, 0), 2))
  for (x in list(
    Matrix::forceSymmetric(square), Matrix::triu(square), Matrix::Diagonal(2),
    methods::as(square, "nMatrix"), square > 1, methods::as(2:1, "pMatrix")
  )) {
    for (margin in 1:2) {
      drawn <- sample_counts(x, chance = 1, margin = margin)
      expect_s4_class(drawn, "dgCMatrix")
      expect_equal(as.matrix(drawn), as.matrix(x) + 0, ignore_attr = TRUE)
    }
  }
  # The factors of the old values must not outlive them.
  Matrix::lu(square)
  expect_length(square@factors, 1L)
  expect_length(sample_counts(square, 1, margin = 2)@factors, 0L)
})

test_that("an S4 class that extends a table is kept", {
  local_generator()
  where <- new.env()
  for (table in list(reads, as_sparse(reads))) {
    extend <- methods::setClass(
      paste0("extended_", class(table)[[1L]]),
      contains = class(table)[[1L]], slots = c(note = "character"),
      where = where
    )
    x <- extend(table, note = "kept")
    for (margin in 1:2) {
      expect_identical(sample_counts(x, chance = 1, margin = margin), x)
    }
  }
})

test_that("empty tables and empty populations work", {
  local_generator()
  for (x in list(matrix(0L, 0, 3), matrix(0, 3, 0), matrix(0, 2, 2))) {
    for (form in list(identity, as_sparse, as.data.frame)) {
      for (margin in 1:2) {
        empty <- form(x)
        expect_same_stream(sample_counts(empty, 0, margin = margin), empty)
        expect_same_stream(
          sample_counts(empty, 1, TRUE, margin = margin, cap = TRUE), empty
        )
      }
    }
  }
  none <- matrix(0, 0, 3)
  expect_identical(sample_counts(none, rowSums(none), margin = 1), none)
  expect_refusal(sample_counts(none, 1, margin = 2), "size", "1 of the 0")
})

test_that("sizes and chances are matched by name, or else taken in order", {
  local_generator()
  x <- rbind(a = c(9L, 0L), b = c(0L, 9L))
  totals <- function(...) unname(rowSums(sample_counts(x, ..., margin = 1)))
  expect_identical(totals(c(b = 1, a = 2)), c(2, 1))
  expect_identical(totals(table(c("b", "b", "a"))), c(1, 2))
  expect_identical(totals(1:2), c(1, 2))
  expect_identical(totals(c(b = 3)), c(3, 3))
  expect_identical(totals(chance = c(b = 1, a = 0)), c(0, 9))
  expect_refusal(totals(c(b = 1, z = 2)), "size", 'lacks "a"')
  expect_refusal(totals(c(b = 1, a = -1)), "size", 'in row "a"')
  expect_refusal(totals(chance = 1:3 / 3), "chance", "each of the 2 rows")
  rownames(x) <- c("a", "a")
  expect_identical(totals(rowSums(x) / 3), c(3, 3))
  expect_refusal(totals(c(a = 1, b = 2)), "size", "more than one row")
})

test_that("a table needs `margin`, and can't have `times`", {
  local_generator()
  expect_refusal(sample_counts(reads, 1), "margin", "Use 1 if each row")
  for (margin in list(0, 1.5, NA, "1", 1:2, NULL)) {
    expect_refusal(sample_counts(reads, 1, margin = margin), "margin", "1 or 2")
  }
  expect_refusal(sample_counts(reads, 1, margin = 1, times = 2), "times")
})

test_that("an error names the cell or the population, in every form", {
  local_generator()
  for (form in list(identity, as.data.frame, as_sparse)) {
    for (margin in 1:2) {
      for (bad in list(-1, NA, Inf, 0.5)) {
        x <- form(replace(reads, cbind(18, 5), bad))
        expect_refusal(
          sample_counts(x, chance = 0.5, margin = margin), "x",
          'the cell in row 18 \\("r"\\) and column 5 \\("E"\\) is'
        )
      }
    }
    expect_refusal(
      sample_counts(form(reads), 1, margin = 1), "size",
      '1 of the 0 in row 5 \\("e"\\), and 2 other rows are short'
    )
    expect_refusal(
      sample_counts(form(reads), 1, TRUE, margin = 2), "x",
      'column 4 \\("D"\\) has none'
    )
    large <- form(cbind(a = c(2^53, 0), b = c(2^53, 1)))
    expect_refusal(sample_counts(large, 1, margin = 2), "x", "column 2 .* more")
  }
})

test_that("a damaged sparse matrix is an error", {
  local_generator()
  whole <- as_sparse(reads)
  damages <- list(
    list(p = whole@p[-1L]), list(p = rev(whole@p)), list(p = whole@p + 1L),
    list(p = replace(whole@p, 2L, NA)), list(p = replace(whole@p, 2L, 999L)),
    list(i = rev(whole@i)), list(i = whole@i + 9L), list(i = whole@i - 1L),
    list(i = whole@i[-1L]), list(i = whole@i + 0), list(x = whole@x[-1L]),
    list(x = as.character(whole@x)), list(Dim = c(2L, 6L)), list(Dim = 19L),
    list(Dim = c(19L, NA)), list(Dimnames = list("a", NULL))
  )
  for (damage in damages) {
    x <- whole
    attr(x, names(damage)) <- damage[[1L]]
    for (margin in 1:2) {
      expect_refusal(sample_counts(x, 0, margin = margin), "x", "damaged")
    }
  }
})

test_that("a sparse matrix that was read from a file needs no library() call", {
  file <- withr::local_tempfile()
  saveRDS(as_sparse(reads), file)
  drawn <- in_child(
    sample_counts(readRDS(file), chance = 1, margin = 1),
    file = file
  )
  expect_identical(drawn, as_sparse(reads))
})

test_that("billions of empty populations or samples give nothing", {
  local_generator()
  expect_identical(
    dim(sample_counts(integer(), 0, times = 2^31 - 1)), c(0L, 2147483647L)
  )
  wide <- matrix(0L, 0L, 2e9)
  expect_identical(sample_counts(wide, 0, margin = 2), wide)
  expect_identical(sample_counts(t(wide), chance = 0.5, margin = 1), t(wide))
  expect_refusal(
    sample_counts(wide, 1, margin = 2), "size", "1999999999 other columns"
  )
})
