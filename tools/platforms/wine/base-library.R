# Gives R for Windows its base packages, from those of the machine's R, which is
# of the same version. One that has code for Windows alone gets its source.
home <- commandArgs(TRUE)
base <- rownames(utils::installed.packages(.Library, priority = "base"))

for (package in setdiff(base, "tcltk")) {
  to <- file.path(home, "library", package)
  from <- file.path(.Library, package)
  dir.create(to, showWarnings = FALSE)
  parts <- setdiff(dir(from), "libs")
  file.copy(file.path(from, parts), to, overwrite = FALSE, recursive = TRUE)

  meta <- file.path(to, "Meta", "package.rds")
  description <- readRDS(meta)
  description$Built$OStype <- "windows"
  description$Built$Platform <- sub(
    ".+", "x86_64-w64-mingw32", description$Built$Platform
  )
  saveRDS(description, meta)

  source <- file.path(home, "src", "library", package)
  if (dir.exists(file.path(source, "R", "windows"))) {
    files <- tools::list_files_with_type(
      file.path(source, "R"), "code",
      OS_subdirs = "windows"
    )
    code <- file.path(to, "R", package)
    unlink(c(paste0(code, c("", ".rdb", ".rdx")), sub(
      "package.rds", "nsInfo.rds", meta
    )))
    file.create(code)
    file.append(code, files)
    if (package != "base") file.copy(file.path(source, "NAMESPACE"), to, TRUE)
  }
}
