local_child_library()
client_library <- withr::local_tempdir(.local_envir = teardown_env())
file.copy(test_path("clients", "package"), client_library, recursive = TRUE)
callr::rcmd(
  "INSTALL",
  c("--library=.", "package"),
  wd = client_library,
  fail_on_status = TRUE
)
client_package <- "headerclient"
loadNamespace(client_package, lib.loc = client_library)
client <- function(name, ...) .Call(name, ..., PACKAGE = client_package)

test_that("the header gives the R functions' draws, amid the caller's own", {
  for (kind in all_kinds) {
    local_generator(kind)
    for (n in c(1, 6.5, 2^31 + 1, 2^53)) {
      expect_same_stream(
        client("client_index", n),
        c(runif(1), unbiased_index(n) - 1, runif(1))
      )
    }
    calls <- list(
      list(10, 0, FALSE, NULL),
      list(10, 10, FALSE, NULL),
      list(1e12, 5, TRUE, NULL),
      list(3000, 3000, FALSE, NULL),
      list(1e6, 999, TRUE, NULL),
      list(8, 1, TRUE, 1:8 / 3),
      list(3, 999, TRUE, c(1, 0, 2)),
      list(40, 30, FALSE, 0.5^(1:40)),
      list(3, 50, TRUE, c(1, 0, 2)),
      list(70, 70, FALSE, 0.5^(1:70))
    )
    for (call in calls) {
      expect_same_stream(
        do.call(client, c("client_sample", call)),
        list(runif(1), do.call(sample.int, call) - 1, runif(1))
      )
    }
  }
})

test_that("bad arguments give the documented failure, and draw nothing", {
  local_generator()
  for (n in c(0, 0.5, -1, NA, Inf, 2^54)) {
    expect_same_stream(client("client_index", n), c(runif(1), -1, runif(1)))
  }
  fails <- function(status, ...) {
    expect_same_stream(
      client("client_sample", ...),
      list(runif(1), status, runif(1))
    )
  }
  fails(1L, NaN, 1, TRUE, NULL)
  fails(1L, 5, -1, TRUE, NULL)
  fails(1L, 5, 6, FALSE, NULL)
  fails(1L, 0, 1, TRUE, NULL)
  fails(1L, 2^31, 1, TRUE, 1)
  fails(2L, 2, 1, TRUE, c(1, -1))
  fails(2L, 2, 2, FALSE, c(1, 0))
  expect_identical(client("client_without_buffer"), 1L)
})

test_that("the header loads the package, and needs no seed", {
  result <- in_child(
    {
      unloadNamespace("unbiasedsample")
      loadNamespace(package, lib.loc = library)
      before <- c(isNamespaceLoaded("unbiasedsample"), exists(".Random.seed"))
      index <- .Call("client_index", 10, PACKAGE = package)[2L]
      c(before, index %in% 0:9, isNamespaceLoaded("unbiasedsample"))
    },
    package = client_package,
    library = client_library
  )
  expect_identical(result, c(FALSE, FALSE, TRUE, TRUE))
})

test_that("Rcpp code can replace the biased Rcpp::sample()", {
  skip_if_not_installed("Rcpp")
  draws <- callr::r(
    function(file) {
      compiled <- new.env()
      Rcpp::sourceCpp(file, env = compiled)
      set.seed(1)
      list(
        compiled$fair_indices(1.7e9, 1000),
        compiled$rcpp_sample(1.7e9, 1000)
      )
    },
    list(normalizePath(test_path("clients", "rcpp.cpp")))
  )
  expect_equal(
    draws[[1L]],
    withr::with_seed(1, unbiased_index(1.7e9, 1000)),
    tolerance = 0
  )
  expect_gt(bias_test(draws[[1L]], 1.7e9)$p.value, 0.05)
  expect_lt(bias_test(draws[[2L]], 1.7e9)$p.value, 1e-4)
})
