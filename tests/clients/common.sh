# What the clients' scripts share: each takes one path, and runs in a folder that is then removed.
set -euo pipefail
given=$(realpath -e "${1:?one path is needed: see the head of $0}")
here=$(realpath "$(dirname "$0")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# expect STATUS COMMAND...: runs it, with its output in the file `output`.
expect() {
  local status=0
  "${@:2}" >output 2>&1 || status=$?
  [ "$status" = "$1" ] || { cat output; echo "exit $status and not $1: ${*:2}"; exit 1; }
}

# shows PATTERN [FILE]: the file, or else the last output, has a line that matches.
shows() {
  grep -Eq -- "$1" "${2:-output}" || { cat "${2:-output}"; echo "no line matches: $1"; exit 1; }
}
