# Items that are drawn together.

# The clusters that `cluster` makes, as `find_groups()` gives them, or NULL.
# They also have:
#   firsts  the first item of each
#   groups  the same `groups`, as groups of clusters
find_clusters <- function(cluster, n, frame, groups) {
  if (is.null(cluster)) {
    return(NULL)
  }
  clusters <- find_groups(cluster, n, frame, "cluster")
  if (is.null(clusters$index)) {
    return(NULL)
  }
  firsts <- first_rows(clusters)
  units <- list(
    counts = length(firsts), keys = groups$keys, rows = firsts,
    unit = "clusters"
  )
  if (!is.null(groups$index)) {
    of_clusters <- share_value(clusters, firsts, groups$index[[1L]], \(rows) {
      abort_argument(
        "cluster", "must keep each cluster within one group, but ",
        in_group(clusters, "cluster")(rows[1L]), " is in ",
        in_group(groups, "group")(rows[1L]), " and in ",
        in_group(groups, "group")(rows[2L]),
        hint = "If ids start afresh in each group, give both keys as `cluster`."
      )
    })
    units$counts <- tabulate(of_clusters + 1L, length(groups$counts))
    units$index <- list(of_clusters, units$counts)
  }
  c(clusters, list(firsts = firsts, groups = units))
}

# The one weight of each cluster.
cluster_weights <- function(prob, clusters, groups) {
  if (is.null(prob)) {
    return(NULL)
  }
  # This refuses a bad weight by its item.
  count_available(groups, prob, "group")
  share_value(clusters, clusters$firsts, prob, function(rows) {
    abort_argument(
      "prob", "must have one weight for each cluster, but it differs between ",
      "elements ", describe(rows[1L]), " and ", describe(rows[2L]), ", in ",
      in_group(clusters, "cluster")(rows[1L])
    )
  })
}

# The value that each cluster's items share. If two differ, `refuse` is called
# on their places.
share_value <- function(clusters, firsts, values, refuse) {
  shared <- .subset(values, firsts)
  if (inherits(values, "integer64")) oldClass(shared) <- "integer64"
  stray <- or_raise(.Call(C_first_stray, clusters$index, values, shared))
  if (stray > 0L) refuse(c(firsts[clusters$index[[1L]][stray] + 1L], stray))
  shared
}

cluster_rows <- function(clusters, drawn) {
  or_raise(.Call(C_cluster_rows, clusters$index, drawn))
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
  guarding_memory({
    numbers <- seq_along(drawn)
    if (!is.null(clusters)) numbers <- rep.int(numbers, clusters$counts[drawn])
    add_column(frame, as.vector(name), numbers)
  })
}
