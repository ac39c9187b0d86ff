# A seed as text in UTF-8: a string as it was written, and a number as Python
# would print the integer.
seed_text <- function(seed) {
  if (length(seed) != 1L || !(is.character(seed) || is.numeric(seed))) {
    abort_argument(
      "seed", "must be one whole number or one string, but it is ",
      describe(seed)
    )
  }
  text <- if (inherits(seed, "integer64")) {
    integer64_digits(seed)
  } else if (is.na(seed)) {
    NA
  } else if (is.character(seed)) {
    utf8_seed(as.vector(seed))
  } else {
    number_seed(as.double(seed))
  }
  if (is.na(text)) {
    abort_argument("seed", "must not be missing, but it is NA")
  }
  text
}

number_seed <- function(seed) {
  if (!is.finite(seed) || seed != trunc(seed)) {
    abort_element("seed", "be a whole number", seed)
  }
  # 2^53 itself is refused, because 2^53 + 1 is read as it.
  if (abs(seed) >= 2^53) {
    abort_argument(
      "seed", "is too large for a double to hold exactly, so digits may be ",
      "lost already. Quote it, as in \"12345678901234567890\""
    )
  }
  double_digits(seed)
}

utf8_seed <- function(seed) {
  text <- as_utf8(seed)
  if (!validUTF8(text)) {
    abort_argument("seed", "must be valid text, but it is ", describe(seed))
  }
  text
}

# The digits of an integer seed, with no leading zero and no needless sign.
integer_seed <- function(seed) {
  text <- seed_text(seed)
  # Converting them takes time that grows with the square of their number.
  if (nchar(text) > 1e5) {
    abort_argument(
      "seed", "must have at most 100,000 characters, but it has ",
      describe(nchar(text))
    )
  }
  text <- trimws(text)
  if (!grepl("^[-+]?[0-9]+$", text, perl = TRUE)) {
    abort_element("seed", "be an integer in decimal digits", seed)
  }
  digits <- sub("^[-+]?0*(?=.)", "", text, perl = TRUE)
  if (startsWith(text, "-") && digits != "0") paste0("-", digits) else digits
}
