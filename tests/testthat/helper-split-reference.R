# The streams of docs/streams.md for sizes rounded at random and for splits, in
# exact rationals. `index` is the generator's index(n).

reference_shuffle <- function(x, index) {
  x[reference_sample(length(x), length(x), FALSE, index)]
}

whole_part <- function(x) gmp::numerator(x) %/% gmp::denominator(x)

reference_rounding <- function(targets, index) {
  sizes <- as.double(whole_part(targets))
  open <- reference_shuffle(which(targets > sizes), index)
  if (length(open) > 0L) {
    taken <- open[reference_walk((targets - sizes)[open], index)]
    sizes[taken] <- sizes[taken] + 1
  }
  sizes
}

# The label of each item. `groups` is a list of each group's items.
reference_split <- function(groups, shares, index, along = NULL) {
  labels <- which(shares > 0)
  shares <- gmp::as.bigq(shares[labels])
  shares <- shares / sum(shares)
  order <- reference_shuffle(seq_along(groups), index)
  find <- if (all(shares == shares[1L])) dealt_extras else controlled_extras
  extras <- list()
  extras[order] <- find(lengths(groups)[order], shares, index)
  result <- integer()
  for (g in seq_along(groups)) {
    whole <- as.double(whole_part(shares * length(groups[[g]])))
    list <- c(rep(labels, whole), labels[extras[[g]]])
    if (is.null(along)) {
      result[groups[[g]]] <- reference_shuffle(list, index)
    } else {
      items <- reference_shuffle(groups[[g]], index)
      items <- items[order(along[items], method = "radix")]
      distinct <- reference_shuffle(sort(unique(list)), index)
      result[items] <- reference_halving(distinct, list, index)
    }
  }
  result
}

# The same with a row of `shares` for each group.
reference_parts <- function(groups, shares, index, along = NULL) {
  rows <- apply(shares, 1L, function(row) toString(sprintf("%a", row)))
  result <- integer()
  for (part in split(seq_along(groups), match(rows, rows))) {
    items <- unlist(groups[part])
    labels <- reference_split(groups[part], shares[part[1L], ], index, along)
    result[items] <- labels[items]
  }
  result
}

# The `list` of labels, in the order of the sorted items.
reference_halving <- function(distinct, list, index) {
  if (length(distinct) == 1L) {
    return(list)
  }
  first <- distinct[seq_len(length(distinct) %/% 2L)]
  is_first <- list %in% first
  taken <- reference_chromy(sum(is_first), length(list), index)
  result <- list
  result[taken] <- reference_halving(first, list[is_first], index)
  rest <- setdiff(distinct, first)
  replace(result, !taken, reference_halving(rest, list[!is_first], index))
}

# Which of `n` items are among the `count` that are chosen.
reference_chromy <- function(count, n, index) {
  taken <- logical()
  for (i in seq_len(n) - 1) {
    r <- (i * count) %% n
    is_ahead <- sum(taken) > (i * count) %/% n
    taken[i + 1] <- if (r + count < n) {
      !is_ahead && index(n - r) <= count
    } else {
      !is_ahead || index(r) <= r + count - n
    }
  }
  taken
}

# The exact mean of `x`, rounded to the nearest double.
reference_mean <- function(x) {
  if (!all(is.finite(x))) {
    return(sum(x[!is.finite(x)]))
  }
  exact <- sum(gmp::as.bigq(x)) / length(x)
  # gmp rounds toward zero.
  inner <- as.double(exact)
  step <- 2^max(sum(abs(inner) >= 2^(-1074:1023)) - 1075 - 52, -1074)
  outer <- inner + if (exact < 0) -step else step
  excess <- 2 * abs(exact - inner) - step
  if (excess > 0 || (excess == 0 && (inner / step) %% 2 == 1)) outer else inner
}

dealt_extras <- function(counts, shares, index) {
  extras <- counts %% length(shares)
  size <- min(length(shares), sum(extras))
  cycle <- reference_sample(length(shares), size, FALSE, index)
  takers <- factor(rep(seq_along(counts), extras), seq_along(counts))
  split(rep_len(cycle, sum(extras)), takers)
}

controlled_extras <- function(counts, shares, index) {
  columns <- reference_shuffle(seq_along(shares), index)
  fraction <- function(x) x - whole_part(x)
  rows <- lapply(counts, function(n) fraction(shares[columns] * n))
  cells <- do.call(c, c(rows, list(fraction(-Reduce(`+`, rows)))))
  # The two ends of each cell's link.
  row <- -((seq_along(cells) - 1L) %/% length(shares) + 1L)
  column <- rep_len(seq_along(shares), length(cells))
  open <- integer()
  for (new in which(cells > 0)) {
    cycle <- c(new, find_path(column[new], row[new], open, row, column))
    open <- c(open, new)
    if (length(cycle) > 1L) {
      plus <- cycle[c(TRUE, FALSE)]
      minus <- cycle[c(FALSE, TRUE)]
      up <- min(c(1 - cells[plus], cells[minus]))
      down <- min(c(cells[plus], 1 - cells[minus]))
      move <- if (reference_coins(down / (up + down), index)) up else -down
      cells[plus] <- cells[plus] + move
      cells[minus] <- cells[minus] - move
      open <- open[cells[open] > 0 & cells[open] < 1]
    }
  }
  stopifnot(length(open) == 0L)
  is_one <- cells == 1
  lapply(seq_along(counts), function(g) sort(columns[is_one[row == -g]]))
}

# The `open` cells that lead from one row or column to another, or NULL.
find_path <- function(from, to, open, row, column) {
  for (cell in open[row[open] == from | column[open] == from]) {
    next_end <- row[cell] + column[cell] - from
    rest <- if (next_end != to) {
      find_path(next_end, to, setdiff(open, cell), row, column)
    }
    if (next_end == to || !is.null(rest)) {
      return(c(cell, rest))
    }
  }
}

# The label of each row under `balance = "rows"`, where `piles` is the number
# that each label is due.
reference_piles <- function(cluster, by, piles, index) {
  ids <- match(cluster, unique(cluster))
  rows <- tabulate(ids)
  by_magnitude <- function(x, rows) {
    x <- reference_shuffle(seq_along(x), index)
    x[order(-floor(log2(rows[x])), method = "radix")]
  }
  strata <- reference_groups(by[!duplicated(ids)])
  largest <- vapply(strata, function(own) max(rows[own]), 0)
  totals <- numeric(sum(piles))
  pile <- integer()
  for (own in strata[by_magnitude(strata, largest)]) {
    before <- totals
    for (id in own[by_magnitude(own, rows[own])]) {
      pile[id] <- order(totals - before, totals)[[1L]]
      totals[pile[id]] <- totals[pile[id]] + rows[id]
    }
  }
  reference_split(list(seq_along(totals)), piles, index, totals)[pile[ids]]
}
