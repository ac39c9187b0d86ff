# A plain version of keyed samples. The engines' tests share it.

hex_text <- function(hex) {
  text <- vapply(regmatches(hex, gregexpr("..", hex)), function(pairs) {
    rawToChar(as.raw(strtoi(pairs, 16L)))
  }, "")
  Encoding(text) <- "UTF-8"
  text
}

digest_uniform <- function(digest) {
  (as.double(paste0("0x", substr(digest, 1L, 13L))) + 0.5) / 2^52
}

# What Python's hashlib gave: a data frame for each seed and kind of id.
read_digests <- function(path) {
  known <- utils::read.delim(path, colClasses = "character")
  cases <- paste(known$seed, known$kind)
  known$seed <- hex_text(known$seed)
  known$id <- hex_text(known$id)
  known$uniform <- digest_uniform(known$digest)
  unname(split(known, match(cases, cases)))
}

# The kept rows, from each row's digest or uniform, and its group's size.
reference_keyed <- function(digests, sizes, groups = rep(1L, length(digests))) {
  rows <- order(digests, method = "radix")
  is_kept <- function(row) {
    rivals <- rows[groups[rows] %in% groups[row]]
    match(digests[row], unique(digests[rivals])) <= sizes[row]
  }
  sizes <- rep_len(sizes, length(digests))
  rows[vapply(rows, is_kept, NA)]
}
