# What is known of the Matrix package's classes, as tables of counts.

# Whether `x` is of the Matrix package, which is then loaded.
is_from_matrix <- function(x) {
  if (typeof(x) != "S4") {
    return(FALSE)
  }
  package <- attr(class(x), "package")
  if (identical(package, "Matrix") && !has_package("Matrix")) {
    abort_argument("x", "needs the Matrix package, which is not installed")
  }
  methods::is(x, "Matrix")
}

# Matrix's own code trusts its slots, and so may crash on damaged ones.
check_matrix <- function(x) {
  fault <- tryCatch(methods::validObject(x), error = identity)
  if (inherits(fault, "error")) {
    reason <- sub("[.]$", "", conditionMessage(fault))
    abort_argument("x", "is damaged: ", reason)
  }
}

# The `cells` and `rebuild()` of counts-tables.R, and for a sparse matrix, which
# is compressed along `margin`, its `starts` and `kinds`.
read_matrix_package <- function(x, margin) {
  as <- function(x, class) with_memory_errors(methods::as(x, class))
  is_general <- methods::is(x, "dMatrix") && methods::is(x, "generalMatrix")
  general <- if (is_general) x else as(as(x, "dMatrix"), "generalMatrix")
  with_slots <- function(x, slots) {
    slots$factors <- list()
    for (name in names(slots)) methods::slot(x, name, FALSE) <- slots[[name]]
    x
  }
  if (!methods::is(x, "sparseMatrix")) {
    rebuild <- function(drawn) with_slots(general, list(x = drawn))
    return(list(cells = general@x, rebuild = rebuild))
  }
  layouts <- c(j = "RsparseMatrix", i = "CsparseMatrix", "TsparseMatrix")
  is_own <- is_general & vapply(layouts, methods::is, NA, object = x)
  laid_out <- function(x, layout) {
    if (methods::is(x, layout)) x else as(x, layout)
  }
  compressed <- laid_out(general, layouts[[margin]])
  kinds <- names(layouts)[[margin]]
  rebuild <- function(drawn) {
    names(drawn) <- c("p", kinds, "x")
    drawn <- with_slots(compressed, drawn)
    if (!any(is_own)) {
      return(laid_out(drawn, layouts[["i"]]))
    }
    # Going back into `x` keeps a class that extends Matrix's.
    drawn <- attributes(laid_out(drawn, layouts[is_own][[1L]]))
    drawn <- drawn[names(drawn) %in% c("i", "j", "p", "x")]
    if (is.null(drawn$p) && margin == 1L) {
      # Triplets come by columns, whichever way they were drawn.
      drawn <- lapply(drawn, `[`, order(drawn$j))
    }
    with_slots(x, drawn)
  }
  list(
    cells = compressed@x, starts = compressed@p,
    kinds = methods::slot(compressed, kinds), rebuild = rebuild
  )
}
