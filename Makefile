PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet
BUILD_REQUIREMENTS := import tomllib; \
	print(*tomllib.load(open("pyproject.toml", "rb"))["build-system"]["requires"], sep="\n")

.PHONY: demo test acceptance sanitized sanitize fuzz mutations lint build compiler docs dist vendor clean

demo: build
	@mkdir -p out
	$(BIN)/tickwire run icub_step --log out/icub_step.mcap
	$(BIN)/tickwire replay out/icub_step.mcap
	$(BIN)/tickwire view icub_step --out out/icub_step.svg
	$(BIN)/tickwire plot out/icub_step.mcap --out out/icub_step.png
	@echo "The diagram is out/icub_step.svg, and the plot is out/icub_step.png."

include tests/peers/*.mk

test: build .venv/test.done unitree-peer ros2-peer
	$(BIN)/pytest -q

acceptance: build .venv/test.done unitree-peer ros2-peer
	$(BIN)/pytest -q -s -m acceptance $(addprefix --topic=,$(TOPIC))

# A copy of the source, compiled with the sanitizers, runs the tests and the fuzzers.
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -g1
SANITIZED := build/sanitized
UNDER_SANITIZERS = PYTHONPATH=$(CURDIR)/$(SANITIZED)/build/view ASAN_OPTIONS=detect_leaks=0 \
	LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so)" \
	$(CURDIR)/$(BIN)/python
FUZZ_SECONDS ?= 600

sanitized: .venv/test.done
	@mkdir -p $(SANITIZED)
	git ls-files -z | xargs -0 cp --parents --preserve=timestamps -t $(SANITIZED)
	cd $(SANITIZED) && CFLAGS="$(SANITIZERS)" CXXFLAGS="$(SANITIZERS)" LDFLAGS="$(SANITIZERS)" \
		$(CURDIR)/$(BIN)/python setup.py --quiet build_ext --inplace

# Counting allocations needs malloc for itself, the sanitizer turns mlockall off, and it cannot live
# within the address space that xacro's process allows itself.
sanitize: sanitized
	cd $(SANITIZED) && $(UNDER_SANITIZERS) -m pytest -q --capture=sys \
		-k "not (alloca or conform or shared_tests or without_privileges or xacro or flawed_urdf)" \
		tests/blocks tests/runtime tests/graphs/test_stepping.py tests/graphs/test_walking.py \
		tests/graphs/test_tracking.py tests/hardware/simulator tests/hardware/external \
		tests/hardware/link/test_safety.py

fuzz: sanitized
	cd $(SANITIZED)/tests && $(UNDER_SANITIZERS) -m fuzz.campaign $(FUZZ_SECONDS) $(CURDIR)/out/fuzz $(PARSERS)

# The copy keeps its times, so that only the file that is broken is compiled again.
MUTATED := build/mutated
SEED ?= 1

mutations: build .venv/test.done unitree-peer ros2-peer
	rm -rf $(MUTATED) && mkdir -p $(MUTATED)
	{ git ls-files; git ls-files --others -- '*.so' ':!build' ':!.venv' ':!node_modules'; \
		ls -d build/cython build/inplace build/peers-*; } | xargs cp -a --parents -t $(MUTATED)
	cd tests && ../$(BIN)/python -m mutation.campaign $(CURDIR)/$(MUTATED) $(SEED) $(SUBJECTS)

lint: build .venv/lint.done node_modules/installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	PATH="$(CURDIR)/$(BIN):$$PATH" cython-lint runtime blocks hardware tools tests
	$(BIN)/mypy
	node_modules/.bin/biome ci --error-on-warnings tools/viewer/page
	node_modules/.bin/tsc

vendor: node_modules/installed
	node tools/viewer/bundle_libraries.mjs

node_modules/installed: package.json
	npm install --silent --no-package-lock --no-audit --no-fund
	@touch $@

docs: build
	$(BIN)/tickwire blocks --markdown > build/blocks.md && mv build/blocks.md docs/blocks.md
	cd tests && ../$(BIN)/python -m support.interface

dist: .venv/test.done
	$(BIN)/python -m build

# Bytecode too, as pip's install makes it: where Python may not write any, each start would compile.
build: .venv/package.done
	@$(BIN)/python setup.py --quiet build_ext --inplace
	@$(BIN)/python -m compileall -q package runtime blocks hardware tools

compiler:
	@for tool in $(firstword $(CC)) $(firstword $(CXX)); do command -v $$tool >/dev/null || { \
		echo "Tickwire needs a C and C++17 compiler, and '$$tool' is missing." \
			"On Debian or Ubuntu: sudo apt install g++" >&2; exit 1; }; done
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
		echo "Tickwire needs Python 3.11 or newer; name one with PYTHON=..." >&2; exit 1; }

.venv/package.done: pyproject.toml | compiler
	@echo "Setting up .venv and compiling the blocks. This takes a few minutes, once."
	@$(PYTHON) -m venv .venv
	@$(BIN)/python -c '$(BUILD_REQUIREMENTS)' > .venv/build-requirements.txt
	@$(PIP) --requirement .venv/build-requirements.txt
	@$(PIP) --no-build-isolation --editable .
	@touch $@

.venv/%.done: .venv/package.done
	@$(PIP) --no-build-isolation --editable '.[$*]'
	@touch $@

clean:
	rm -rf .venv node_modules build dist out *.egg-info
	find runtime blocks hardware tools -name '*.so' -delete
