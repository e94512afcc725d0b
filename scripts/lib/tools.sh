# Sourced by the scripts, with $root set to the project's directory. All progress goes to stderr.

# Installs the locked packages unless they are there already. $1 is "all", or "build" for only what the binary needs.
install_packages() {
  # An npm install of gh-prr has no lock file, and npm has fetched the dependencies itself.
  [ -f "$root/package-lock.json" ] || return 0
  has_packages "$1" && return 0
  if ! command -v npm >/dev/null; then
    echo "gh prr: building needs Node and npm on the PATH. Install them, or use a release binary." >&2
    exit 1
  fi
  if ! [ -w "$root" ]; then
    echo "gh prr: its packages have yet to be installed. Run \`sh $root/scripts/build\` where $root can be written." >&2
    exit 1
  fi
  (
    take_turn
    has_packages "$1" && exit 0
    echo "gh prr: installing packages" >&2
    if [ "$1" = all ] || has_dev_packages; then set -- --include=dev; else set -- --omit=dev --ignore-scripts; fi
    cd "$root" && npm ci "$@" --no-audit --no-fund --loglevel=error </dev/null >&2
  )
}

has_dev_packages() {
  [ -d "$root/node_modules/@biomejs" ]
}

# npm writes its own copy of the lock file last.
has_packages() {
  receipt=$root/node_modules/.package-lock.json
  [ -f "$receipt" ] && ! [ "$root/package-lock.json" -nt "$receipt" ] && { [ "$1" = build ] || has_dev_packages; }
}

# An agent may start several commands at once on first use, and two installs would wreck each other.
take_turn() {
  lock=$root/dist/.installing
  mkdir -p "$root/dist"
  until (set -C && echo $$ >"$lock") 2>/dev/null; do
    sleep 1
    kill -0 "$(cat "$lock" 2>/dev/null)" 2>/dev/null || rm -f "$lock"
  done
  trap 'rm -f "$lock"' EXIT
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
