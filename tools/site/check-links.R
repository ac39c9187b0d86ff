# Fails if a page in the folder given links to a file or an anchor of the site
# that does not exist.

site <- commandArgs(TRUE)
pages <- dir(site, "[.]html$", recursive = TRUE, full.names = TRUE)
stopifnot(length(pages) > 0L)

attribute_values <- function(page, path) {
  xml2::xml_text(xml2::xml_find_all(xml2::read_html(page), path))
}

is_broken <- function(link, page) {
  path <- utils::URLdecode(sub("[?#].*", "", link))
  target <- if (nzchar(path)) file.path(dirname(page), path) else page
  anchor <- sub("^[^#]*#?", "", link)
  !file.exists(target) ||
    (nzchar(anchor) && !anchor %in% attribute_values(target, "//@id"))
}

checked <- 0L
broken <- character()
for (page in pages) {
  links <- unique(attribute_values(page, "//@href | //@src"))
  links <- links[!grepl("^([a-z]+:|//)", links)]
  checked <- checked + length(links)
  bad <- Filter(function(link) is_broken(link, page), links)
  broken <- c(broken, sprintf("%s: %s", page, bad))
}
writeLines(broken)
cat(length(pages), "pages,", checked, "links,", length(broken), "broken\n")
quit(status = length(broken) > 0L)
