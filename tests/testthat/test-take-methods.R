# Vectors whose class has its own `[`.

# Defines a method until the calling test ends.
local_method <- function(name, method, env = parent.frame()) {
  assign(name, method, globalenv())
  withr::defer(rm(list = name, envir = globalenv()), env)
}

# Each takes `x` whole, and gives the same positions from one seed.
takers <- list(
  function(x) sample(x), function(x) sample(x, as.character(length(x))),
  function(x) unbiased_sample(x), function(x) sample_from(x),
  function(x) unbiased_shuffle(x), function(x) sample_by(x),
  function(x) sample_coupled(x, length(x)),
  function(x) sample_keyed(x, seq_along(x), seed = 1),
  function(x) legacy_sample(x, version = "4.2.0")
)

test_that("base R's classes are taken as `[` takes them", {
  local_generator()
  for (x in list(
    ts(1:9 / 2), table(mtcars$carb), I(letters), dist(1:4), noquote(letters),
    as.roman(1:9), as.hexmode(1:9), xtabs(~carb, mtcars), I(as.list(1:9)),
    as.POSIXlt(.POSIXct(1:20, "UTC")), numeric_version(paste(1:9))
  )) {
    for (take in takers[1:3]) {
      expect_same_stream(take(x), x[take(seq_along(x))])
    }
    # Some packages give a dist two dimensions.
    if (length(dim(x)) < 2L) expect_same_stream(sample_from(x), sample(x))
    w <- seq_along(x)
    expect_same_stream(sample(x, 30, TRUE, w), x[sample(w, 30, TRUE, w)])
  }
})

test_that("a method that inspects its call gets the indices, in every export", {
  skip_if_not_installed("igraph")
  local_generator()
  ring <- igraph::set_edge_attr(igraph::make_ring(10), "at", value = 1)
  ring <- igraph::set_vertex_attr(ring, "at", value = 1)
  for (x in list(igraph::E(ring), igraph::V(ring))) {
    for (take in takers) {
      expect_same_stream(as.integer(take(x)), take(1:10))
      expect_s3_class(take(x), class(x))
    }
  }
})

test_that("so does such a method for rows", {
  local_generator()
  local_method("[.nosy", function(x, i, ...) {
    unclass(x)[eval(substitute(i), baseenv()), , drop = FALSE]
  })
  x <- structure(cbind(1:5, 0L), class = "nosy")
  expect_same_stream(sample_from(x, 3)[, 1L], sample(5, 3))
})

test_that("an error in a method is ours, and the seed is put back", {
  local_generator()
  local_method("[.brittle", function(x, i) stop("no ", "way"))
  x <- structure(1:5, class = "brittle")
  for (take in takers) expect_refusal(take(x), "x", "can't be subset.*no way")
  error <- tryCatch(sample(x, 2), error = identity)
  expect_identical(conditionCall(error), quote(sample(x, 2)))
  rng <- rng_pcg64(1)
  expect_refusal(sample_from(x, 2, rng = rng), "x")
  expect_identical(rng$state, rng_pcg64(1)$state)
})

test_that("a method's own length and odd results are respected", {
  local_generator()
  local_method("length.short", function(x) 3L)
  x <- structure(1:9, class = "short")
  expect_same_stream(sample(x, 20, TRUE), sample(3, 20, TRUE))
  local_method("[.empty", function(x, i) if (is.null(i)) x)
  x <- structure(1:9, class = "empty")
  expect_same_stream(sample(x, 2), x[sample(9, 2)])
  expect_refusal(sample_from(x, 2), "x", "gives 0 items")
})

test_that("a method's warning reaches the caller", {
  local_generator()
  local_method("[.loud", function(x, i) {
    warning("heard")
    .subset(x, i)
  })
  expect_warning(sample(structure(1:5, class = "loud"), 2), "heard")
})
