old_r <- read_fixture("old-r.tsv")
names(old_r) <- sub("^X", "", names(old_r))

sample_of <- function(version) {
  function(...) legacy_sample(..., version = version)
}

for (version in setdiff(names(old_r), c("start", "call"))) {
  test_that(paste("legacy_sample() gives what R", version, "gave"), {
    local_generator()
    ran <- old_r[old_r[[version]] != "error", ]
    expect_gt(nrow(ran), 40L)
    found <- mapply(
      record_sample, ran$start, ran$call, list(sample_of(version))
    )
    cases <- paste0(ran$start, "; ", ran$call)
    expect_identical(setNames(found, cases), setNames(ran[[version]], cases))
  })
}

test_that("each era starts at its own release", {
  local_generator()
  # `n * u + 1` rounds up to a whole number for this word.
  rounded <- function(version, replace) {
    put_words(441650591)
    legacy_sample(20394401, 1, replace, version = version)
  }
  versions <- c("2.2.0", "2.3.1", "2.4.0", "2.15.3", "3.0.0", "3.3.3", "3.4.0")
  each <- function(draw, ...) unname(vapply(versions, draw, 0, ...))
  expect_identical(each(rounded, TRUE), 2097152 + c(1, 1, 1, 1, 1, 1, 0))
  expect_identical(each(rounded, FALSE), 2097152 + c(0, 0, 1, 1, 1, 1, 0))
  expect_identical(
    each(function(version) max(sample_of(version)(2.5, 99, TRUE))),
    c(2, 2, 2, 2, 3, 3, 3)
  )
})

test_that("`size` is evaluated first before R 3.0, and again from 4.2", {
  evaluated <- function(version) {
    order <- NULL
    note <- function(name, value) {
      order <<- c(order, name)
      value
    }
    legacy_sample(9, note("s", 2), note("r", FALSE), note("p", 1:9), version)
    paste(order, collapse = "")
  }
  versions <- c("2.2.0", "2.15.3", "3.0.0", "4.1.3", "4.2.0")
  expect_identical(
    unname(vapply(versions, evaluated, "")),
    c("srp", "srp", "rps", "rps", "srp")
  )
})

test_that("R before 3.0 takes at most 2^31 - 1 items and draws", {
  local_generator()
  old <- sample_of("2.15.3")
  expect_refusal(old(2^31, 1), "x", "at most 2147483647.*before 3.0.0")
  expect_refusal(old(1:3e9, 1), "x", "at most 2147483647.*before 3.0.0")
  expect_refusal(old(5, 2^31, TRUE), "size", "before 3.0.0")
  expect_same_stream(old(2^31 - 0.5, 9), old(2^31 - 1, 9))
  expect_same_stream(old(2.5, "9", TRUE), old(2, 9, TRUE))
})

test_that("a small sample before R 3.0 needs no memory for the population", {
  draws <- in_child(
    {
      set.seed(1)
      legacy_sample(2^31 - 1, 5, version = "2.15.3")
    },
    env = c(R_MAX_VSIZE = "200Mb")
  )
  local_generator()
  expect_identical(draws, as.integer(floor((2^31 - 1:5) * runif(5)) + 1))
})

test_that("`version` is any release from 2.2.0 on", {
  local_generator()
  for (version in list("2.2", "3.4.0", "3.5.3", numeric_version("2.15.2"))) {
    expect_same_stream(legacy_sample(99, version = version), legacy_sample(99))
  }
  for (version in list("3.6.0", "4.10.1", getRversion())) {
    expect_same_stream(legacy_sample(99, version = version), base::sample(99))
  }
  for (version in list("4", "new", 3.5, NA_character_, NULL, c("3.5", "3.6"))) {
    expect_refusal(legacy_sample(9, version = version), "version", "2.2.0")
  }
  for (version in list("2.1.1", "1.9", "0.49", numeric_version("2.0.0"))) {
    expect_refusal(legacy_sample(9, version = version), "version", "Walker")
  }
})
