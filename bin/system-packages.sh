# need_packages NAME…: installs the Debian packages that are absent, or prints the command where it may not.
need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "Make sure that your system has its equivalents of: $* (on macOS: brew install pango)" >&2
    return
  fi
  local absent=() name as_root=()
  for name in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null)" = installed ] || absent+=("$name")
  done
  [ ${#absent[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo -n)
  echo "Installing ${absent[*]}…"
  "${as_root[@]}" apt-get update -qq >/dev/null 2>&1 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${absent[@]}" >/dev/null 2>&1 ||
    echo "These could not be installed. Run: sudo apt-get install ${absent[*]}" >&2
}
