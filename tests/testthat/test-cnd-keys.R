# Strata and ids as files deliver them.

as_each <- function(text) list(text, factor(text), I(text))

test_that("blank ids get the warning that missing ones get", {
  local_generator()
  for (blank in c("", " ", "\t ", "\u00a0")) {
    text <- c(paste0("p", 1:20), rep(blank, 30))
    codes <- match(text, text)
    for (id in as_each(text)) {
      expect_design_warning(
        sample_split(1:50, 5, cluster = id), "cluster", "missing.* 30 items",
        sample_split(1:50, 5, cluster = codes)
      )
      expect_design_warning(
        sample_by(1:50, size = 2, cluster = id), "cluster", "missing.* 30 items"
      )
      expect_design_warning(
        sample_keyed(1:50, id, 5, seed = 1), "id", "missing.* 30 items"
      )
      expect_silent(sample_split(1:21, 5, cluster = id[1:21]))
      expect_silent(sample_keyed(1:21, id[1:21], 5, seed = 1))
    }
  }
})

test_that("a stratum of empty rows gets a warning", {
  local_generator()
  lines <- c("site,id,y", paste0(c("N", "S"), ",p", 1:8, ",1"), ",,", ",,")
  for (d in list(
    read.csv(text = lines), read.csv(text = lines, stringsAsFactors = TRUE),
    read.csv(text = lines, na.strings = "")
  )) {
    expect_design_warning(sample_by(d, "site", 1), "by", "2 rows that hold no")
    expect_design_warning(sample_split(d, 2, d$site), "by", "nothing else")
    expect_design_warning(sample_keyed(d, 1:10, 1, "site", seed = 1), "by", "2")
    expect_design_warning(sample_by(d["y"], d$site, 1), "by", "nothing else")
    expect_silent(sample_by(d[1:8, ], "site", 1))
    expect_silent(sample_by(d[1L], "site", 1))
    sizes <- data.frame(site = unique(d$site), n = c(1, 1, 0))
    expect_silent(sample_by(d, "site", sizes))
    d$y[10L] <- 7
    expect_silent(sample_by(d, "site", 1))
  }
})

test_that("keys that differ only in white space get a warning with the pair", {
  local_generator()
  latin1 <- iconv("N\u00a0", "UTF-8", "latin1")
  for (other in c("N ", " N", "N\t", "N\u00a0", "\u3000N", latin1)) {
    text <- rep(c("N", other, "S"), each = 4)
    is_special <- !other %in% c("N ", " N", "N\t")
    pattern <- paste0("both .* and .*trimws\\(", if (is_special) "[.]{3}")
    for (key in as_each(text)) {
      calls <- alist(
        by = sample_by(1:12, key, 1), by = sample_split(1:12, 2, key),
        by = sample_many(12, times = 2, by = key),
        by = sample_pps(1:12, 1, key),
        by = inclusion_probability(1:12, 1, key),
        by = joint_inclusion_probability(1:12, 2, key, "sampford"),
        by = sample_keyed(1:12, 1:12, 1, key, seed = 1),
        by = sample_by(1:12, list(1:12 %% 2, key), 1),
        cluster = sample_split(1:12, 2, cluster = key),
        cluster = sample_by(1:12, size = 1, cluster = key),
        id = sample_keyed(1:12, key, 1, seed = 1)
      )
      for (i in seq_along(calls)) {
        arguments <- list(calls[[i]], names(calls)[i], pattern)
        do.call(expect_design_warning, arguments)
      }
    }
  }
})

test_that("the advice for a no-break space removes it", {
  key <- c("N", "N\u00a0")
  hint <- tryCatch(sample_by(1:2, key, 1), warning = conditionMessage)
  code <- sub(".*(trimws\\()[.]{3}(.*\\))[.]$", "\\1key\\2", hint)
  expect_identical(eval(str2lang(code)), c("N", "N"))
  skip_if_not(l10n_info()[["UTF-8"]], "these bytes are valid here")
  expect_warning(sample_by(1:2, c("N", "N\xa0"), 1), "its own encoding")
})

test_that("case, uniform padding, accents and unused levels get no warning", {
  local_generator()
  for (text in list(
    c("n", "N"), c("N ", "S "), c("voil\u00e0", "voil\u00c3"), c("a b", "ab"),
    c("caf\xe9", "caf\xe8 ")
  )) {
    expect_silent(sample_by(1:8, rep(text, 4), 1))
    expect_silent(sample_split(1:8, 2, cluster = rep(text, 4)))
  }
  expect_silent(sample_split(1:4, 2, cluster = c("a", "b", "", " ")))
  numbered <- structure(c(1L, 2L, NA, 1L), levels = 1:2, class = "factor")
  expect_silent(sample_by(1:4, numbered, 1))
  expect_silent(sample_by(1:4, factor(rep("N", 4), c("N", "N ", "")), 1))
})

test_that("ids that a double can't hold get a warning", {
  skip_if_not_installed("bit64")
  local_generator()
  text <- paste0("1234567890123456", rep(1:8, 2))
  id <- as.double(text)
  expect_design_warning(sample_split(id, 2, cluster = id), "cluster", "as text")
  expect_design_warning(sample_by(id, cluster = -id), "cluster", "as text")
  for (id in list(text, bit64::as.integer64(text), 2^53 - 1:16, c(1:15, Inf))) {
    expect_silent(sample_split(1:16, 2, cluster = id))
  }
  expect_silent(sample_by(1:4, c(1e20, 1e20, 1e21, 1e21), 1))
})
