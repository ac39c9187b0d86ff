# shellcheck shell=sh
# Source this to add rustup's folder to PATH, which an R that was not started
# from a shell may lack. R on Windows sets HOME to the Documents folder, while
# rustup installs under USERPROFILE.

for cargo_home in "${CARGO_HOME:-}" "${USERPROFILE:+$USERPROFILE/.cargo}" \
  "${HOME:+$HOME/.cargo}"; do
  if [ -n "$cargo_home" ] && [ -d "$cargo_home/bin" ]; then
    # pwd spells a Windows drive without the colon that would split PATH.
    PATH="$PATH:$(cd "$cargo_home/bin" >/dev/null && pwd)"
  fi
done
