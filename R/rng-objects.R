#' Reproduce samples from NumPy, Python or an election audit
#'
#' @description
#' Makes a random number generator that gives the same samples as one in other
#' software. Pass it as the `rng` argument of [sample_from()],
#' [unbiased_sample()] or another sampler. For example,
#' `sample_from(data, 5, rng = rng_numpy(1))` draws the rows that pandas draws
#' with `random_state=1`.
#'
#' The draws match over any sequence of calls. Indices count from 1, as R's do.
#'
#' @section What each one matches:
#' * `rng_pcg64(seed)` is `numpy.random.default_rng(seed)`, with
#'   `integers(n, size=size)`, `integers(bounds)`, `choice(n, size)`,
#'   `choice(n, size, replace=False)` and `permutation(n)`. NumPy chooses its
#'   method by `size`, so a larger sample without replacement does not extend a
#'   smaller one. NumPy may change these methods, and this package will not.
#'   They were checked against NumPy 2.4.6.
#' * `rng_numpy(seed)` is `numpy.random.RandomState(seed)`, with
#'   `randint(0, n, size)`, `choice(n, size, replace=False)` and
#'   `permutation(n)`. Its method without replacement shuffles the whole
#'   population, so time and memory follow `n`, and a population that does not
#'   fit is refused.
#' * `rng_python(seed)` is CPython 3.11's `random.Random(seed)` for an integer
#'   seed, with `randrange(n)`, `sample(range(n), size)` and `shuffle(x)`.
#'   CPython too chooses its method by `size`.
#' * `rng_sha256(seed)` is cryptorandom's `SHA256(seed)`, with
#'   `randint(1, n + 1, size)` and `sample_by_index(n, size)`.
#' * `rng_rivest(seed)` is Rivest's SHA-256 sampler, which Colorado's election
#'   audits use. A draw is `1 + (the digest of "seed,count") mod n`, where the
#'   count starts at 1 and carries on from call to call. Without replacement,
#'   a value that the same call has drawn is skipped. Nothing is rejected, so
#'   the chances are equal only to within one part in 2^200.
#'
#' With `prob`, the generator feeds this package's exact samplers. Python's
#' weighted draws are inexact, and are **not** matched.
#'
#' @section Reusing and saving a generator:
#' A generator advances as it is used, unless the call fails, and never touches
#' `.Random.seed`. Assigning it to a second name does not copy it. [saveRDS()]
#' and sending it to a worker do, and each copy then **repeats the same draws**.
#' A damaged generator gives an error.
#'
#' @param seed A whole number or a string. `100000`, `1e5`, `100000L` and
#'   `"100000"` are one seed. Quote a number from 2^53 up, because a double
#'   can't hold its digits.
#'
#'   `rng_numpy()` takes an integer from 0 to 2^32 - 1, `rng_pcg64()` any from
#'   0 up, and `rng_python()` any integer, written in at most 100,000
#'   characters. `rng_sha256()` and `rng_rivest()` take any text, and hash it as
#'   written, in UTF-8, with its leading zeros and spaces.
#' @return
#' An object of class `unbiasedsample_rng`.
#' @seealso
#' `vignette("python", package = "unbiasedsample")`.
#' @examples
#' # numpy.random.default_rng(42).integers(1, 7, size=8)
#' unbiased_index(6, 8, rng_pcg64(42))
#'
#' # pandas: df.sample(2, random_state=1)
#' sample_from(mtcars, 2, rng = rng_numpy(1))
#'
#' # A sample that anyone can redo from a public seed.
#' unbiased_sample(250000, 5, rng = rng_rivest("12345678901234567890"))
#' @export
rng_numpy <- function(seed) {
  if (missing(seed)) abort_missing("seed")
  digits <- integer_seed(seed)
  if (startsWith(digits, "-") || nchar(digits) > 10L ||
    as.double(digits) >= 2^32) {
    abort_element("seed", "be from 0 to 2^32 - 1 for NumPy", seed)
  }
  new_rng("numpy", digits)
}

#' @rdname rng_numpy
#' @export
rng_python <- function(seed) {
  if (missing(seed)) abort_missing("seed")
  new_rng("python", integer_seed(seed))
}

#' @rdname rng_numpy
#' @export
rng_sha256 <- function(seed) {
  if (missing(seed)) abort_missing("seed")
  new_rng("sha256", seed_text(seed))
}

#' @rdname rng_numpy
#' @export
rng_pcg64 <- function(seed) {
  if (missing(seed)) abort_missing("seed")
  digits <- integer_seed(seed)
  if (startsWith(digits, "-")) {
    abort_element("seed", "not be negative for NumPy", seed)
  }
  new_rng("pcg64", digits)
}

#' @rdname rng_numpy
#' @export
rng_rivest <- function(seed) {
  if (missing(seed)) abort_missing("seed")
  new_rng("rivest", seed_text(seed))
}

new_rng <- function(kind, seed) {
  state <- or_raise(.Call(C_seed_generator, kind, seed))
  fields <- list(version = 1L, kind = kind, seed = seed, state = state)
  structure(list2env(fields, parent = emptyenv()), class = "unbiasedsample_rng")
}

# The compiled code checks the other fields, and puts the new state among them.
check_rng <- function(rng, argument = "rng") {
  if (is.null(rng)) {
    return(invisible())
  }
  if (!inherits(rng, "unbiasedsample_rng")) {
    abort_argument(
      argument, "must be NULL or a generator such as rng_sha256(seed), ",
      "but it is ", describe(rng),
      hint = rng_hint(rng)
    )
  }
  check_format(if (is.environment(rng)) .subset2(rng, "version"), argument)
}

#' @export
print.unbiasedsample_rng <- function(x, ...) {
  check_rng(x, "x")
  check_stored(.Call(C_check_generator, x), "x")
  peers <- c(
    numpy = "NumPy's RandomState",
    python = "CPython's random.Random",
    sha256 = "cryptorandom's SHA256",
    pcg64 = "NumPy's default_rng",
    rivest = "Rivest's sampler"
  )
  cat(
    "<generator: ", x$kind, ", as ", peers[x$kind], ">\n",
    "seed: ", encodeString(x$seed, quote = "\""), "\n",
    sep = ""
  )
  invisible(x)
}
