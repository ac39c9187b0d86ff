# The value of `code`, which draws from `rng`. If it fails, the generator is put
# back, unless other code has drawn from it meanwhile. The user's arguments must
# be evaluated already: they may draw too, and that is not ours to undo.
with_rng_rollback <- function(rng, code) {
  state <- current_state(rng)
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

# `rng` need not have been checked.
current_state <- function(rng) {
  home <- if (is.null(rng)) globalenv() else rng
  name <- if (is.null(rng)) ".Random.seed" else "state"
  if (is.environment(home)) .subset2(home, name)
}

restore_state <- function(rng, state) {
  if (identical(current_state(rng), state)) {
    return()
  }
  if (!is.null(rng)) {
    assign("state", state, envir = rng)
  } else if (!is.null(state)) {
    assign(".Random.seed", state, envir = globalenv())
    .Call(C_reload_seed)
  } else {
    rm(".Random.seed", envir = globalenv())
  }
}
