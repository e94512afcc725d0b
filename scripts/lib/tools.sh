# Sourced by the scripts, with $root set to the project's directory. All progress goes to stderr.

# Installs the locked packages unless they are there already. $1 is "all", or "build" for only what the binary needs.
install_packages() {
  # An npm install of gh-prr has no lock file, and npm has fetched the dependencies itself.
  [ -f "$root/package-lock.json" ] || return 0
  stamp=$root/node_modules/.installed
  lock=$(cksum <"$root/package-lock.json")
  have=$(cat "$stamp" 2>/dev/null || true)
  if [ "$have" = "all $lock" ] || [ "$have" = "$1 $lock" ]; then return 0; fi
  if ! command -v npm >/dev/null; then
    echo "gh prr: building needs Node and npm on the PATH. Install them, or use a release binary." >&2
    exit 1
  fi
  echo "gh prr: installing packages" >&2
  case "$1 $have" in all* | *" all "*) dev=--include=dev ;; *) dev=--omit=dev ;; esac
  (cd "$root" && npm ci "$dev" --ignore-scripts --no-audit --no-fund --loglevel=error </dev/null >&2)
  if [ "$dev" = --include=dev ]; then echo "all $lock"; else echo "build $lock"; fi >"$stamp"
}

# Sets $bun to the pinned Bun. Its install script may not have run, and npm may have put it in a parent directory.
find_bun() {
  directory=$root
  while [ -n "$directory" ]; do
    for bun in "$directory"/node_modules/@oven/bun-*/bin/bun* "$directory/node_modules/bun/bin/bun.exe"; do
      if [ -x "$bun" ] && "$bun" --version >/dev/null 2>&1; then return 0; fi
    done
    case $directory in */*) directory=${directory%/*} ;; *) directory= ;; esac
  done
  echo "gh prr: npm did not install a Bun that runs here. Delete $root/node_modules and try again." >&2
  exit 1
}

# Runs Bun from the project's directory, so that it never reads the caller's bunfig.toml or .env.
run_bun() {
  (cd "$root" && exec "$bun" "$@")
}
