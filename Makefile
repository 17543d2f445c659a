PYTHON ?= python3
# Without BOARD, each command takes the led_board.py in this folder, if there is one.
PORT ?= auto
# Passed through the environment, so that the shell never reads a name as code.
export BOARD PORT UF2
# The tests start the command some hundred times, which is slow without a bytecode cache.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: help clean format quick
.PHONY: demo repl flash test lint types types-rp2 types-esp32 types-host test-rp2040 bench

demo: .venv/ready ## Show every light in the simulator. BOARD=NAME chooses the board.
	@.venv/bin/onsemi-led sim $${BOARD:+--board "$$BOARD"} -c "demo()"

repl: .venv/ready ## Open the simulated board's REPL.
	@.venv/bin/onsemi-led sim $${BOARD:+--board "$$BOARD"}

flash: .venv/ready ## Install the drivers on a real board. It takes BOARD=NAME and PORT=DEVICE.
	.venv/bin/onsemi-led flash $${BOARD:+--board "$$BOARD"} --port "$$PORT"

test: .venv/dev-ready ## Run the linter, the type checks and all tests.
	$(MAKE) -j3 lint types
	.venv/bin/pytest -n auto --dist worksteal

# The tests that it leaves out interrupt every line or try random orders of calls, and take most of the time.
quick: .venv/dev-ready ## Run the tests of lib/ and firmware/, without the slowest few.
	.venv/bin/pytest -q -n auto --dist worksteal host_tests/lib host_tests/firmware \
	    -k "not (at_each_line or at_each_jump or state_machines or rules_model)"

format: .venv/dev-ready ## Sort the imports and format the code.
	.venv/bin/ruff check --select I --fix .
	.venv/bin/ruff format .

lint: .venv/dev-ready ## Check the style of the code, and change nothing.
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .

types: types-rp2 types-esp32 types-host ## Check the types, for both ports and for the host.

types-rp2 types-esp32: types-%: .venv/dev-ready
	MYPYPATH=.venv/stubs/$*:lib:firmware .venv/bin/mypy --cache-dir .mypy_cache/$* \
	    --no-site-packages lib firmware/boot.py firmware/onsemi_repl

types-host: .venv/dev-ready
	MYPYPATH=lib .venv/bin/mypy --cache-dir .mypy_cache/host --follow-imports silent host

test-rp2040: .venv/dev-ready ## Run the tests on an emulated Pico. UF2=FILE chooses its MicroPython.
	.venv/bin/python host_tests/rp2040/stock_image.py
	.venv/bin/pytest -n auto --maxschedchunk 1 host_tests/rp2040

bench: .venv/dev-ready ## Measure heap, start-up time and processor share on an emulated Pico.
	.venv/bin/python host_tests/rp2040/stock_image.py
	PYTHONPATH=host_tests .venv/bin/python host_tests/rp2040/bench.py

.PHONY: schematics
schematics: .venv/dev-ready ## Draw the circuits on the chips' pages again.
	rm -f docs/ncp5008.svg docs/ncp5608.svg docs/ncp5623.svg docs/ncs29001.svg
	.venv/bin/onsemi-led design ncp5008 --current 20mA --vbat 3.6 --vload 10.5 --schematic docs/ncp5008.svg >/dev/null
	.venv/bin/onsemi-led design ncp5608 --backlight 20mA --flash 100mA --schematic docs/ncp5608.svg >/dev/null
	.venv/bin/onsemi-led design ncp5623b --current 20mA --schematic docs/ncp5623.svg >/dev/null
	.venv/bin/onsemi-led design ncs29001 --vin 24 --vout 100 --current 200mA --fsw 250kHz \
	    --schematic docs/ncs29001.svg >/dev/null

# It names each cache, since people keep their own led_board.py, main.py and .uf2 files here, and packages in .venv.
clean: ## Remove the caches of Python and the test tools. Your own files and .venv stay.
	rm -rf .hypothesis .mypy_cache .pytest_cache .ruff_cache
	find . -name '.?*' -prune -o -type d -name __pycache__ -prune -exec rm -rf {} +

help: ## List these targets.
	@awk -F ':.*## ' '/^[a-z][a-z0-9-]*:.*## / { printf "make %-12s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/dev-ready: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/pip install --quiet --disable-pip-version-check --no-compile --editable ".[dev]"
	for port in rp2 esp32; do \
	    .venv/bin/pip install --quiet --disable-pip-version-check --upgrade --target .venv/stubs/$$port \
	        "micropython-$$port-stubs==1.25.*" || exit 1; \
	done
	touch .venv/ready $@
