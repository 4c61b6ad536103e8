#!/usr/bin/env bash
# Runs a command with the tools that setup.sh installed. With --wasm, also with a Rust that can
# build for WebAssembly. When sourced, it only defines what the two scripts share.

tools="${ROUGHLINE_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/roughline}"
export PATH="$tools/bin:$tools/python/bin:$PATH"

has_wasm_target() {
  [ -d "$(rustc --print sysroot)/lib/rustlib/wasm32-unknown-unknown" ]
}

if [ "${BASH_SOURCE[0]}" = "$0" ]; then
  if [ "$1" = --wasm ]; then
    shift
    export TRUNK_OFFLINE=true TRUNK_SKIP_VERSION_CHECK=true
    # Keep this machine's paths out of the published module's panic messages.
    for sources in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*; do
      export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS+=" --remap-path-prefix=$sources=crates"
    done
    if ! has_wasm_target; then
      # Debian's Rust has no wasm library but has its source. Only cargo's flag is unstable.
      export PATH="$tools/debian:$PATH" RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort
      export CARGO_TARGET_DIR=target/debian
    fi
  fi
  exec "$@"
fi
