# Every target installs what it needs first. `make serve PORT=9000` picks another port.
PORT ?= 8080
RUN := scripts/with-tools.sh

.PHONY: serve dist test lint bench validate build-tools test-tools

serve: dist
	node scripts/serve.js dist $(PORT)

dist: build-tools
	$(RUN) --wasm trunk build --locked
	node scripts/bundle.js

test: dist test-tools
	cargo test --locked
	$(RUN) node --test --test-concurrency=2 tests/package/*.test.js tests/browser/*.test.js

lint: dist test-tools
	cargo fmt --check
	cargo clippy --locked --all-targets --all-features -- -D warnings
	$(RUN) --wasm cargo clippy --locked --target wasm32-unknown-unknown --features web -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps
	npx prettier --check .
	npx eslint .
	npx tsc
	npx tsc -p scripts
	$(RUN) ruff check --no-cache bench tests
	$(RUN) ruff format --no-cache --check bench tests
	$(RUN) shellcheck .ci/run scripts/*.sh

bench: dist test-tools
	$(RUN) node bench/run.js

validate: dist
	node bench/validate.js

build-tools:
	@scripts/setup.sh build

test-tools:
	@scripts/setup.sh test
