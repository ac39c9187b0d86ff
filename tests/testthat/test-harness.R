test_that("a child process runs the code under test", {
  fingerprint <- quote({
    package <- asNamespace("unbiasedsample")
    names <- grep("^[a-z]", ls(package), value = TRUE)
    functions <- Filter(is.function, mget(names, package))
    compiled <- getNamespaceInfo(package, "DLLs")[[1L]][["path"]]
    list(lapply(functions, deparse), unname(tools::md5sum(compiled)))
  })
  theirs <- in_child(eval(fingerprint), fingerprint = fingerprint)
  ours <- eval(fingerprint)
  # load_all() may add the tests' helpers to the namespace.
  expect_gt(length(theirs[[1L]]), 100L)
  expect_identical(theirs, list(ours[[1L]][names(theirs[[1L]])], ours[[2L]]))
})

test_that("the gate has every suggested package, so none causes a skip", {
  skip_if_not(
    Sys.getenv("UNBIASEDSAMPLE_REQUIRE_SUGGESTS") == "true",
    "only the gate needs them all"
  )
  absent <- in_child({
    listed <- utils::packageDescription("unbiasedsample")$Suggests
    packages <- trimws(sub("[(].*", "", strsplit(listed, ",")[[1L]]))
    Filter(function(name) !requireNamespace(name, quietly = TRUE), packages)
  })
  expect_identical(absent, character())
})
