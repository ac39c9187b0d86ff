# The check on Windows runs these too, so they need no package but testthat.

marked <- function(text, encoding) `Encoding<-`(text, encoding)
unmarked <- function(...) rawToChar(as.raw(c(...)))

accented <- "caf\u00e9"
as_bytes <- unmarked(0x63, 0x61, 0x66, 0xc3, 0xa9)
as_latin1 <- unmarked(0x63, 0x61, 0x66, 0xe9)

# What an id or a seed gives, wherever it can stand.
readings <- function(text) {
  list(
    keyed_uniform(text, 1), keyed_uniform(1, text),
    keyed_uniform(structure(1L, levels = text, class = "factor"), 1),
    rng_sha256(text)$state, rng_rivest(text)$state, keyed_sql("duckdb", text, 1)
  )
}

# Calls `check` with the forms of `accented`, in each kind of locale that this
# system has. The last form is native.
in_each_locale <- function(check) {
  before <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", before))
  locales <- list(
    utf8 = c("C.UTF-8", "en_US.UTF-8", "English_United States.utf8"),
    windows = c("en_US.CP1252", "English_United States.1252"), c = "C"
  )
  can_set <- function(name) {
    nzchar(suppressWarnings(Sys.setlocale("LC_CTYPE", name)))
  }
  for (kind in names(locales)) {
    is_set <- !is.null(Find(can_set, locales[[kind]]))
    stopifnot(is_set || .Platform$OS.type != "windows")
    native <- if (kind == "windows") as_latin1 else as_bytes
    if (is_set) check(c(accented, marked(as_latin1, "latin1"), native), kind)
  }
}

test_that("an id or a seed is one text in every encoding and locale", {
  # This is from Python's hashlib.
  expect_identical(keyed_uniform(accented, 1), (2610226881383290 + 0.5) / 2^52)
  expected <- readings(accented)
  in_each_locale(function(forms, kind) {
    for (form in c(forms, marked(as_bytes, "bytes"))) {
      expect_identical(readings(form), expected, info = kind)
    }
    expect_identical(sample_keyed(1:3, forms, 1, seed = 1), 1:3)
  })
})

test_that("Latin-1 is Windows-1252, whose undefined bytes are code points", {
  # These are from Python's codec, for the bytes 80 to 9F.
  points <- c(
    0x20ac, 0x81, 0x201a, 0x192, 0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,
    0x2030, 0x160, 0x2039, 0x152, 0x8d, 0x17d, 0x8f, 0x90, 0x2018, 0x2019,
    0x201c, 0x201d, 0x2022, 0x2013, 0x2014, 0x2dc, 0x2122, 0x161, 0x203a,
    0x153, 0x9d, 0x17e, 0x178,
    0xa0:0xff
  )
  in_each_locale(function(forms, kind) {
    bytes <- vapply(0x80:0xff, unmarked, "")
    expected <- keyed_uniform(intToUtf8(points, TRUE), 1)
    expect_identical(keyed_uniform(marked(bytes, "latin1"), 1), expected)
    if (kind == "windows") expect_identical(keyed_uniform(bytes, 1), expected)
    expect_identical(readings(marked(bytes[2L], "latin1")), readings("\u0081"))
  })
})

test_that("bytes that are no text are refused, and shown", {
  in_each_locale(function(forms, kind) {
    marks <- c("UTF-8", "bytes", if (kind != "windows") "unknown")
    for (bytes in list(0xff, c(0xc1, 0x81), c(0x22, 0xed, 0xa0, 0x80))) {
      shown <- sprintf("valid text.*\\\\x%x\"", bytes[length(bytes)])
      for (text in marked(rep(unmarked(bytes), length(marks)), marks)) {
        expect_refusal(keyed_uniform(text, 1), "id", shown)
        expect_refusal(keyed_uniform(1, text), "seed", shown)
        expect_refusal(rng_rivest(text), "seed", shown)
        expect_refusal(sample_pps(1:3, 1, method = text), "method")
      }
    }
  })
})

test_that("only ASCII is read as a number", {
  in_each_locale(function(forms, kind) {
    for (three in c(unmarked(0xb3), "\u00b3", "\uff13")) {
      expect_refusal(sample(9, three), "size")
      expect_refusal(sample(2, prob = c("1", three)), "prob")
    }
  })
})

test_that("keys, columns and the names of sizes are compared as text", {
  in_each_locale(function(forms, kind) {
    # Each pair is what some system's conversion would make equal.
    undefined <- marked(unmarked(0x81), "latin1")
    others <- c("cafC)", "caf<c3><a9>", "<81>", undefined)
    key <- c(forms, others)
    coded <- structure(seq_along(key), levels = key, class = "factor")
    for (by in list(key, coded)) {
      expect_identical(sample_by(seq_along(key), by, 1)[-1L], 4:7)
    }
    for (name in forms) {
      sizes <- stats::setNames(c(0, 1, 0, 0, 1), c(name, others))
      expect_identical(sample_by(seq_along(key), key, sizes), c(4L, 7L))
      frame <- stats::setNames(data.frame(1, 1:2), c("cafC)", forms[3L]))
      expect_identical(nrow(sample_by(frame, name, 1)), 2L)
      counts <- matrix(9L, 2L, 1L, dimnames = list(c("cafC)", forms[3L]), NULL))
      sizes <- stats::setNames(1:2, c(name, "cafC)"))
      expect_identical(c(sample_counts(counts, sizes, margin = 1)), 2:1)
      shares <- stats::setNames(1:2, c(name, forms[3L]))
      expect_refusal(sample_split(1:4, shares), "shares", "repeated")
    }
  })
})

test_that("a large whole number is all its digits", {
  sizes <- c("1180591620717411565568" = 2, "1180591620717411303424" = 0)
  expect_identical(
    sort(sample_by(1:4, 2^70 + c(0, 0, 2^18, 2^18), sizes)), 3:4
  )
  expect_identical(rng_python(2^53 - 1)$seed, "9007199254740991")
  expect_match(keyed_sql("duckdb", "id", 1), "/ 9007199254740992\\)$")
})
