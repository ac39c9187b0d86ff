# The parts of the benchmark that are not a race against a target.

python_peers <- data.frame(
  kind = c("numpy", "pcg64", "pcg64 shuffle", "python", "sha256", "rivest"),
  peer = c("NumPy", "NumPy", "NumPy", "CPython", "cryptorandom", "hashlib"),
  size = c(1e7, 1e7, 1e6, 1e7, 1e7, 1e7),
  target = c(1, 1, 1, 20, 20, 10)
)

# Gives `use` a function that has bench/peers.py time a peer.
with_python_peers <- function(use) {
  # R's library path can make Python load another build's shared library.
  python <- processx::process$new(
    "tools/python.sh", "bench/peers.py",
    stdin = "|", stdout = "|", stderr = "",
    env = c("current", LD_LIBRARY_PATH = "")
  )
  on.exit(python$kill())
  use(function(kind) {
    python$write_input(paste0(kind, "\n"))
    repeat {
      python$poll_io(-1L)
      answer <- python$read_output_lines(1L)
      if (length(answer) > 0L) return(as.double(answer))
      stopifnot(python$is_alive())
    }
  })
}

# Our generators against their Python peers, in turns.
run_python_peers <- function() {
  measure <- function(ask, kind, peer, size, target) {
    make <- paste0("rng_", sub(" .*", "", kind))
    rng <- getExportedValue("unbiasedsample", make)(1)
    shuffles <- endsWith(kind, "shuffle")
    items <- base::sample(1e6)
    draw <- function(calls) {
      if (shuffles) {
        unbiasedsample::unbiased_shuffle(items, rng)
      } else {
        unbiasedsample::unbiased_index(1e6, size, rng)
      }
    }
    times <- replicate(9L, c(seconds(draw, 1L), size * ask(kind)))
    times <- apply(times, 1L, stats::median)
    work <- if (shuffles) "shuffle 1e6" else "1e7 with replacement, n = 1e6"
    data.frame(
      case = paste0(make, "(), ", work), peer = peer, seconds = times[1L],
      ratio = times[2L] / times[1L], target = target
    )
  }
  with_python_peers(function(ask) {
    rows <- do.call(Map, c(measure, list(list(ask)), python_peers))
    do.call(rbind, unname(rows))
  })
}

run_portable <- function(call) {
  callr::r(
    function(call) {
      source("bench/load.R")
      eval(call, globalenv())
    },
    list(call),
    env = c(callr::rcmd_safe_env(), UNBIASEDSAMPLE_PORTABLE = "true")
  )
}

# Base R's time over ours, for shares of `n` on both sides of each change of
# method.
run_sweep <- function() {
  grid <- expand.grid(
    share = c(0, 1e-4, 1 / 140, 1 / 120, 0.1, 0.5, 0.51, 0.99, 1),
    n = c(10, 1e3, 1e5, 1e7, 1e8, 1e12), replace = c(FALSE, TRUE)
  )
  grid$size <- pmax(1, round(grid$share * grid$n))
  grid <- unique(grid[grid$size <= 1e7, c("n", "size", "replace")])
  scope <- new_scope(NULL)
  times <- mapply(function(n, size, replace) {
    calls <- list(
      call("our_int", n, size, replace), call("base_int", n, size, replace)
    )
    race(lapply(calls, as_contender, scope), rounds = 3L, batch = 0.02)
  }, grid$n, grid$size, grid$replace)
  cbind(grid, seconds = times[1L, ], ratio = times[2L, ] / times[1L, ])
}

# The headline case as a first call, after a pause in which a virtual machine's
# host can take idle pages back, and then with no huge pages.
run_pages <- function() {
  case <- unweighted_cases[[1L]]
  calls <- c(ours = case$ours, case$peers)
  contenders <- lapply(calls, as_contender, new_scope(NULL))
  firsts <- replicate(7L, vapply(contenders[c("ours", "dqrng")], function(run) {
    gc()
    Sys.sleep(3)
    seconds(run, 1L)
  }, 0))
  ratios <- firsts["dqrng", ] / firsts["ours", ]
  ends <- c(which.min(ratios), which.max(ratios))
  paused <- data.frame(
    case = paste("the first call after a pause:", c("worst", "best"), "of 7"),
    peer = "dqrng", seconds = firsts["ours", ends], ratio = ratios[ends],
    target = NA
  )
  .Call(load_c("pages")$disable_huge_pages)
  case$label <- "with no huge pages"
  case$targets <- NA
  rbind(run_cases(list(case)), paused)
}

run_interrupts <- function() {
  weights <- quote(w <- runif(3e7))
  frame <- quote(x <- list2DF(rep(list(numeric(2e7)), 9)))
  c(
    interrupt_seconds(quote(sample(1e9, 2e9, TRUE))),
    interrupt_seconds(quote(sample(5e8))),
    interrupt_seconds(quote(sample(1e15, 2e8)), delay = 3),
    interrupt_seconds(quote(sample(1:2e8)), delay = 2.5),
    interrupt_seconds(quote(sample_from(x)), frame, 1),
    interrupt_seconds(quote(sample_by(1:1e7, as.character(1:1e7), 1))),
    interrupt_seconds(quote(keyed_uniform(as.character(1:1e7), 1))),
    interrupt_seconds(quote(sample_coupled(1:1e7, 1e7, prob = 1:1e7))),
    interrupt_seconds(quote(sample(3e7, prob = w)), weights, 1.5),
    interrupt_seconds(quote(sample_by(w, w)), weights),
    interrupt_seconds(quote(sample_many(50, times = 4e7))),
    interrupt_seconds(quote(sample_pps(w, 1e7)), weights),
    interrupt_seconds(
      quote(joint_inclusion_probability(1:8e3, 2e3, method = "sampford"))
    ),
    interrupt_seconds(quote(sample_counts(1:1e3, 1e15, TRUE, times = 1e5))),
    interrupt_seconds(quote(legacy_sample(3e7, prob = w)), weights),
    interrupt_seconds(quote(unbiased_index(1e9, 1e9, rng_sha256(1))))
  )
}
