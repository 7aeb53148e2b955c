PYTHON ?= python3
BIN := .venv/bin
SOURCES := $(shell find seisgeo -name '*.py')
# What can differ between Pythons. The science and the trials on random files do not, and QGIS has its own Python.
OLD_PYTHON_TESTS := tests/release/on_oldest_python.py tests/release/test_interface.py tests/reading/test_formats.py
OLD_PYTHON_TESTS += -k "not (algorithms_of_qgis or cut_or_garbled or reads_back_equal)"

.PHONY: demo test test-old-pythons test-python3.10 test-other-qgis lint plugin generated peers clean

demo: .venv/core .venv/kernels
	$(BIN)/seisgeo zoning --config seisgeo/example/japan.toml --out seisgeo-demo
	@echo "Open seisgeo-demo/report.html"

test: .venv/dev
	sh scripts/install_qgis.sh
	$(BIN)/pytest -n 2 --dist loadgroup

# The oldest Pythons: 3.9 for what QGIS imports, and 3.10 for the core. One that is missing is an error under CI=true.
test-old-pythons: .venv/dev
	python=$$(sh scripts/find_python.sh 3.9) && $(BIN)/python -m scripts.check_qgis_python --python "$$python"
	python=$$(sh scripts/find_python.sh 3.10) && { [ -z "$$python" ] || $(MAKE) test-python3.10; }

# In one process, since two would each compile the kernels.
test-python3.10: build/python3.10/dev
	build/python3.10/bin/pytest $(OLD_PYTHON_TESTS)

test-other-qgis:
	sh scripts/test_other_qgis.sh

# The plugin's relative imports resolve only in the layout of its zip.
lint: .venv/dev plugin
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy seisgeo scripts benchmarks
	rm -rf build/plugin && $(PYTHON) -m zipfile -e dist/seisgeo_qgis.zip build/plugin
	$(BIN)/mypy build/plugin/seisgeo_qgis/qgis_plugin build/plugin/seisgeo_qgis/processing_algorithms

plugin:
	$(PYTHON) scripts/build_plugin.py

generated: .venv/dev
	$(BIN)/python scripts/write_options.py
	$(BIN)/python scripts/write_reference.py
	$(BIN)/python -m scripts.write_api

# The programs that the benchmarks compare with. OpenQuake's own list of needs cannot be met without GDAL's headers.
peers:
	$(PYTHON) -m venv build/peers
	build/peers/bin/pip install --quiet seismostats==1.0.1 bruces==0.5.0 pycsep==0.8.0 'numba~=0.61.2' \
		h5py psutil requests pyzmq h3 decorator pillow toml alpha_shapes docutils geopandas fiona pyarrow
	build/peers/bin/pip install --quiet --no-deps 'openquake.engine~=3.26.0'

clean:
	rm -rf .venv build dist seisgeo-demo

$(BIN)/pip:
	$(PYTHON) -m venv .venv || { [ "$$(id -u)" = 0 ] && apt-get update -qq && apt-get install -y -qq python3-venv && $(PYTHON) -m venv .venv; }

.venv/core: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/core

build/python3.10/dev: pyproject.toml
	"$$(sh scripts/find_python.sh 3.10)" -m venv build/python3.10
	build/python3.10/bin/pip install --quiet --disable-pip-version-check --no-compile --editable '.[dev]'
	touch $@

# numba notices a change to a kernel's own file, but not to the kernels that it calls.
.venv/kernels: $(SOURCES) | $(BIN)/pip
	find seisgeo -name '*.nb[ci]' -delete
	touch $@
