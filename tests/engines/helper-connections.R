# Connections to the engines of tools/with-engines.sh. R's duckdb comes in one
# version only, so the others are reached by a small DBI driver over serve.py.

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
  contains = "DBIConnection", slots = c(process = "ANY")
)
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
served_method("dbDisconnect", "served_connection", function(conn, ...) {
  close(conn@process$get_input_connection())
  conn@process$wait(30e3)
  conn@process$kill_tree()
})

# `choice` is a name that tools/with-engines.sh takes. `root` is the checkout.
connect_engine <- function(choice, root) {
  folder <- Sys.getenv("ENGINE_FOLDER")
  switch(choice,
    postgresql = DBI::dbConnect(
      RPostgreSQL::PostgreSQL(),
      host = folder, port = 5432L, user = "postgres", dbname = "postgres"
    ),
    duckdb = ,
    "duckdb-dbplyr-2.6" = DBI::dbConnect(duckdb::duckdb(config = list(
      autoinstall_known_extensions = "false", temp_directory = folder
    ))),
    spark = connect_spark(folder),
    connect_python(choice, folder, root)
  )
}

connect_spark <- function(folder) {
  settings <- list(
    sparklyr.connect.enablehivesupport = FALSE,
    # A session that has just ended still holds the default port.
    sparklyr.gateway.port = 20000L + Sys.getpid() %% 10000L,
    "sparklyr.shell.driver-memory" = "3g",
    spark.driver.bindAddress = "127.0.0.1",
    spark.driver.host = "127.0.0.1",
    spark.local.dir = folder,
    spark.sql.shuffle.partitions = 4L,
    spark.sql.warehouse.dir = file.path(folder, "warehouse"),
    spark.ui.enabled = "false"
  )
  withr::with_dir(folder, sparklyr::spark_connect(
    "local[2]",
    config = utils::modifyList(sparklyr::spark_config(), settings)
  ))
}

connect_python <- function(choice, folder, root) {
  script <- file.path(root, "tests", "engines", "serve.py")
  process <- callr::process$new(
    file.path(root, "tools", "python.sh"),
    c("--with", choice, normalizePath(script), folder),
    stdin = "|", stdout = "|", stderr = file.path(folder, "log"),
    # R's library path can make Python load another build's shared library.
    env = c("current", LD_LIBRARY_PATH = ""), cleanup_tree = TRUE
  )
  # With the real driver's class, it is sent the SQL that that would be.
  served_class("duckdb_connection", contains = "served_connection")
  methods::new("duckdb_connection", process = process)
}
