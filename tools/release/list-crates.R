# Prints the licence and authors of each crate in a folder of vendored crates. A
# crate that is published without the text of its MIT licence is given one.

# The strings of a field in the [package] table of a published Cargo.toml.
field <- function(manifest, name) {
  pattern <- paste0("(?m)^", name, " = (\\[[^]]*\\]|\".*\")")
  value <- regmatches(manifest, regexpr(pattern, manifest, perl = TRUE))
  gsub("\"", "", unlist(regmatches(value, gregexpr("\"[^\"]*\"", value))))
}

writeLines(c(
  "The Rust crates in src/rust/vendor.tar.gz are the work of these authors.",
  "Each is under the licence that is named here."
))
for (crate in list.dirs(commandArgs(TRUE), recursive = FALSE)) {
  lines <- readLines(file.path(crate, "Cargo.toml"), encoding = "UTF-8")
  manifest <- paste(lines, collapse = "\n")
  licence <- field(manifest, "license")
  stopifnot(length(licence) == 1L)
  authors <- field(manifest, "authors")
  if (length(authors) == 0L) {
    authors <- paste("the contributors to", field(manifest, "repository"))
  }
  if (length(dir(crate, "^(LICEN[CS]E|COPYING)", ignore.case = TRUE)) == 0L) {
    stopifnot(grepl("MIT", licence))
    ours <- readLines("LICENSE.md")
    terms <- ours[grep("^Permission", ours):length(ours)]
    writeLines(
      c(paste("Copyright (c)", toString(authors)), "", terms),
      file.path(crate, "LICENSE-MIT"),
      useBytes = TRUE
    )
  }
  writeLines(useBytes = TRUE, c(
    "", basename(crate), paste("  Licence:", licence),
    paste("  Authors:", toString(authors))
  ))
}
