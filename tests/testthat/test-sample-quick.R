# A flag that is given as text sends a call the long way, where R converts every
# argument. So do shares of a class.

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
  for (case in 1:1500) {
    n <- pick(1, 2, 9)
    amount <- pick(1, 2L, 0, 1.5, 0.5, -1, c(a = 1), NULL)
    arguments <- c(
      list(any_items(n), any_key(n), cluster = pick(NULL, any_key(n))),
      pick(
        NULL, list(size = amount), list(prop = amount), list(total = amount)
      ),
      pick(NULL, NULL, list(cap = TRUE), list(round = pick("up", "random"))),
      pick(NULL, list(prob = base::sample(0:2, n, TRUE)))
    )
    replace <- pick(FALSE, TRUE)
    expect_same_stream(
      outcome(sample_by, c(arguments, replace = replace)),
      outcome(sample_by, c(arguments, replace = format(replace)))
    )
  }
})

test_that("the quick way into a survey gives what the long way gives", {
  local_generator()
  for (case in 1:300) {
    n <- pick(1, 2, 9)
    survey <- pick(sample_pps, inclusion_probability)
    arguments <- c(
      list(base::sample(0:3, n, TRUE), pick(0, 1, 2L, 1.5, -1), any_key(n)),
      pick(NULL, list(round = pick("up", "random"))),
      pick(NULL, list(repeats = TRUE))
    )
    cap <- pick(FALSE, TRUE)
    expect_same_stream(
      outcome(survey, c(arguments, cap = cap)),
      outcome(survey, c(arguments, cap = format(cap)))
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
    arguments <- list(
      x = any_items(n), by = any_key(n), cluster = pick(NULL, any_key(n)),
      along = pick(NULL, any_key(n))
    )
    expect_same_stream(
      outcome(sample_split, c(arguments, list(shares = shares))),
      outcome(sample_split, c(arguments, list(shares = I(shares))))
    )
  }
})
