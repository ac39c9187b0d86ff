# Giving `cluster` sends a call the long way, where R checks every argument.

any_items <- function(n) {
  frame <- data.frame(
    g = base::sample(3, n, TRUE), f = factor(letters[1:n]), day = .Date(1:n),
    text = as.character(1:n + 0.5), time = .POSIXct(1:n, "UTC")
  )
  attr(frame$g, "label") <- attr(frame, "note") <- "text"
  pick(
    runif(n), stats::setNames(1:n, letters[1:n]), frame$f, as.list(1:n),
    frame, frame[-4L], frame[n:1, ], tibble::as_tibble(frame[1:2]),
    tibble::as_tibble(frame), matrix(1:n), frame[0L]
  )
}

any_key <- function(n) {
  codes <- base::sample(c(1:3, NA), n, TRUE)
  pick(
    NULL, "g", "f", "other", codes, codes / 2, codes > 1, letters[codes],
    factor(codes), factor(codes, exclude = NULL), ordered(codes), 1:(n + 1),
    structure(codes, levels = c("a", "a", "b"), class = "factor"), matrix(codes)
  )
}

outcome <- function(call, arguments) {
  tryCatch(do.call(call, arguments), condition = conditionMessage)
}

test_that("the quick way into sample_by() gives what the long way gives", {
  local_generator()
  for (case in 1:600) {
    n <- pick(1, 2, 9)
    arguments <- c(
      list(any_items(n), any_key(n), replace = pick(FALSE, TRUE)),
      pick(NULL, list(size = pick(1, 2L, 0, 1.5, 0.5, -1, c(a = 1), NULL))),
      pick(NULL, NULL, list(cap = TRUE))
    )
    expect_same_stream(
      outcome(sample_by, arguments),
      outcome(sample_by, c(arguments, list(cluster = NULL)))
    )
  }
})

test_that("the quick way into sample_split() gives what the long way gives", {
  local_generator()
  for (case in 1:400) {
    n <- pick(1, 2, 9)
    shares <- pick(
      1, 3L, 101, 2.5, 0, c(a = 1), c(k = 2), c(a = 1, b = 2), c(0.5, 0, 0.2),
      c(a = 1, a = 1), c(a = 1, 2), c(1, NA), c(0, 0), c(TRUE, TRUE)
    )
    arguments <- list(any_items(n), shares, any_key(n))
    expect_same_stream(
      outcome(sample_split, arguments),
      outcome(sample_split, c(arguments, list(cluster = NULL)))
    )
  }
})
