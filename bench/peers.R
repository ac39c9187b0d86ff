# The other R packages that are timed. bench/run.sh installs Debian's, and the
# optional ones are timed if they are on the library path.

peer_packages <- c(
  "dqrng", "data.table", "dplyr", "collapse", "rsample", "sampling", "vegan",
  "scuttle", "openssl", "boot", "permute"
)
optional_peers <- c("sondage", "wrswoR", "ecodive")

# Puts the newest version of each peer first on the library path, and returns
# the versions.
prefer_newest_peers <- function(peers) {
  installed <- utils::installed.packages()
  peers <- intersect(peers, installed[, "Package"])
  library <- tempfile()
  dir.create(library)
  versions <- vapply(peers, function(peer) {
    copies <- installed[installed[, "Package"] == peer, , drop = FALSE]
    newest <- order(package_version(copies[, "Version"]), decreasing = TRUE)[1L]
    file.symlink(file.path(copies[newest, "LibPath"], peer), library)
    copies[newest, "Version"]
  }, "")
  .libPaths(c(library, .libPaths()))
  versions
}

# Whether a call names no peer that is absent. One that it names is loaded, so
# that its first call does not pay for that.
can_time <- function(call) {
  named <- intersect(all.names(call), c(peer_packages, optional_peers))
  all(vapply(named, requireNamespace, NA, quietly = TRUE))
}

rust_version <- function() {
  sub(" \\(.*", "", system2("rustc", "--version", stdout = TRUE))
}

# What a run was made with.
describe_software <- function() {
  peers <- c(peer_packages, optional_peers)
  list(
    system = utils::osVersion, rust = rust_version(),
    versions = c(R = format(getRversion()), prefer_newest_peers(peers))
  )
}
