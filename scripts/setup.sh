#!/usr/bin/env bash
# Installs what is missing for the job that it is given, and says so. It is silent if nothing is.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/with-tools.sh
source scripts/with-tools.sh

# Trunk 0.22 needs a newer compiler than this project does.
TRUNK_VERSION=0.21.14
DEBIAN_RUST=(rustc-web cargo-web rust-web-src rust-web-llvm rust-web-clippy)

say() { echo "setup: $*" >&2; }
has() { command -v "$1" >/dev/null; }
missing() {
  say "$1 is missing. Install it, then run make again."
  exit 1
}

# apt_install WHAT PACKAGE...: installs the packages on Debian, and elsewhere names WHAT.
apt_install() {
  local what=$1 as_root=()
  shift
  grep -qs '^ID=debian$' /etc/os-release || missing "$what"
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  say "installing $* with apt"
  "${as_root[@]}" apt-get update -qq
  # Debian's Rust conflicts with its own rustc and rustup packages, which must not be removed.
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-remove --no-install-recommends "$@" >/dev/null || missing "$what"
}

wasm_compiler() {
  if has_wasm_target || [ -x "$tools/debian/cargo" ]; then return; fi
  if has rustup; then
    local limit=()
    if has timeout; then limit=(timeout 180); fi
    say "adding rustup's wasm32-unknown-unknown target"
    if "${limit[@]}" rustup target add wasm32-unknown-unknown && has_wasm_target; then return; fi
    say "rustup could not add it"
  fi
  local what="Rust's wasm32-unknown-unknown target"
  apt_install "$what" "${DEBIAN_RUST[@]}"
  # Without the lld of the same LLVM, rust-lld is a dangling link.
  apt_install "$what" "lld-$(/usr/bin/rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')"
  mkdir -p "$tools/debian"
  ln -sf /usr/bin/{rustc,rustdoc,cargo-clippy,clippy-driver,cargo} "$tools/debian"
}

# cargo_tool COMMAND VERSION CRATE [FLAG...]: a debug build installs in a fraction of the time.
cargo_tool() {
  if has "$1" && [ "$("$1" --version)" = "$1 $2" ]; then return; fi
  say "installing $3 $2 in $tools (a few minutes)"
  cargo install --quiet --debug --force --root "$tools" --version "$2" --bin "$1" "${@:3}"
}

# Trunk builds offline, and so does a test.
crates() {
  if ! cargo fetch --quiet --locked --offline 2>/dev/null; then
    say "fetching the crates of Cargo.lock"
    cargo fetch --quiet --locked
  fi
  # On the Debian route, this adds the standard library's crates.
  scripts/with-tools.sh --wasm cargo fetch --quiet --locked --target wasm32-unknown-unknown
}

wasm_tool() {
  local tool=target/wasm-tool
  if [ -x "$tool" ] && [ -z "$(find scripts/wasm-tool Cargo.lock -newer "$tool")" ]; then return; fi
  say "compiling scripts/wasm-tool in $tools (a minute, the first time)"
  local which=(--quiet --locked --package wasm-tool --profile tool --target-dir "$tools/build")
  # Checkouts share the dependencies, but cargo could mistake another's program for this one's.
  cargo clean "${which[@]}"
  cargo build "${which[@]}"
  mkdir -p target
  cp "$tools/build/tool/wasm-tool" "$tool"
}

node_packages() {
  cmp -s package-lock.json node_modules/.installed && return
  say "installing the npm packages of package-lock.json"
  npm ci --ignore-scripts --silent
  cp package-lock.json node_modules/.installed
}

python_packages() {
  cmp -s scripts/requirements.txt "$tools/python/installed" && return
  python3 -c 'import ensurepip' 2>/dev/null || apt_install "Python 3 with venv" python3-venv
  say "installing the Python packages of scripts/requirements.txt in $tools/python"
  python3 -m venv "$tools/python"
  "$tools/python/bin/pip" install --quiet -r scripts/requirements.txt
  cp scripts/requirements.txt "$tools/python/installed"
}

browsers() {
  [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome ||
    apt_install "Chromium (or its path in CHROMIUM)" chromium fonts-dejavu-core
  [ -n "${FIREFOX:-}" ] || has firefox-esr || has firefox ||
    apt_install "Firefox (or its path in FIREFOX)" firefox-esr
}

case "${1:-}" in
build)
  has cargo || missing "Rust"
  has npm || missing "Node.js"
  wasm_compiler
  crates
  node_packages
  ;;
wasm-tool)
  wasm_tool
  ;;
trunk)
  cargo_tool trunk "$TRUNK_VERSION" trunk --locked
  bindgen_version=$(grep -A1 '^name = "wasm-bindgen"$' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
  cargo_tool wasm-bindgen "$bindgen_version" wasm-bindgen-cli
  ;;
test)
  browsers
  has ngspice || apt_install ngspice ngspice
  python_packages
  ;;
*)
  say "usage: setup.sh build|wasm-tool|trunk|test"
  exit 2
  ;;
esac
