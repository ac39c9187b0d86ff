# A call that has drawn may still fail. These put its generator back.

current_state <- function(rng) {
  if (is.null(rng)) {
    .GlobalEnv$.Random.seed
  } else if (is.environment(rng)) {
    .subset2(rng, "state")
  }
}

restore_state <- function(rng, state) {
  if (!is.null(rng)) {
    assign("state", state, envir = rng)
  } else if (!is.null(state)) {
    assign(".Random.seed", state, envir = globalenv())
    .Call(C_reload_seed)
  } else if (exists(".Random.seed", globalenv(), inherits = FALSE)) {
    rm(".Random.seed", envir = globalenv())
  }
}

# The value of `code`. If it fails, the generator goes back to `state`, unless
# other code has drawn from it meanwhile.
undoing <- function(rng, state, code) {
  force(state)
  is_kept <- FALSE
  on.exit(if (!is_kept) restore_state(rng, state))
  value <- withCallingHandlers(
    code,
    unbiasedsample_interrupt_error = function(error) is_kept <<- TRUE
  )
  raise_if_failed(.Call(C_check_interrupt))
  is_kept <- TRUE
  value
}
