# Items that are drawn together.

# The clusters that `cluster` makes, as `find_groups()` gives them, or NULL.
# Their `nested` is the index of the same `groups`, as groups of clusters.
# `other_way` is another way to balance what varies within a cluster.
find_clusters <- function(cluster, n, x, groups, other_way = NULL) {
  clusters <- if (!is.null(cluster)) find_groups(cluster, n, x, "cluster")
  if (is.null(clusters$index)) {
    return(NULL)
  }
  if (!is.null(groups$index)) {
    nested <- .Call(C_nest_clusters, clusters$index, groups$index)
    clusters$nested <- or_raise(nested, mixed_cluster = \(first, other) {
      abort_argument(
        "cluster", "must keep each cluster within one group, but ",
        in_group(clusters, "cluster")(first), " is in ",
        in_group(groups, "group")(first), " and in ",
        in_group(groups, "group")(other),
        hint = paste0(
          "Stratify by what is constant within a cluster", other_way, ". Only ",
          "if ids start afresh in each group, so that these are two clusters, ",
          "give both keys as `cluster`."
        )
      )
    })
  }
  clusters
}

# The fields of a design that tell the routines its units: the clusters, or else
# the `n` items.
unit_fields <- function(n, groups, clusters) {
  list(
    items = n, clusters = clusters$index,
    groups = if (is.null(clusters)) groups$index else clusters$nested
  )
}

abort_mixed_weights <- function(first, other, clusters) {
  abort_argument(
    "prob", "must have one weight for each cluster, but it differs between ",
    "elements ", describe(first), " and ", describe(other), ", in ",
    in_group(clusters, "cluster")(first)
  )
}

warn_misaligned <- function(values, clusters) {
  warn_design(
    "x", "gives each of the ", describe(clusters), " clusters one of ",
    describe(values), " values, but its shuffle does not line up with their ",
    "rows, so a cluster can get several values, or those of another group",
    hint = paste(
      "To shuffle one label for each cluster, write `first <- !duplicated(id)`",
      "and `sample_by(x[first], by[first])[match(id, id[first])]`, with no",
      "`by` if there are no groups."
    )
  )
}

check_number_column <- function(number, frame) {
  if (is.null(number)) {
    return(invisible())
  }
  if (!is.character(number) || length(number) != 1L || number %in% c("", NA)) {
    abort_argument(
      "number", "must be one name for a new column, but it is ",
      describe(number)
    )
  }
  if (is.null(frame)) {
    abort_argument("number", "names a new column, so `x` must be a data frame")
  }
  if (!is.na(find_columns(number, frame))) {
    abort_argument(
      "number", "must name a new column, but `x` already has ",
      describe(as.vector(number))
    )
  }
}

# Adds the column `name`, which tells the draw that each row came by.
add_numbers <- function(frame, name, drawn, clusters) {
  if (is.null(name)) {
    return(frame)
  }
  with_memory_errors({
    numbers <- seq_along(drawn)
    if (!is.null(clusters)) numbers <- rep.int(numbers, clusters$counts[drawn])
    add_column(frame, as.vector(name), numbers)
  })
}

add_column <- function(frame, name, column) {
  if (is_data_table(frame)) {
    return(add_table_column(frame, name, column))
  }
  names <- c(names(frame), name)
  frame[[name]] <- column
  # That step renames columns that share a name.
  if (anyDuplicated(names)) names(frame) <- names
  frame
}
