test_that("permuting a series that sorts itself warns, before any draw", {
  skip_if_not_installed("zoo")
  skip_if_not_installed("xts")
  local_generator()
  series <- zoo::zoo(1:8)
  panel <- xts::xts(cbind(a = 1:8, b = 8:1), .Date(1:8))
  for (call in alist(
    unbiased_shuffle(series), sample(series), legacy_sample(series),
    sample_by(series, rep(1:2, 4)), unbiased_shuffle(panel),
    sample_from(panel), sample_by(panel, rep(1:2, 4), prop = 1),
    sample_by(series, cluster = rep(1:4, 2))
  )) {
    expect_warning(
      drawn <- eval(call), "back in order",
      class = "unbiasedsample_warning"
    )
    expect_equal(drawn, eval(call[[2L]]))
    expect_same_stream(tryCatch(eval(call), warning = \(w) NULL), NULL)
  }
  expect_silent(sample(series, 3))
  expect_silent(sample_by(panel, rep(1:2, 4), 1))
})

test_that("a bootstrap of a series that sorts itself warns", {
  skip_if_not_installed("xts")
  local_generator()
  series <- xts::xts(1:12, .Date(1:12))
  block <- rep(1:4, each = 3L)
  hint <- "time order.*coredata"
  expect_design_warning(
    sample_by(series, cluster = block, replace = TRUE), "x", hint
  )
  expect_design_warning(sample_by(series, block, 1, TRUE), "x", hint)
  expect_design_warning(sample_from(series, 2, TRUE), "x", hint)
  expect_design_warning(unbiased_sample(series, 2, TRUE), "x", hint)
  expect_silent(sample_from(series, 1, TRUE))
  expect_silent(sample_by(series, size = 1, replace = TRUE, cluster = block))
  expect_silent(sample_by(series, block, total = 1, replace = TRUE))
  expect_silent(c(sample(series, 2, TRUE), legacy_sample(series, 2, TRUE)))
})

test_that("a number with a class counts as what as.double() gives", {
  skip_if_not_installed("lubridate")
  skip_if_not_installed("vctrs")
  local_generator()
  registerS3method("as.double", "dozens", function(x, ...) 12 * unclass(x))
  periods <- lubridate::hms(c("1:00:10", "3:00:10"))
  expect_equal(inclusion_probability(periods, 1), c(3610, 10810) / 14420)
  for (as_class in list(
    function(x) lubridate::seconds_to_period(x),
    function(x) structure(x / 12, class = "dozens")
  )) {
    for (call in alist(
      sample(3, 50, TRUE, f(w)), sample.int(99, f(72)),
      sample_from(1:99, f(72)),
      sample_by(1:3, size = f(72), replace = TRUE, prob = f(w)),
      sample_many(3, 2, f(72), prob = f(w)), sample_pps(f(w), 1),
      draw_from(weighted_sampler(f(w)), f(72), TRUE),
      sample_split(1:99, f(w)), sample_split(1:36, 2, along = f(36:1 * 12)),
      sample_counts(f(w), f(72)), unbiased_rbinom(3, f(w), 0.5)
    )) {
      run <- function(f) eval(call, list(f = f, w = c(72, 12, 120)))
      expect_same_stream(run(as_class), run(identity), info = deparse(call))
    }
  }
  percent <- vctrs::new_vctr(c(1, 3), class = "unconvertible")
  expect_identical(inclusion_probability(percent, 1), c(0.25, 0.75))
  times <- as.POSIXlt(.POSIXct(1:2, "UTC"))
  expect_refusal(sample(2, prob = times), "prob", "POSIXlt")
  expect_refusal(sample_pps(times, 1), "prob", "POSIXlt")
})

test_that("legacy_sample() reads a class's stored numbers, as base R does", {
  skip_if_not_installed("lubridate")
  local_generator()
  periods <- lubridate::hms(c("1:00:10", "3:00:10"))
  for (arguments in list(
    list(2, 50, TRUE, periods), list(9, periods[1L], TRUE), list(periods[1L])
  )) {
    expect_same_stream(
      do.call(legacy_sample, c(arguments, version = "4.2.0")),
      do.call(base::sample, arguments)
    )
  }
})

test_that("a table whose rows are elsewhere must be collected first", {
  skip_if_not_installed("dbplyr")
  local_generator()
  registerS3method("dim", "endless", function(x) c(NA, 2L))
  endless <- structure(list(1, 2), class = "endless")
  for (lazy in list(dbplyr::lazy_frame(a = 1, b = 2), endless)) {
    calls <- alist(
      x = sample(lazy), x = sample(lazy, 1), x = sample_from(lazy, 1),
      x = unbiased_sample(lazy, 1, rng = rng_pcg64(1)),
      x = unbiased_shuffle(lazy), x = legacy_sample(lazy, 1),
      x = sample_by(lazy, "a", 1), x = sample_split(lazy, 2),
      by = sample_by(1:2, lazy), by = sample_by(1:2, list(1:2, lazy)),
      size = sample_by(1:2, 1:2, lazy), size = sample(5, lazy),
      cluster = sample_by(1:2, cluster = lazy), shares = sample_split(1, lazy),
      prob = sample(2, prob = lazy), prob = sample_pps(lazy, 1),
      prob = inclusion_probability(lazy, 1), prob = weighted_sampler(lazy),
      prob = sample_many(2, prob = lazy), n = sample.int(lazy),
      n = sample_many(lazy, times = 1), n = unbiased_index(lazy),
      n = legacy_index(lazy), n = index_bias(lazy)
    )
    for (i in seq_along(calls)) {
      expect_refusal(eval(calls[[i]]), names(calls)[i], "collect\\(\\)")
    }
  }
})

test_that("a key with a class is compared by all that it stores", {
  skip_if_not_installed("vctrs")
  skip_if_not_installed("lubridate")
  local_generator()
  pairs <- list(1:2, 3:4, 5:6)
  twice <- c(1, 1, 3, 3, 6, 6)
  start <- .POSIXct(twice, "UTC")
  registerS3method("as.character", "terse", function(x, ...) rep("x", 6))
  tagged <- methods::setClass(
    "tagged",
    contains = "numeric", slots = c(tags = "character"), where = new.env()
  )
  methods::setMethod("[", "tagged", where = new.env(), function(x, i) {
    tagged(x@.Data[i], tags = x@tags)
  })
  for (key in list(
    lubridate::period(month = twice), lubridate::interval(start, start + 1),
    structure(1 + twice * 2^-52, class = "terse"), I(1 + twice * 2^-52),
    structure(twice, labels = 1:6, class = "terse"),
    tagged(twice, tags = letters[1:6]),
    vctrs::new_rcrd(stats::setNames(rep(list(twice), 6), letters[1:6]))
  )) {
    expect_groups(key, pairs)
  }
})

test_that("a key's own mtfrm() method decides", {
  local_generator()
  registerS3method("mtfrm", "caseless", function(x) tolower(unclass(x)))
  key <- structure(c("a", "B", "A", "b"), class = "caseless")
  expect_groups(key, list(c(1L, 3L), c(2L, 4L)))
})

test_that("a labelled key works whether or not haven is loaded", {
  skip_if_not_installed("haven")
  key <- haven::labelled(c(1, 2, 1), c(no = 1, yes = 2, other = 3))
  call <- quote(sample_by(1:3, key, c("1" = 0, "2" = 1)))
  expect_identical(eval(call), 2L)
  unloaded <- in_child(
    {
      before <- eval(call)
      loadNamespace("vctrs")
      c(before, eval(call), isNamespaceLoaded("haven"))
    },
    key = key, call = call
  )
  expect_identical(unloaded, c(2L, 2L, 0L))
})

test_that("a `[` that gives another number of items is refused", {
  local_generator()
  registerS3method("[", "set_like", function(x, i, ...) {
    structure(unique(unclass(x)[i]), class = "set_like")
  })
  registerS3method("[", "headless", function(x, ...) data.frame(a = 1))
  x <- structure(c(1, 1, 1), class = "set_like")
  frame <- structure(cars, class = c("headless", "data.frame"))
  for (call in alist(
    sample_from(x, 2), unbiased_shuffle(x), sample_by(x, size = 2),
    unbiased_sample(x, 2), sample_keyed(x, 1:3, seed = 1), sample_from(frame, 2)
  )) {
    expect_refusal(eval(call), "x", "gives 1 items for the [23] that were")
  }
  expect_length(sample(x, 2), 1L)
  expect_length(legacy_sample(x, 2), 1L)
  expect_length(unbiased_sample(frame, 2), 1L)
})

test_that("an sf table's geometry is a key only if it is the only column", {
  skip_if_not_installed("sf")
  local_generator()
  d <- data.frame(g = rep(c("a", "b"), 3), x = c(1, 1:5), y = 0)
  s <- sf::st_as_sf(d, coords = c("x", "y"))
  expect_groups(s["g"], reference_groups(d$g))
  expect_groups(list(s["g"]), reference_groups(d$g))
  expect_groups(s["geometry"], reference_groups(d$x))
  expect_same_stream(
    sample_split(s, 2, cluster = s["g"]), sample_split(d, 2, cluster = "g")
  )
  sizes <- sf::st_sf(g = c("a", "b"), n = 1:2, geometry = s$geometry[1:2])
  expect_identical(sample_by(s, "g", sizes)$g, c("a", "b", "b"))
  sizes$rest <- 2:1
  expect_equal(c(table(d$g, sample_split(s, sizes, "g"))), c(1, 2, 2, 1))
})

test_that("Bioconductor's DataFrame has columns by name, and can be `by`", {
  local_generator()
  # This has the interface of S4Vectors' class, which is not a dependency.
  where <- new.env()
  new_frame <- methods::setClass(
    "DataFrame",
    slots = c(data = "data.frame"), where = where
  )
  registerS3method("dim", "DataFrame", function(x) dim(x@data))
  registerS3method("names", "DataFrame", function(x) names(x@data))
  registerS3method("[[", "DataFrame", function(x, i) x@data[[i]])
  registerS3method("[", "DataFrame", \(x, i, ...) new_frame(data = x@data[i, ]))
  d <- data.frame(g = rep(1:2, 4), id = rep(1:4, 2))
  x <- new_frame(data = d)
  expect_same_stream(sample_by(x, "g", 2)@data$id, sample_by(d, "g", 2)$id)
  expect_same_stream(
    sample_split(x, 2, "g", cluster = "id", along = "id"),
    sample_split(d, 2, "g", cluster = "id", along = "id")
  )
  expect_groups(x, reference_groups(d$g, d$id))
  expect_identical(nrow(sample_keyed(x, "id", 1, seed = 1)), 2L)
  expect_refusal(sample_by(x, "other", 1), "by", "no column \"other\"")

  # Only the runs that are used are expanded, and the second's can't be.
  new_runs <- methods::setClass(
    "Rle",
    slots = c(values = "numeric", lengths = "numeric"), where = where
  )
  runs <- list(
    new_runs(values = 1:2, lengths = c(4, 4)),
    new_runs(values = 1, lengths = -1)
  )
  registerS3method("[[", "DataFrame", function(x, i) runs[[i]])
  g <- rep(1:2, each = 4L)
  expect_same_stream(
    sample_split(x, 2, "g", along = "g"), sample_split(d, 2, g, along = g)
  )
  hint <- "Convert it with as.vector"
  expect_refusal(sample_by(d, runs[[1L]]), "by", hint)
  expect_refusal(sample_from(d, prob = runs[[1L]]), "prob", hint)
  expect_refusal(sample_split(d, 2, along = runs[[1L]]), "along", hint)
})
