# The `shares` of a split, as a list:
#   labels   the labels
#   weights  their weights, or one number of equal shares, or a table by columns
#   rows     for a table, the row of each group
#   warn     for an array that is no such table, a function that warns of it
read_shares <- function(shares, groups) {
  if (is.data.frame(shares)) {
    return(read_share_frame(shares, groups))
  }
  is_named_row <- is.matrix(shares) && ncol(shares) >= 2L &&
    !is.null(rownames(shares)) && length(groups$keys) == 1L
  if (is.atomic(shares) && (is_named_row || sum(dim(shares) >= 2L) >= 2L)) {
    return(read_share_matrix(shares, groups))
  }
  read_share_vector(shares)
}

read_share_vector <- function(shares) {
  check_first_shares(shares)
  weights <- check_numbers(shares, "shares", 0, .Machine$double.xmax)
  labels <- names(shares)
  if (!any(weights > 0)) {
    abort_argument("shares", "must have a positive share, but it has none")
  }
  # A single number is the number of labels, unless it is a table's only cell.
  is_count <- length(weights) == 1L &&
    (is.null(labels) || (weights != 1 && !is.array(shares)))
  if (is_count) {
    count <- check_share_count(weights)
    return(list(labels = as.character(seq_len(count)), weights = count))
  }
  if (inherits(shares, "integer64")) weights <- shares
  if (length(weights) == 1L) weights <- 1
  if (is.null(labels)) {
    labels <- as.character(seq_along(weights))
  } else {
    check_labels(labels)
  }
  list(labels = as.vector(labels), weights = weights)
}

# Refuses what the first few `shares` show to be wrong, however many there are.
check_first_shares <- function(shares) {
  if (is.object(shares) || !is.atomic(shares) || length(shares) < 2L) {
    return()
  }
  first <- read_numbers(shares[seq_len(min(length(shares), 2048L))], "shares")
  if (is.character(shares) && is.na(first[[1L]])) {
    abort_element("shares", "be a number", shares, hint = shares_hint(shares))
  }
  positive <- first[first > 0]
  if (length(positive) > 1024L && isTRUE(min(positive) < max(positive))) {
    abort_too_many_shares(0)
  }
}

check_share_count <- function(count) {
  if (count != trunc(count)) {
    abort_argument(
      "shares", "must have a share for each label, or be a whole number of ",
      "labels, but it is ", describe(count),
      hint = if (count < 1) {
        paste0(
          "Give both shares, as in c(train = ", format(count), ", test = ",
          format(1 - count), ")."
        )
      }
    )
  }
  check_number(count, "shares", most = .Machine$integer.max)
}

check_labels <- function(labels, noun = "element") {
  unnamed <- match(TRUE, labels %in% c("", NA))
  if (!is.na(unnamed)) {
    abort_argument(
      "shares", "must name all its shares or none, but ", noun, " ",
      describe(unnamed), " has no name"
    )
  }
  again <- anyDuplicated(comparable_text(labels))
  if (again > 0L) {
    abort_argument(
      "shares", "must name each label once, but ",
      describe(labels[[again]]), " is repeated"
    )
  }
}
