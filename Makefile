PYTHON ?= python3
# Without BOARD, each command takes the led_board.py in this folder, if there is one.
PORT ?= auto
# Passed through the environment, so that the shell never reads a name as code.
export BOARD PORT UF2
# The tests start the command some hundred times, which is slow without a bytecode cache.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo repl flash test lint types types-rp2 types-esp32 types-host test-rp2040 bench

demo: .venv/ready
	@.venv/bin/onsemi-led sim $${BOARD:+--board "$$BOARD"} -c "demo()"

repl: .venv/ready
	@.venv/bin/onsemi-led sim $${BOARD:+--board "$$BOARD"}

flash: .venv/ready
	.venv/bin/onsemi-led flash $${BOARD:+--board "$$BOARD"} --port "$$PORT"

test: .venv/dev-ready
	$(MAKE) -j3 lint types
	.venv/bin/pytest -n auto --dist worksteal

lint: .venv/dev-ready
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .

types: types-rp2 types-esp32 types-host

types-rp2 types-esp32: types-%: .venv/dev-ready
	MYPYPATH=.venv/stubs/$*:lib:firmware .venv/bin/mypy --cache-dir .mypy_cache/$* \
	    --no-site-packages lib firmware/boot.py firmware/onsemi_repl

types-host: .venv/dev-ready
	MYPYPATH=lib .venv/bin/mypy --cache-dir .mypy_cache/host --follow-imports silent host

test-rp2040: .venv/dev-ready
	.venv/bin/python host_tests/rp2040/stock_image.py
	.venv/bin/pytest -n auto --maxschedchunk 1 host_tests/rp2040

bench: .venv/dev-ready
	.venv/bin/python host_tests/rp2040/stock_image.py
	PYTHONPATH=host_tests .venv/bin/python host_tests/rp2040/bench.py

.PHONY: schematics
schematics: .venv/dev-ready ## Draw the circuits on the chips' pages again
	rm -f docs/ncp5008.svg docs/ncp5608.svg docs/ncp5623.svg docs/ncs29001.svg
	.venv/bin/onsemi-led design ncp5008 --current 20mA --vbat 3.6 --vload 10.5 --schematic docs/ncp5008.svg >/dev/null
	.venv/bin/onsemi-led design ncp5608 --backlight 20mA --flash 100mA --schematic docs/ncp5608.svg >/dev/null
	.venv/bin/onsemi-led design ncp5623b --current 20mA --schematic docs/ncp5623.svg >/dev/null
	.venv/bin/onsemi-led design ncs29001 --vin 24 --vout 100 --current 200mA --fsw 250kHz \
	    --schematic docs/ncs29001.svg >/dev/null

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
