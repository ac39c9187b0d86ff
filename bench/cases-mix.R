# The small calls that people make. The shapes and their shares are from 89,919
# calls at 518 places, recorded while the help examples of 50 packages ran. Each
# has its shape's median `n` and `size`.

mix_setup <- quote({
  abc <- c("a", "b", "c")
  ab <- abc[1:2]
  x106 <- runif(106)
  x32 <- runif(32)
  x10 <- runif(10)
  named <- stats::setNames(x10, letters[1:10])
  w2 <- c(0.3, 0.7)
  w4 <- runif(4)
  w50 <- runif(50)
  counts <- table(mtcars$carb)
  shares <- prop.table(counts)
  series <- ts(x32)
  as_is <- I(x32)
  distances <- dist(1:9)
  k <- rpois(1000, 100)
})

# `call` is as base R's would be written.
base_case <- function(call, target = 1) {
  by <- function(names) do.call(substitute, list(call, lapply(names, as.name)))
  bench_case(
    paste0("`", deparse1(call), "`"),
    by(c(sample = "our_sample", sample.int = "our_int")),
    list(base = by(c(sample = "base_sample", sample.int = "base_int"))), target
  )
}

# Each is named for its percentage of the places.
mix_calls <- alist(
  "37.5" = sample(abc, 100, TRUE), "12" = sample(x106, 25),
  "10.3" = sample(x32), "9.2" = sample(17), "8.4" = sample(150, 17),
  "6.1" = sample(16, 100, TRUE), "4.7" = sample(ab, 100, TRUE, w2),
  "4.6" = sample(x10, 1), "2.2" = sample(5, 1), "0.8" = sample(named),
  "0.6" = sample(32, 8, prob = x32), "0.4" = sample(4, 1, prob = w4)
)

mix_label <- "the mix of real calls"

# The last row is for the mix: base R's mean time over ours, weighted by places.
run_mix <- function() {
  results <- run_cases(lapply(unname(mix_calls), base_case, NA), mix_setup)
  mean <- function(x) stats::weighted.mean(x, as.double(names(mix_calls)))
  seconds <- mean(results$seconds)
  ratio <- mean(results$seconds * results$ratio) / seconds
  rbind(results, list(mix_label, "base", seconds, ratio, NA))
}

lagging_cases <- c(
  lapply(target = 2, FUN = base_case, alist(
    sample(names(counts), 10, TRUE, counts), sample(6, 10, TRUE, shares)
  )),
  lapply(FUN = base_case, alist(
    sample(series, 5), sample(counts, 3), sample(as_is, 5), sample(distances, 5)
  )),
  lapply(target = 1.5, FUN = base_case, alist(
    sample(50, prob = w50), sample(50, 32, prob = w50)
  )),
  list(
    base_case(quote(sample(0:1, 100, TRUE, c(0.3, 0.7))), 2.2),
    call_case(unbiased_rbinom(k, k, 1e-5), rbinom(k, k, 1e-5), 3),
    call_case(unbiased_rbinom(1000, k, 1e-5), rbinom(1000, k, 1e-5), 3)
  )
)

# The common classes of each argument.
class_values <- list(
  x = alist(
    logical = x10 > 0.5, range = 1:10, complex = x10 + 1i, list = as.list(x10),
    factor = factor(1:10), Date = .Date(1:10), POSIXct = .POSIXct(1:10),
    difftime = .difftime(1:10, "days"), matrix = matrix(1:10, 2),
    array = tapply(x10, 1:10, sum), deferred = as.character(1:10),
    noquote = noquote(letters), integer64 = bit64::as.integer64(1:10),
    labelled = haven::labelled(1:10, c(a = 1L)), zoo = zoo::zoo(x10),
    POSIXlt = as.POSIXlt(.POSIXct(1:10)),
    numeric_version = numeric_version(paste(1:9)),
    "AsIs list" = I(as.list(x10)), expression = expression(a, b, c),
    data.frame = mtcars, tibble = tibble::as_tibble(mtcars),
    data.table = data.table::as.data.table(mtcars)
  ),
  size = alist(
    integer = 3L, named = c(a = 3), table = table(c(1, 1, 1)), text = "3",
    matrix = matrix(3), AsIs = I(3), difftime = .difftime(3, "days")
  ),
  replace = alist(number = 1, text = "TRUE"),
  prob = alist(
    integer = 1:10, logical = rep(TRUE, 10), named = named, AsIs = I(x10),
    matrix = matrix(x10), array = tapply(x10, 1:10, sum), ts = ts(x10),
    xtabs = xtabs(x10 ~ letters[1:10]), difftime = .difftime(x10, "days"),
    "named column" = as.matrix(named), list = as.list(x10),
    "data frame" = as.data.frame(t(x10)),
    labelled = haven::labelled(x10, c(a = 1))
  )
)

# For each function, our call and base R's, with `value` as one argument.
class_cases <- function(argument, class) {
  given <- list(x = as.name("x10"), size = 3, replace = TRUE, prob = NULL)
  given[[argument]] <- quote(value)
  by <- function(name, x = given$x) {
    as.call(c(as.name(name), x, unname(given)[-1L]))
  }
  case <- function(name, ours, base) {
    label <- paste0("`", name, "()`, `", argument, "` is ", class)
    list(bench_case(label, ours, list(base = base), 1))
  }
  from <- by("base_sample")
  tables <- c("matrix", "data.frame", "tibble", "data.table")
  if (argument == "x" && class %in% tables) {
    from <- bquote(value[.(by("base_int", quote(nrow(value)))), , drop = FALSE])
  }
  c(
    case("sample", by("our_sample"), by("base_sample")),
    case("sample_from", by("sample_from"), from),
    if (argument != "x") {
      case("sample.int", by("our_int", 10), by("base_int", 10))
    }
  )
}

run_classes <- function() {
  run <- function(argument, class) {
    setup <- bquote({
      .(mix_setup)
      value <- .(class_values[[argument]][[class]])
    })
    cases <- class_cases(argument, class)
    suppressWarnings(run_cases(cases, setup, rounds = 3L, batch = 0.01))
  }
  arguments <- rep(names(class_values), lengths(class_values))
  classes <- unlist(lapply(class_values, names), use.names = FALSE)
  do.call(rbind, unname(Map(run, arguments, classes)))
}
