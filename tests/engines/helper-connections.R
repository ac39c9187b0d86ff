# Connections to the engines of tools/with-engines.sh. Those to DuckDB and Spark
# are of a small DBI driver over serve.py. They have the classes of the real
# drivers, so the package and dbplyr send the SQL that they would send to those.

served_class <- function(name, ...) {
  methods::setClass(name, ..., where = globalenv())
}

served_method <- function(generic, signature, definition) {
  generic <- getExportedValue("DBI", generic)
  methods::setMethod(generic, signature, definition, where = globalenv())
}

loadNamespace("DBI")
served_class(
  "served_connection",
  contains = "DBIConnection", slots = c(process = "ANY", quote = "character")
)
served_class("duckdb_connection", contains = "served_connection")
served_class("spark_connection", contains = "served_connection")
served_class("served_result", contains = "DBIResult", slots = c(rows = "ANY"))

registerS3method(
  "dbplyr_edition", "served_connection", function(con) 2L,
  asNamespace("dbplyr")
)

# The rows of a query, with every column as text.
ask_process <- function(process, query) {
  json <- jsonlite::toJSON(as.character(query), auto_unbox = TRUE)
  unsent <- charToRaw(paste0(json, "\n"))
  while (length(unsent) > 0L) unsent <- process$write_input(unsent)
  line <- NULL
  while (length(line) == 0L) {
    if (!process$is_incomplete_output()) {
      log <- readLines(process$get_error_file())
      stop(paste(c("The engine has stopped.", log), collapse = "\n"))
    }
    process$poll_io(-1L)
    line <- process$read_output_lines(1L)
  }
  answer <- jsonlite::fromJSON(line, simplifyVector = FALSE)
  if (!is.null(answer$error)) stop(answer$error, call. = FALSE)
  as_text <- function(value) if (is.null(value)) NA_character_ else value
  columns <- lapply(answer$columns, vapply, as_text, "")
  list2DF(stats::setNames(columns, unlist(answer$names)))
}

served_method(
  "dbSendQuery", c("served_connection", "character"),
  function(conn, statement, ...) {
    methods::new("served_result", rows = ask_process(conn@process, statement))
  }
)
served_method("dbFetch", "served_result", function(res, n, ...) res@rows)
served_method("dbHasCompleted", "served_result", function(res, ...) TRUE)
served_method("dbGetRowsAffected", "served_result", function(res, ...) NA_real_)
served_method("dbClearResult", "served_result", function(res, ...) TRUE)
served_method(
  "dbQuoteIdentifier", c("served_connection", "character"),
  function(conn, x, ...) {
    if (methods::is(x, "SQL")) {
      return(x)
    }
    doubled <- gsub(conn@quote, strrep(conn@quote, 2L), x, fixed = TRUE)
    DBI::SQL(paste0(conn@quote, doubled, conn@quote, recycle0 = TRUE), names(x))
  }
)
served_method("dbDisconnect", "served_connection", function(conn, ...) {
  close(conn@process$get_input_connection())
  conn@process$wait(30e3)
  conn@process$kill_tree()
})

connect_engine <- function(engine, root) {
  folder <- Sys.getenv("ENGINES_FOLDER")
  if (!nzchar(folder)) stop("Run this through tools/with-engines.sh.")
  if (engine == "postgresql") {
    return(DBI::dbConnect(
      RPostgreSQL::PostgreSQL(),
      host = folder, port = 5432L, user = "postgres", dbname = "postgres"
    ))
  }
  own <- tempfile(engine, folder)
  dir.create(own)
  script <- file.path(root, "tests", "engines", "serve.py")
  process <- callr::process$new(
    file.path(root, "tools", "python.sh"),
    c("--with", "engine", normalizePath(script), engine, own),
    stdin = "|", stdout = "|", stderr = file.path(own, "log"),
    # R's library path can make Python load another build's shared library.
    env = c("current", LD_LIBRARY_PATH = ""), cleanup_tree = TRUE
  )
  methods::new(
    paste0(engine, "_connection"),
    process = process, quote = if (engine == "spark") "`" else "\""
  )
}
