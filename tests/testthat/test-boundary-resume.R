skip_on_cran()
skip_on_os("windows")
let_children_hear_interrupts()

# What `call` gives in a new process: undisturbed, and in each of several tries
# when `handler` runs in mid-call and resumes it. `interrupt()` wraps its last
# argument, so R nearly always acts on the signal at the first poll.
resumed <- function(setup, call, handler) {
  client <- load_client("generator.c")[["path"]]
  in_child(
    {
      dyn.load(client)
      outcome <- function(interrupt, first = NULL) {
        suppressWarnings(eval(setup))
        eval(first)
        value <- tryCatch(
          withCallingHandlers(eval(call), interrupt = function(condition) {
            eval(handler)
            invokeRestart("resume")
          }),
          unbiasedsample_interrupt_error = function(error) "given up"
        )
        list(value, globalenv()$.Random.seed, get0("rng")$state)
      }
      signal <- function(value) {
        tools::pskill(Sys.getpid(), tools::SIGINT)
        value
      }
      list(
        calm = outcome(identity),
        handler_first = outcome(identity, handler),
        handler_alone = local({
          suppressWarnings(eval(setup))
          eval(handler)
          list("given up", globalenv()$.Random.seed, get0("rng")$state)
        }),
        tries = replicate(4L, outcome(signal), simplify = FALSE)
      )
    },
    setup = setup, call = call, handler = handler, client = client
  )
}

expect_given_up <- function(outcomes) {
  is_like <- function(model) vapply(outcomes$tries, identical, NA, model)
  given_up <- is_like(outcomes$handler_alone)
  testthat::expect_true(any(given_up))
  testthat::expect_true(all(given_up | is_like(outcomes$handler_first)))
}

long_sample <- quote(sample(1e14, 2e5, TRUE, interrupt(NULL)))

for (kind in all_kinds) {
  setup <- bquote(set.seed(1, .(kind)))

  test_that(paste("a handler that draws ends the call under", kind), {
    expect_given_up(resumed(setup, long_sample, quote(runif(3))))
  })

  test_that(paste("a handler that keeps the seed can resume under", kind), {
    handler <- quote(withr::with_seed(5, runif(3)))
    outcomes <- resumed(setup, long_sample, handler)
    expect_true(all(vapply(outcomes$tries, identical, NA, outcomes$calm)))
  })
}

test_that("the old samplers and weighted ones give up too", {
  for (call in alist(
    legacy_sample(1e9, 2e5, TRUE, interrupt(NULL)),
    sample(3, 2e5, TRUE, interrupt(1:3))
  )) {
    expect_given_up(resumed(quote(set.seed(1)), call, quote(runif(3))))
  }
})

test_that("a generator object is watched, and R's generator is then free", {
  setup <- quote({
    set.seed(1)
    rng <- rng_numpy(1)
  })
  call <- quote(unbiased_index(1e14, 2e5, interrupt(rng)))
  expect_given_up(resumed(setup, call, quote(unbiased_index(9, 3, rng))))
  outcomes <- resumed(setup, call, quote(runif(3)))
  for (try in outcomes$tries) {
    expect_true(identical(try, outcomes$handler_first))
  }
})

test_that("a handler may free the columns that a call is reading", {
  skip_if_not_installed("data.table")
  outcomes <- in_child(
    # Freed columns then leave the process, so that to read one is a crash.
    env = c(MALLOC_MMAP_THRESHOLD_ = "65536"),
    {
      outcome <- function(call, interrupt) {
        id <- 1:6e4
        table <- data.table::data.table(g = id %% 7, h = id %% 11, id, k = -id)
        free <- function(condition) {
          data.table::set(table, j = c("g", "h"), value = NULL)
          gc()
          invokeRestart("resume")
        }
        set.seed(1)
        tryCatch(
          withCallingHandlers(eval(call), interrupt = free),
          unbiasedsample_error = conditionMessage
        )
      }
      signal <- function(value) {
        tools::pskill(Sys.getpid(), tools::SIGINT)
        value
      }
      calls <- alist(
        sample_by(table, c("g", "h"), 1, rng = interrupt(NULL))$id,
        sample_by(table, cluster = c("g", "h"), rng = interrupt(NULL))$id,
        sample_split(table, 2, c("k", "g", "h"), along = interrupt("id")),
        sample_split(table, 2, c("g", "h"), along = interrupt("h")),
        sample_from(table, 6e4, rng = interrupt(NULL))$id
      )
      lapply(calls, function(call) {
        tries <- replicate(3L, list(suppressWarnings(outcome(call, signal))))
        calm <- suppressWarnings(outcome(call, identity))
        Filter(function(try) !identical(try, calm), tries)
      })
    }
  )
  for (other in unlist(outcomes, recursive = FALSE)) {
    expect_match(other, "changed the columns|there is no column")
  }
  expect_length(outcomes[[1L]], 0L)
})

test_that("a handler that moves columns never has them mislabelled", {
  skip_if_not_installed("data.table")
  outcome <- in_child({
    table <- data.table::setDT(lapply(1:30, rep, 9))
    names <- c(names(table))
    move <- function(condition) {
      data.table::setcolorder(table, 30:1)
      invokeRestart("resume")
    }
    at <- function() {
      tools::pskill(Sys.getpid(), tools::SIGINT)
      rep(1L, 2e4)
    }
    tryCatch(
      withCallingHandlers(
        unlist(unbiasedsample:::take_rows(table, at())[1L, ])[names],
        interrupt = move
      ),
      unbiasedsample_error = conditionMessage
    )
  })
  if (is.character(outcome)) {
    expect_match(outcome, "changed the columns")
  } else {
    expect_identical(unname(outcome), 1:30)
  }
})
