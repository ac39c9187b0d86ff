# shellcheck shell=sh
# Source this from the package's root, and call `find_rust [target]`. It changes
# PATH so that `cargo` and `rustc` are the first ones that can build the package,
# for the target if one is given. If none can, it says what it tried, and exits.

rust_needed=$(cat Cargo.toml src/rust/Cargo.toml 2>/dev/null |
  sed -n 's/^rust-version = "\(.*\)"/\1/p')

# Prints rustup's folders, which an R that was not started from a shell may not
# have on its PATH. R on Windows sets HOME to the Documents folder, while rustup
# installs under USERPROFILE.
rustup_folders() {
  for cargo_home in "${CARGO_HOME:-}" "${USERPROFILE:+$USERPROFILE/.cargo}" \
    "${HOME:+$HOME/.cargo}"; do
    [ -z "$cargo_home" ] || printf '%s\n' "$cargo_home/bin"
  done
}

# Prints why the Rust on PATH can't build for the target $1, or else nothing.
rust_fault() {
  for tool in cargo rustc; do
    if ! tool_path=$(command -v "$tool"); then
      echo "There is no $tool."
      return
    fi
    # rustup explains its own failures, such as a missing default toolchain.
    if ! answer=$("$tool" --version 2>&1); then
      printf '%s\n' "\"$tool --version\" failed." "$answer"
      return
    fi
    version=$(printf '%s\n' "$answer" | sed -n "s/^$tool \([0-9.]*\).*/\1/p")
    if ! echo "$version $rust_needed" | awk -F '[. ]' '
      { exit !($1 * 1000 + $2 >= $4 * 1000 + $5) }'; then
      echo "$tool ${version:-of an unknown version} is too old."
      [ ! -x "${tool_path%/*}/rustup" ] || echo 'Run "rustup update".'
      return
    fi
  done

  [ -n "$1" ] || return 0
  # rustc names this folder whether or not the target is installed. rustup can't
  # be asked, since not every Rust comes from it.
  libraries=$(rustc --print target-libdir --target "$1" 2>/dev/null |
    tr '\134' / | tr -d '\r')
  for library in "$libraries"/libstd-*.rlib; do
    [ ! -f "$library" ] || return 0
  done
  echo "It lacks the target $1, which this build of R needs."
  echo "With rustup, run \"rustup target add $1\"."
}

# Succeeds if the Rust on PATH will do, and otherwise adds to `rust_faults`.
try_rust() {
  cargo_path=$(command -v cargo) || return 1
  rustc_path=$(command -v rustc) || rustc_path=
  case $rust_tried in *"|$cargo_path|$rustc_path|"*) return 1 ;; esac
  rust_tried="$rust_tried|$cargo_path|$rustc_path|"
  fault=$(rust_fault "$1")
  [ -n "$fault" ] || return 0
  add_rust_fault "$cargo_path" "$fault"
  return 1
}

add_rust_fault() {
  rust_faults="$rust_faults
  $1
$(printf '%s\n' "$2" | sed 's/^/    /')"
}

find_rust() {
  rust_faults='' rust_tried='' given_path=$PATH
  try_rust "${1:-}" && return
  [ -n "$rust_tried" ] || add_rust_fault PATH "None of its folders has cargo."

  folders=$(printf '%s\n' "$PATH" | tr : '\n' && rustup_folders)
  while read -r folder; do
    if [ -x "$folder/cargo" ]; then
      # pwd spells a Windows drive without the colon that would split PATH.
      PATH="$(cd "$folder" >/dev/null && pwd):$given_path"
      try_rust "${1:-}" </dev/null && return
    elif rustup_folders | grep -qxF "$folder"; then
      add_rust_fault "$folder" "There is no cargo."
    fi
  done <<FOLDERS
$(printf '%s\n' "$folders" | awk 'NF && !seen[$0]++')
FOLDERS

  cat >&2 <<MESSAGE
unbiasedsample needs Rust $rust_needed or later, and found none that it can use. It tried:
$rust_faults

Follow any advice above, or install Rust with rustup (https://rustup.rs). Then
install this package again.
MESSAGE
  exit 1
}
