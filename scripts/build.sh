#!/usr/bin/env bash
# Builds dist/ and pkg/. With DRAFT set, it compiles again only what changed, for a module that is
# larger and slower.
set -euo pipefail
cd "$(dirname "$0")/.."

say() { echo "build: $*" >&2; }

compile=(cargo build --locked --lib --release --target wasm32-unknown-unknown --features web)
if [ -n "${DRAFT:-}" ]; then
  # Only this crate's settings differ, so the dependencies are not compiled twice.
  compile+=(--config profile.release.package.roughline.incremental=true)
  compile+=(--config profile.release.package.roughline.codegen-units=256)
fi

say "compiling the crate to WebAssembly"
# The crate compiles on one core, so the tool takes the other.
# Unlike `&`, a pipe lets Ctrl-C reach both.
nice scripts/setup.sh wasm-tool | scripts/with-tools.sh --wasm "${compile[@]}"

say "writing its JavaScript bindings beside the page's sources in target/site"
rm -rf target/site
cp -R www target/site
built=$(scripts/with-tools.sh --wasm printenv CARGO_TARGET_DIR || echo target)
target/wasm-tool bind "$built/wasm32-unknown-unknown/release/roughline.wasm" target/site

say "bundling the site into dist/ and the npm package into pkg/"
node scripts/bundle.js
