# Text means the same on every system and in every locale. R's own conversions
# do not, so all text is converted and compared here.

# Text in UTF-8, which may be invalid. Bytes that have no other meaning are
# taken to be UTF-8 already.
as_utf8 <- function(text) {
  # To mark an ALTREP wrapper itself would make a second that shares its data.
  text <- .subset(text, seq_along(text))
  marks <- Encoding(text)
  marks[marks == "unknown"] <- native_reading()
  latin1 <- which(marks == "latin1")
  if (length(latin1) > 0L) {
    text[latin1] <- or_raise(.Call(C_latin1_to_utf8, text[latin1]))
  }
  native <- which(marks == "native")
  if (length(native) > 0L) {
    converted <- iconv(text[native], "", "UTF-8")
    text[native[!is.na(converted)]] <- converted[!is.na(converted)]
  }
  Encoding(text) <- "UTF-8"
  text
}

# How to read text that has no mark. The C locale has no encoding, and there
# iconv() on Windows drops the high bit of each byte.
native_reading <- function() {
  locale <- l10n_info()
  if (locale[["UTF-8"]] || Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")) {
    "UTF-8"
  } else if (any(c(locale$codepage, locale$codeset) %in% c(1252, "CP1252"))) {
    "latin1"
  } else {
    "native"
  }
}

# Strings that are identical just where they are one text. As in match(), one
# that is marked as bytes equals only its like. Compiled code calls this too.
comparable_text <- function(text) {
  text <- as.character(text)
  at <- which(!is_ascii(text))
  if (length(at) > 0L) {
    at <- at[Encoding(text[at]) != "bytes"]
    text[at] <- as_utf8(text[at])
  }
  text
}

match_text <- function(x, table) {
  match(comparable_text(x), comparable_text(table))
}

is_ascii <- function(text) or_raise(.Call(C_is_ascii, text)) == 1L

# One string, in quotes and with escapes. encodeString() fails on some bytes.
quote_text <- function(text) {
  utf8 <- as_utf8(as.vector(text))
  if (validUTF8(utf8)) {
    shown <- if (Encoding(text) == "latin1") utf8 else text
    return(encodeString(shown, quote = "\""))
  }
  bytes <- charToRaw(text)
  shown <- paste0("\"\\x", bytes, "\"")
  is_low <- bytes < 128L
  shown[is_low] <- encodeString(rawToChar(bytes[is_low], TRUE), quote = "\"")
  paste(c("\"", substr(shown, 2L, nchar(shown) - 1L), "\""), collapse = "")
}

# Text that is equal just where doubles are, and for a whole number is all its
# digits. sprintf() on Windows gets those of a large one wrong.
double_digits <- function(x) {
  or_raise(.Call(C_double_digits, as.double(x)))
}
