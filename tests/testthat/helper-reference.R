# The streams of docs/streams.md, a draw at a time, fed by runif().

reference_chunk <- function(kind) {
  repeat {
    u <- stats::runif(1L)
    if (kind != "L'Ecuyer-CMRG") {
      return(floor(u * 2^chunk_width(kind)))
    }
    z <- round(u * 4294967088) - 1
    if (z < 15 * 2^28) {
      return(z %% 2^28)
    }
  }
}

chunk_width <- function(kind) {
  switch(kind, "Mersenne-Twister" = 32, "L'Ecuyer-CMRG" = 28, 16)
}

bit_length <- function(x) sum(x >= 2^(0:53))

reference_index <- function(n, kind = RNGkind()[1L]) {
  width <- chunk_width(kind)
  repeat {
    candidate <- 0
    wanted <- bit_length(n - 1)
    while (wanted > 0) {
      taken <- min(wanted, width)
      leading <- reference_chunk(kind) %/% 2^(width - taken)
      candidate <- candidate * 2^taken + leading
      wanted <- wanted - taken
    }
    if (candidate < n) {
      return(candidate + 1)
    }
  }
}

reference_sample <- function(n, size, replace, index = reference_index) {
  drawn <- numeric()
  while (length(drawn) < if (replace) size else min(size, n %/% 2)) {
    value <- index(n)
    if (replace || !value %in% drawn) drawn <- c(drawn, value)
  }
  rest <- if (length(drawn) < size) setdiff(seq_len(n), drawn)
  for (i in seq_len(size - length(drawn))) {
    j <- i - 1 + index(length(rest) - i + 1)
    rest[c(i, j)] <- rest[c(j, i)]
    drawn <- c(drawn, rest[i])
  }
  if (n <= .Machine$integer.max) as.integer(drawn) else drawn
}

# index(n) on R's generator, or on a generator object.
index_of <- function(rng) {
  if (is.null(rng)) reference_index else function(n) unbiased_index(n, 1, rng)
}
