# Hints for a group that is too small, or that a list of sizes or shares does
# not match. Labels are a list with a text vector for each key.

# For a group that can't give its size. `again` is the argument that would let
# an item be drawn twice.
short_hint <- function(groups, group, noun, again = NULL) {
  stray <- stray_hint(groups, group)
  if (!is.null(stray)) {
    return(stray)
  }
  labels <- unlist(group_labels(groups, group))
  paste0(
    if (length(labels) > 0L && all(is.na(labels))) {
      "If that group's rows are empty, drop them. "
    },
    "With `cap = TRUE`, a ", noun, " gives what it can.",
    if (!is.null(again)) {
      paste0(" With `", again, " = TRUE`, an item can be drawn again.")
    }
  )
}

# The same in `sample_by()`. To cap a `prop` above 1 would hide its cause.
quota_hint <- function(quota, groups, group, size, available) {
  prop <- quota$prop[min(group, length(quota$prop))]
  if (!isTRUE(prop > 1) || available == 0) {
    return(short_hint(groups, group, "group", if (available > 0) "replace"))
  }
  is_percentage <- prop >= 2 && prop <= 100
  paste0(
    "`prop` is a fraction",
    if (is_percentage) paste0(": was ", format(prop / 100), " meant?") else ".",
    " To draw more than a group has, give `replace = TRUE`."
  )
}

# For a group that is likely a fault in the data.
stray_hint <- function(groups, group) {
  if (length(groups$keys) == 0L) {
    return(NULL)
  }
  labels <- all_group_labels(groups)
  own <- lapply(labels, `[`, group)
  trimmed <- lapply(labels, trim_text)
  is_twin <- Reduce(`&`, lapply(trimmed, \(key) key %in% key[group]))
  twin <- setdiff(which(is_twin), group)[1L]
  if (all(vapply(trimmed, `[`, "", group) %in% "")) {
    "That group's name is blank. If its rows are empty, drop them."
  } else if (!is.na(twin)) {
    other <- lapply(labels, `[`, twin)
    paste(
      "It differs from", describe_labels(other), "only in white space.",
      trim_hint(unlist(c(own, other)))
    )
  }
}

all_group_labels <- function(groups) {
  group_labels(groups, seq_along(groups$counts))
}

# For an `entry` of a listing that names no group.
unknown_group_hint <- function(entry, groups) {
  labels <- all_group_labels(groups)
  c(
    labelled_hint(groups$keys, entry), nearest_hint(entry, labels, "data have"),
    first_groups_hint(labels)
  )[1L]
}

# For a `group` that the `listed` labels lack. `otherwise` is advice that suits
# only a group that is no fault in the data.
lacking_group_hint <- function(group, groups, listed, otherwise = NULL) {
  own <- group_labels(groups, group)
  cause <- c(
    labelled_hint(groups$keys, listed), stray_hint(groups, group),
    nearest_hint(own, listed, "list has")
  )
  if (length(cause) > 0L) {
    return(cause[[1L]])
  }
  is_tidy <- identical(comparable_text(unlist(own)), trim_text(unlist(own)))
  c(first_groups_hint(all_group_labels(groups)), if (is_tidy) otherwise)
}

labelled_hint <- function(keys, listed) {
  uses_labels <- function(key, names) {
    is_labelled(key) &&
      any(!is.na(match_text(names, names(attr(key, "labels")))))
  }
  if (any(unlist(Map(uses_labels, keys, listed)))) {
    paste(
      "The column is labelled, and is matched by its codes. To match by its",
      "labels, convert it with haven::as_factor()."
    )
  }
}

first_groups_hint <- function(labels) {
  count <- length(labels[[1L]])
  shown <- vapply(seq_len(min(count, 4L)), function(group) {
    describe_labels(lapply(labels, `[`, group))
  }, "")
  if (count > 0L) {
    paste0("The data have ", toString(shown), if (count > 4L) " and more", ".")
  }
}

# Shows the first of `others` that is nearly the `own` labels. `owner` says who
# has it.
nearest_hint <- function(own, others, owner) {
  is_near <- Map(function(own, others) {
    own <- fold_text(own)
    others <- fold_text(others)
    is_recomposed <- has_loose_accent(own) != has_loose_accent(others) &
      mask_accents(others) == mask_accents(own)
    others %in% own | is_recomposed
  }, own, others)
  place <- match(TRUE, Reduce(`&`, is_near))
  if (!is.na(place)) {
    paste0(
      "The ", owner, " ", describe_labels(lapply(others, `[`, place)),
      ", which differs only in spaces, case or encoding."
    )
  }
}

# Text in lower case and without spaces. Latin-1 that was read as UTF-8 is
# mended, and so is the reverse.
fold_text <- function(text) {
  text <- as_utf8(as.character(text))
  is_latin1 <- !validUTF8(text)
  text[is_latin1] <- iconv(text[is_latin1], "latin1", "UTF-8")
  bytes <- iconv(text, "UTF-8", "latin1")
  is_misread <- !is.na(bytes) & validUTF8(bytes)
  text[is_misread] <- `Encoding<-`(bytes, "UTF-8")[is_misread]
  tolower(gsub("[ \u00a0\ufeff]", "", trim_text(text)))
}

# An accent may be stored in its letter, or after it.
combining <- "[\u0300-\u036f]"

has_loose_accent <- function(text) grepl(combining, text, perl = TRUE)

mask_accents <- function(text) {
  gsub(paste0(".", combining, "+|[\u00c0-\u024f]"), "?", text, perl = TRUE)
}
