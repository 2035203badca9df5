# Sourced by the scripts beside it: goes to the repository's root, and gives them a scratch directory.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

step() {
    printf '\n== [%3d s] %s\n' "$SECONDS" "$*"
}

fail() {
    echo "error: $*" >&2
    exit 1
}
