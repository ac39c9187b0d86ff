# R code can run whenever compiled code calls R. Each test has a process of its
# own, since a failure here is a crash.
skip_on_os("windows")
let_children_hear_interrupts()

test_that("a sampler and the header's pointers outlive the unloaded package", {
  skip_if_not_installed("pkgload")
  client <- load_client("released.c")[["path"]]
  results <- in_child(
    {
      kept <- weighted_sampler(c(0, 1))
      dropped <- weighted_sampler(1:10)
      pkgload::unload("unbiasedsample")
      rm(dropped)
      gc()
      from_c <- function() {
        set.seed(1)
        .Call(dyn.load(client)$call_as_released)
      }
      list(unbiasedsample::draw_from(kept), from_c())
    },
    client = client
  )
  local_generator()
  expect_identical(
    results, list(2L, .Call(load_client("released.c")$call_as_released))
  )
})

test_that("a handler may make an ALTREP vector move its elements", {
  skip_on_cran()
  outcomes <- in_child(
    {
      routines <- dyn.load(client)
      wrapper <- function() structure(list(plain + 0)[[1L]], note = 1)
      restless <- function() .Call(routines$new_restless, list(plain, list))
      plain <- runif(3e5)
      outcome <- function(make, move, draw) {
        w <- make()
        signal <- function(value) {
          tools::pskill(Sys.getpid(), tools::SIGINT)
          value
        }
        set.seed(1)
        withCallingHandlers(draw(w, signal), interrupt = function(condition) {
          move(w)
          gc()
          replicate(4L, numeric(length(plain)))
          invokeRestart("resume")
        })
      }
      lapply(
        list(
          \(w, signal) sample_pps(w, 1e5, NULL, "sampford", signal(NULL)),
          \(w, signal) sample.int(3e5, 1e5, prob = signal(w)),
          \(w, signal) sample_from(w, 3e5, rng = signal(NULL))
        ),
        function(draw) {
          set.seed(1)
          calm <- draw(plain, identity)
          move <- function(w) .Call(routines$move_elements, w)
          tries <- c(
            replicate(2L, list(outcome(wrapper, crossprod, draw))),
            replicate(2L, list(outcome(restless, move, draw)))
          )
          vapply(tries, identical, NA, calm)
        }
      )
    },
    client = load_client("altrep.c")[["path"]]
  )
  expect_true(all(unlist(outcomes)))
})

test_that("an ALTREP method may fail, or sample, at any of its calls", {
  outcomes <- in_child(
    {
      new_restless <- dyn.load(client)$new_restless
      outcome <- function(turn, act, call) {
        w <- .Call(new_restless, list(c(3, 1, 2, 1), function() {
          if ((turn <<- turn - 1L) == 0L) act()
        }))
        set.seed(1)
        before <- .Random.seed
        tryCatch(eval(call), error = function(error) {
          if (identical(.Random.seed, before)) conditionMessage(error)
        })
      }
      calls <- alist(
        sample(4, prob = w), sample_pps(w, 2), unbiased_index(w),
        sample_by(1:4, w, 1)
      )
      lapply(calls, function(call) {
        tries <- function(act) unique(lapply(1:12, outcome, act, call))
        list(
          calm = outcome(0L, NULL, call),
          failing = tries(function() stop("refused")),
          sampling = tries(function() unbiased_index(5, 1, rng_pcg64(1)))
        )
      })
    },
    client = load_client("altrep.c")[["path"]]
  )
  for (outcome in outcomes) {
    expect_identical(outcome$sampling, list(outcome$calm))
    failures <- setdiff(outcome$failing, list(outcome$calm))
    expect_match(unlist(failures), "refused")
    expect_false(any(vapply(failures, is.null, NA)))
  }
})

test_that("a long vector may move at any call of a method, its own or not", {
  outcomes <- in_child(
    {
      routines <- dyn.load(client)
      plain <- 1:300 %% 7 + 1
      outcome <- function(turn, call) {
        move <- function() {
          if ((turn <<- turn - 1L) == 0L) {
            for (x in list(v, w)) .Call(routines$move_elements, x)
          }
        }
        v <- .Call(routines$new_restless, list(plain, move))
        w <- .Call(routines$new_restless, list(plain, move))
        set.seed(1)
        tryCatch(list(eval(call), .Random.seed), error = conditionMessage)
      }
      calls <- alist(
        sample(300, 40, prob = w), sample_by(v, v, 2, prob = w),
        unbiased_rhyper(300, v, w, w), sample_pps(w, 2, v)
      )
      lapply(calls, function(call) {
        set.seed(1)
        calm <- list(eval(call, list(v = plain, w = plain)), .Random.seed)
        list(unique(lapply(1:60, outcome, call)), list(calm))
      })
    },
    client = load_client("altrep.c")[["path"]]
  )
  for (outcome in outcomes) expect_identical(outcome[[1L]], outcome[[2L]])
})

test_that("the seed's binding may move the weights", {
  outcomes <- in_child({
    outcome <- function(kind, size, move) {
      set.seed(1, kind)
      seed <- .Random.seed
      w <- sort(1:300 / 7)
      rm(".Random.seed", envir = globalenv())
      on.exit(rm(".Random.seed", envir = globalenv()))
      makeActiveBinding(env = globalenv(), ".Random.seed", function(value) {
        if (missing(value)) {
          return(seed)
        }
        move(w)
        seed <<- value
      })
      list(sample(300, size, size > 3, w), seed)
    }
    both <- function(...) lapply(c(cumsum, identity), \(f) outcome(..., f))
    list(both("Mersenne-Twister", 3), both("Wichmann-Hill", 2e5))
  })
  for (pair in outcomes) expect_identical(pair[[1L]], pair[[2L]])
})

test_that("an error with no message, from the seed's binding, is an error", {
  messages <- in_child({
    set.seed(1)
    seed <- .Random.seed
    vapply(list(NULL, character(), 1, list()), function(message) {
      rm(".Random.seed", envir = globalenv())
      on.exit(rm(".Random.seed", envir = globalenv()))
      on.exit(set.seed(1), add = TRUE)
      makeActiveBinding(env = globalenv(), ".Random.seed", function(value) {
        if (missing(value)) {
          return(seed)
        }
        class <- c("from_setter", "error", "condition")
        stop(structure(list(message = message), class = class))
      })
      tryCatch(
        sample(5),
        unbiasedsample_error = conditionMessage, from_setter = \(e) "its own"
      )
    }, "")
  })
  # R 4.5 checks a seed without calling the setter, which then fails later.
  ours <- "`.Random.seed` can't be used: an error with no message."
  expect_true(all(messages %in% c(ours, "its own")))
})

test_that("a jump that is held survives other calls before it is resumed", {
  skip_on_cran()
  messages <- in_child({
    package <- asNamespace("unbiasedsample")
    stopped <- function(between) {
      tryCatch(error = conditionMessage, {
        setTimeLimit(elapsed = 0.02, transient = TRUE)
        failure <- .Call(package$C_sample_int, 1e15, 2e7, FALSE, NULL, NULL)
        between()
        package$or_raise(failure)
      })
    }
    # This is what a finalizer could do at that point.
    c(stopped(function() sample(5)), stopped(function() c(stopped(gc), gc())))
  })
  expect_match(messages, "time limit")
})

test_that("a full protection stack is R's own error, and the next call works", {
  outcomes <- in_child(
    {
      at_depth <- dyn.load(client)$call_at_depth
      outcome <- function(depth, draw) {
        tryCatch(.Call(at_depth, draw, depth), error = function(error) NULL)
      }
      compiler::enableJIT(0L)
      most <- 0L
      for (step in 2L^(20:0)) {
        if (!is.null(outcome(most + step, list))) most <- most + step
      }
      draw <- function() {
        length(c(unbiased_index(9), sample_pps(1:9, 2), sample(9, 1)))
      }
      draw()
      unique(lapply(most - 0:150, outcome, draw))
    },
    client = load_client("altrep.c")[["path"]]
  )
  expect_identical(outcomes, list(NULL, 4L))
})

test_that("a generator that is stuck is an error, and is left alone", {
  local_generator()
  dead <- replace(current_seed(), -1L, c(624L, 1L, integer(623)))
  local_generator("Marsaglia-Multicarry")
  # The first word is 0x9068ffff, which that generator maps to itself.
  fixed <- replace(current_seed(), 2L, -1872166913L)
  for (seed in list(dead, fixed)) {
    for (call in alist(
      sample(10, 3), sample_pps(1:10, 3), sample(10, 3, prob = 1:10),
      sample_by(1:10, rep(1:2, 5)), legacy_sample(2e7, 3, version = "4.2.0")
    )) {
      put_seed(seed)
      # The old sampler reads the other half of that generator's state too.
      if (identical(seed, fixed) && call[[1L]] == "legacy_sample") next
      expect_error(eval(call), "is stuck", class = "unbiasedsample_error")
      expect_identical(current_seed(), seed)
    }
  }
  put_seed(dead)
  expect_same_stream(
    legacy_sample(10, 3, version = "4.2.0"), base::sample(10, 3)
  )
})
