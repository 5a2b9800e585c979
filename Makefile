# Every target does its own set-up, and says what it installs. `make help` lists them.
#
# SAGE is the Sage to use: the one on PATH, or, if it is empty, passagemath in .venv.
SAGE ?= $(shell command -v sage)
ENV := $(if $(SAGE),build/sage-env,.venv)
PYTHON := $(ENV)/bin/python
TOOLS := build/tools
export PATH := $(CURDIR)/$(TOOLS)/bin:$(PATH)
export PYTHONDONTWRITEBYTECODE := 1

SOURCES := meson.build meson_options.txt pyproject.toml $(shell find src sage_krylov -type f ! -name '*.pyc')
CPP := $(shell find src sage_krylov tests doc -name '*.[ch]pp')
NEED := sh tests/need.sh

# Sage is asked once about itself, and again if its launcher changes. That sets SAGE_PYTHON, CONDA, which is the folder
# of its conda environment if it has one, and SAGE_SHELL, which is empty for a launcher without -python and -sh.
ifneq ($(SAGE),)
LAUNCHER := $(or $(shell command -v $(SAGE)),$(error There is no Sage at $(SAGE)))
SAGE_ID := $(firstword $(shell ls -lL $(LAUNCHER) | cksum))
ifneq ($(filter-out help clean lint,$(or $(MAKECMDGOALS),help)),)
include build/sage-$(SAGE_ID).mk
endif
endif

# A conda environment has its own compiler and libraries. They are used even if the environment is not activated.
ifneq ($(CONDA),)
conda-tool = $(firstword $(wildcard $(CONDA)/bin/$(1)) $(1))
IN_ENV := PATH="$(CURDIR)/$(TOOLS)/bin:$(CONDA)/bin:$$PATH"
COMPILING := $(IN_ENV) CC="$(call conda-tool,cc)" CXX="$(call conda-tool,c++)" \
  CPPFLAGS="$$CPPFLAGS -isystem $(CONDA)/include" LDFLAGS="$$LDFLAGS -L$(CONDA)/lib -Wl,-rpath,$(CONDA)/lib"
else
LIBRARIES := build/.libraries
endif
# The plugin and the C++ tests share one build of the library.
RELEASE := $(ENV)/plugin
READY := $(ENV)/.sage$(SAGE_ID)
PROMPT_SETTINGS := $(IN_ENV) SAGE="$(SAGE)" SAGE_SHELL="$(SAGE_SHELL)"
PROMPT := $(PROMPT_SETTINGS) $(PYTHON) tools/prompt.py
# Some tests start GAP, which can crash without the variables that the older launcher sets.
IN_SAGE_SHELL := $(IN_ENV) $(or $(SAGE_SHELL),sh) -c

.PHONY: help demo sage notebook wheel test test-cpp test-sage test-accelerated test-sanitizers test-install test-prompts
.PHONY: test-bridge test-cluster tune tune-cutoffs tune-thresholds
.PHONY: test-newest test-flint3 test-arm test-x86 test-platforms differential lint doc bench clean

help:
	@sed -n 's/^\([a-z0-9-]*\):.*## /make \1\t/p' Makefile | expand -t 24

demo: $(ENV)/.plugin ## run the three main jobs at n = 2000, verify and time them
	$(IN_ENV) $(PYTHON) tests/bench/demo.py

sage: $(ENV)/.plugin ## open the Sage prompt, with the plugin ready to import
	@$(PROMPT) sage

notebook: $(ENV)/.plugin $(ENV)/.jupyter ## open JupyterLab, set up to run Sage, at the tour
	@$(PROMPT) jupyter lab --notebook-dir . doc/tour.ipynb $(JUPYTER_OPTIONS)

wheel: | $(LIBRARIES) ## a wheel in dist/ that carries its own FLINT, NTL and GMP
	$(COMPILING) sh tools/wheel.sh $(or $(SAGE_PYTHON),python3)

test: test-cpp test-sage ## the C++ tests, the Python tests and the doctests

# --- set-up

build/sage-%.mk:
	@mkdir -p build
	@if $(SAGE) -python tools/describe_sage.py >$@.new 2>/dev/null; then echo "SAGE_SHELL := $(SAGE) -sh" >>$@.new; \
	else $(SAGE) -c "import runpy; runpy.run_path('tools/describe_sage.py')" >$@.new; fi
	@grep ' :=' $@.new >$@ && rm $@.new

build/.libraries:
	@$(NEED) g++ pkg-config libgmp-dev libflint-dev libntl-dev python3-dev python3-venv
	@mkdir -p build && touch $@

$(TOOLS)/.ready: | $(LIBRARIES)
	@echo "Installing Meson and Ninja into $(TOOLS)"
	$(if $(CONDA),$(SAGE_PYTHON),python3) -m venv $(TOOLS) && $(TOOLS)/bin/pip install -q meson ninja
	@touch $@

# Sage itself must come compiled. A small package that it needs may have no wheel for a new Python, and is then built.
PASSAGEMATH := $(addprefix passagemath-,modules flint linbox ntl pari repl database-cunningham)
.venv/.sage: | build/.libraries
	@echo "There is no Sage on PATH: installing passagemath, which is Sage as wheels, into .venv"
	python3 -m venv .venv
	.venv/bin/pip install -q --prefer-binary $(foreach name,$(PASSAGEMATH),--only-binary $(name) $(name))
	@touch $@

# This environment sees the packages of Sage, and keeps what is installed here out of Sage's own.
build/sage-env/.sage$(SAGE_ID): | $(LIBRARIES)
	@echo "Making build/sage-env on top of $(SAGE)"
	$(SAGE_PYTHON) -m venv --clear --system-site-packages build/sage-env
	$(SAGE_PYTHON) -c "import site; print(*site.getsitepackages(), sep='\n')" \
	  > "$$($(PYTHON) -c "import site; print(site.getsitepackages()[0])")/sage.pth"
	@touch $@

# With the Cython of that Sage, if it has one.
$(ENV)/.plugin: $(SOURCES) $(READY) $(TOOLS)/.ready
	@echo "Building sage_krylov and installing it into $(ENV)"
	$(PYTHON) -m pip install -q meson-python "Cython>=0.29.32"
	$(COMPILING) CYTHON="$(abspath $(PYTHON)) -m cython" $(PYTHON) -m pip install -q --no-build-isolation --no-deps \
	  --force-reinstall --config-settings=build-dir=$(RELEASE) \
	  $(addprefix --config-settings=setup-args=,-Dtests=true $(MESON_OPTIONS)) .
	@touch $@

$(ENV)/.test-tools: $(READY)
	@echo "Installing the test tools into $(ENV)"
	$(PYTHON) -m pip install -q pytest hypothesis numpy scipy $(if $(SAGE),,passagemath-singular)
	@touch $@

$(ENV)/.cluster-tools: $(READY)
	@$(NEED) mpich
	@echo "Installing Dask and mpi4py into $(ENV)"
	$(PYTHON) -m pip install -q distributed mpi4py
	@touch $@

$(ENV)/.doc-tools: $(READY)
	@echo "Installing Sphinx and the notebook tools into $(ENV)"
	$(PYTHON) -m pip install -q sphinx nbconvert ipykernel matplotlib
	@touch $@

$(ENV)/.jupyter: $(READY)
	@echo "Installing JupyterLab and Matplotlib into $(ENV)"
	$(PYTHON) -m pip install -q jupyterlab matplotlib
	@touch $@

build-program = $(IN_ENV) ninja --quiet -C $(RELEASE) tests/$(1)

# --- tests

test-cpp: $(ENV)/.plugin ## the C++ tests, those of the kernels on each one, and a program of each release
	$(call build-program,cpp/tests)
	$(RELEASE)/tests/cpp/tests --kernels | sed '1!s/$$/ kernel_/' | \
	  xargs -P 2 -L 1 sh -c 'SAGE_KRYLOV_KERNEL=$$0 exec $(RELEASE)/tests/cpp/tests "$$@"'
	$(COMPILING) sh tests/released/check_library.sh $(RELEASE)

test-sage: $(ENV)/.plugin $(ENV)/.test-tools ## the Python tests, and the examples of the docstrings and the manual
	$(IN_ENV) $(PYTHON) tests/sage/doctests.py README.rst doc/*.rst sage_krylov
	$(IN_SAGE_SHELL) "$(PYTHON) -m pytest -q"

test-accelerated: $(ENV)/.plugin ## Sage's own matrix doctests, with acceleration forced on
	$(IN_SAGE_SHELL) "$(PYTHON) tests/sage/doctests.py --accelerated"

test-bridge: $(ENV)/.plugin $(ENV)/.test-tools ## the copies from and to Sage's memory, under GCC's sanitizers
	$(COMPILING) sh tests/sage/sanitized.sh $(PYTHON) $(RELEASE)

test-cluster: $(ENV)/.plugin $(ENV)/.test-tools $(ENV)/.cluster-tools ## long runs on Dask and on MPI, which it starts
	$(IN_ENV) sh tests/cluster/run.sh $(abspath $(PYTHON))

test-sanitizers: $(TOOLS)/.ready ## the C++ tests under Clang's sanitizers; the threaded ones without x86 kernels
	@$(NEED) clang libclang-rt-dev
	$(call sanitized,asan,-Db_sanitize=address$(comma)undefined -Dcpp_args=-fsanitize-trap=undefined -Doptimization=1)
	SAGE_KRYLOV_STEP=7 ASAN_OPTIONS=malloc_context_size=0:handle_sigill=1 setarch -R build/asan/tests/cpp/tests
	$(call sanitized,tsan,-Db_sanitize=thread -Dx86_kernels=false -Doptimization=0)
	setarch -R build/tsan/tests/cpp/tests threads
comma := ,
# Compiling many files as one takes half the time. So does ending at undefined behaviour with an illegal instruction, for
# which the address sanitizer prints the stack.
sanitized = (test -f build/$(1)/build.ninja || CXX=clang++ meson setup build/$(1) -Dtests=true -Db_lundef=false \
  -Dunity=on -Dunity_size=50 $(MESON_OPTIONS) $(2) >/dev/null) && ninja --quiet -C build/$(1) tests/cpp/tests

test-install: $(READY) $(TOOLS)/.ready ## install from an sdist, a wheel, a git URL and with Meson, and use each
	$(COMPILING) sh tests/install.sh $(abspath $(PYTHON))

test-prompts: $(ENV)/.plugin $(ENV)/.doc-tools ## the README's example, typed at the prompt and in a notebook
	$(PROMPT_SETTINGS) $(PYTHON) tests/prompts.py

test-newest: ## a quick run of the C++ tests on the newest FLINT and GCC, in a Debian forky tree (needs root)
	sh tests/platforms/tree.sh build/trees/forky forky "sh tests/platforms/quick.sh"

test-flint3: ## the C++ tests on FLINT 3.1, in a Debian trixie tree (needs root)
	sh tests/platforms/tree.sh $(TRIXIE) trixie "sh tests/platforms/compilers.sh g++"
TRIXIE ?= build/trees/trixie

test-arm: $(TOOLS)/.ready ## the C++ tests on each ARM kernel, cross-compiled and run under qemu-user
	sh tests/platforms/arm.sh

test-x86: ## the tests of the kernels with VNNI, AVX-512 and GFNI under the emulator Bochs, in a Debian trixie tree (needs root)
	sh tests/platforms/tree.sh $(TRIXIE) trixie "sh tests/platforms/emulated_x86.sh arrow_lake:avx_vnni tigerlake:vnni tigerlake:avx512"

test-platforms: ## all compilers, emulators, FLINTs, Pythons and Sages, the unthreaded NTL and the wheel (needs root and an hour)
	sh tests/platforms/run.sh $(PARTS)

differential: $(ENV)/.plugin ## 100,000 structured cases for the Krylov and Frobenius algorithms, in each kind of field
	$(call build-program,cpp/tests)
	echo differential_krylov differential_frobenius | SAGE_KRYLOV_CASES=100000 xargs -P 2 -n 1 $(RELEASE)/tests/cpp/tests

# Debian's older clang-tidy also checks the system's headers, and takes several times as long. The cross-compiler brings
# the standard headers with which the ARM kernels are checked.
lint: $(TOOLS)/.ready ## ruff, cython-lint, mypy, clang-format and clang-tidy
	@$(NEED) clang-format g++-aarch64-linux-gnu
	$(TOOLS)/bin/pip install -q ruff cython-lint mypy clang-tidy==23.1.7
	ruff check . && ruff format --check . && cython-lint $(shell find sage_krylov tests -name '*.p[xy][dxi]' ! -name '*.pyi') && mypy
	@echo "No algorithm may ask which arithmetic it has:"
	! grep -rnE '\b(is_binary|is_wide|entry_bytes|modulus|modulus_bits)\(' src/polymat src/krylov src/frobenius src/canonical \
	  src/sparse --exclude-dir=adapters --exclude='*_product.cpp' --exclude=packing.cpp
	clang-format --dry-run --Werror $(CPP)
	printf '%s\n' $(sort $(patsubst %/,%,$(dir $(filter-out tests/bench/%,$(filter %.cpp,$(CPP)))))) | \
	  xargs -P 2 -n 1 sh tools/tidy.sh

# --- the manual and the benchmark

doc: $(ENV)/.plugin $(ENV)/.doc-tools ## the manual, in build/manual, with the notebook executed
	$(PYTHON) -m sphinx -q -W -b html doc build/manual
	$(PROMPT) jupyter nbconvert --execute --to html --output-dir build/manual doc/tour.ipynb

bench: $(ENV)/.plugin ## the tables of the manual, in doc/figures (an hour); PARTS names longer sweeps
	@$(if $(CONDA),,$(NEED) fflas-ffpack liblinbox-dev libgivaro-dev libopenblas-dev)
	$(call build-program,bench/shapes)
	@echo "Installing python-flint, SciPy and Matplotlib into $(ENV)"
	$(PYTHON) -m pip install -q --upgrade python-flint
	$(PYTHON) -m pip install -q matplotlib scipy
	$(IN_ENV) SHAPES=$(RELEASE)/tests/bench/shapes $(PYTHON) tests/bench/run.py $(PARTS)

tune: ## measure the library's cut-offs and the thresholds of accelerate(), and write them into the sources
	$(MAKE) tune-cutoffs
	$(MAKE) tune-thresholds

tune-cutoffs: $(ENV)/.plugin ## only the cut-offs
	$(call build-program,tune/tune)
	$(RELEASE)/tests/tune/tune

tune-thresholds: $(ENV)/.plugin ## only the thresholds; PARTS may name classes of matrices, or jobs
	$(IN_ENV) $(PYTHON) tests/tune/thresholds.py $(PARTS)

clean: ## remove everything that was built, except .venv
	rm -rf build dist .venv/.plugin .venv/plugin
