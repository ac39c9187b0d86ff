# Builds the web manual in the folder given. pkgdown makes pages only of the
# Markdown files at a package's root, so it gets a copy with docs/ moved there.

site <- commandArgs(TRUE)
source <- file.path(tempfile(), "unbiasedsample")
dir.create(source, recursive = TRUE)
parts <- c(
  "DESCRIPTION", "NAMESPACE", "LICENSE", dir(pattern = "[.]md$"), "inst", "man",
  "pkgdown", "vignettes", dir("docs", "[.]md$", full.names = TRUE)
)
stopifnot(file.copy(parts, source, recursive = TRUE))

# Links between the files of the source become links between the pages.
links <- c(
  "\\]\\((docs/)?([a-zA-Z]+)[.]md" = "](\\2.html",
  "\\]\\(NEWS[.]html" = "](news/index.html",
  "\\]\\(([.][.]/)?vignettes/([a-z-]+)[.]Rmd" = "](articles/\\2.html",
  "\\]\\(docs/" = "](",
  "\\]\\(([.][.]/)?inst/include/[a-z.]+" =
    "](reference/unbiasedsample-header.html"
)
for (page in dir(source, "[.]md$", full.names = TRUE)) {
  text <- readLines(page)
  for (pattern in names(links)) text <- gsub(pattern, links[[pattern]], text)
  writeLines(text, page)
}

unlink(site, recursive = TRUE)
options(pkgdown.internet = FALSE, repos = character())
package <- pkgdown::as_pkgdown(source, override = list(destination = site))
pkgdown::init_site(package)
stopifnot(file.copy("docs/speed.png", site))
pkgdown::build_site(
  package,
  new_process = FALSE, install = FALSE, preview = FALSE
)
