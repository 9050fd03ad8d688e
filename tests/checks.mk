# Test programs and linters. docs/development.md explains them.
.PHONY: test matrix graphblas-programs benchmark-programs lint lint-c lint-scripts format fuzz

programs_of = $(patsubst %.c,$(BUILD)/%,$(wildcard $1))
SUPPORT := $(BUILD)/tests/libsupport.a
SUPPORT_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
TEST_PROGRAMS := $(call programs_of,tests/unit/test_*.c tests/mpi/test_*.c)
WRITE_PARENTS := $(BUILD)/scripts/benchmarking/write_parents
FUZZERS := $(call programs_of,tests/fuzz/fuzz_*.c)

# Under tests/graphblas, test_*.c and time_*.c are programs and the other files serve both.
GRAPHBLAS_PROGRAMS := $(call programs_of,tests/graphblas/test_*.c tests/graphblas/time_*.c)
GRAPHBLAS_SHARED := $(filter-out $(GRAPHBLAS_PROGRAMS),$(call programs_of,tests/graphblas/*.c))
GRAPHBLAS_HEADER := $(firstword $(wildcard $(addsuffix /GraphBLAS.h, \
	$(GRAPHBLAS_INCLUDE) /usr/include /usr/include/suitesparse /usr/local/include/suitesparse)))
GRAPHBLAS_FLAGS := $(addprefix -idirafter ,$(dir $(GRAPHBLAS_HEADER)))

test:
	+@VARIANT=$(VARIANT) TEST_BUILD=$(BUILD) tests/run $(TESTS)

# The command's tests of scripts and installation do not depend on the toolchain.
PORTABLE_TESTS := $(filter-out %/scripts.bats %/install.bats %/hosts.bats %/report.bats \
	%/layouts.bats %/thresholds.bats %/model.bats %/counts.bats %/layers.bats, \
	$(wildcard tests/command/*.bats tests/mpi/test_*.c tests/unit/test_*.c))
matrix:
	+@tests/run $(addprefix mpich:,$(PORTABLE_TESTS)) $(addprefix clang:,$(PORTABLE_TESTS)) \
		aarch64:tests/command/smoke.bats

graphblas-programs: $(if $(GRAPHBLAS_HEADER),$(GRAPHBLAS_PROGRAMS))

benchmark-programs: all graphblas-programs $(WRITE_PARENTS) \
	$(BUILD)/tests/clock/clock.so $(BUILD)/tests/clock/known_times

$(BUILD)/tests/clock/clock.so: $(addprefix tests/clock/,clock.c calls.c collectives.c) \
	$(wildcard tests/clock/*.h)
	@mkdir -p $(@D)
	$(call say,link) $(MPICC) -I. $(WARNINGS) -O2 -shared -fPIC -o $@ $(filter %.c,$^) -lm

$(BUILD)/tests/clock/known_times: %: %.o
	$(call say,link) $(LINK) -o $@ $^

$(WRITE_PARENTS): %: %.o $(ARCHIVE)
	$(call say,link) $(LINK) -o $@ $^ $(LIBS)

$(SUPPORT): $(SUPPORT_OBJECTS)
	$(call say,archive) rm -f $@ && $(AR) qcs $@ $^

$(TEST_PROGRAMS): %: %.o $(VARIANT_OBJECTS) $(SUPPORT) $(ARCHIVE)
	$(call say,link) $(LINK) -o $@ $^ $(LIBS) -lcmocka

$(BUILD)/tests/graphblas/%.o: COMPILE += $(GRAPHBLAS_FLAGS)
$(GRAPHBLAS_PROGRAMS): %: %.o $(GRAPHBLAS_SHARED:=.o) $(SUPPORT) $(ARCHIVE)
	$(call say,link) $(LINK) -o $@ $^ $(LIBS) -lcmocka -lgraphblas

FAULTY := calloc realloc mmap MPI_Allreduce graph_build bfs_search sssp_search shared_file_append \
	generator_create validate_bfs MPI_Wtime
$(BUILD)/tests/faults/tepsmark: $(MAIN) $(BUILD)/tests/faults/inject.o $(VARIANT_OBJECTS) $(ARCHIVE)
	$(call say,link) $(LINK) -o $@ $^ $(LIBS) \
		$(FAULTY:%=-Wl,--wrap=%)

METERED := array_create array_create_placed array_trim array_destroy \
	MPI_Isend MPI_Irecv MPI_Waitall MPI_Alltoall MPI_Alltoallv
$(BUILD)/tests/counts/count_job: %: %.o $(BUILD)/tests/counts/meter.o $(VARIANT_OBJECTS) $(ARCHIVE)
	$(call say,link) $(LINK) -o $@ $^ $(LIBS) $(METERED:%=-Wl,--wrap=%)

$(BUILD)/tests/counts/tepsmark: $(MAIN) $(BUILD)/tests/counts/steps.o $(BUILD)/tests/clock/calls.o \
	$(VARIANT_OBJECTS) $(ARCHIVE)
	$(call say,link) $(LINK) -o $@ $^ $(LIBS) -Wl,--wrap=clock_start,--wrap=clock_stop

$(FUZZERS): %: %.o $(ARCHIVE)
	$(call say,link) $(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBS)

fuzz:
	+@$(MAKE) --no-print-directory VARIANT=fuzz BUILD=build/fuzz \
		$(patsubst $(BUILD)/%,build/fuzz/%,$(FUZZERS))

-include $(wildcard $(BUILD)/tests/*/*.d $(BUILD)/scripts/*/*.d)

# `make lint FILES='a.c b.h'` looks at those files only.
FILES ?= $(shell find $(wildcard .ci generator scripts src tests validate) -type f \
	-not -path '*/__pycache__/*' -not -path '*/corpus/*')
with_first_line = $(shell awk 'FNR == 1 && /^\#!.*($1)$$/ { print FILENAME } { nextfile }' \
	$(FILES) /dev/null)
C_FILES = $(filter %.c %.h,$(FILES))
SHELL_FILES = $(sort $(filter %.bash %.bats,$(FILES)) $(call with_first_line,sh))
PYTHON_FILES = $(sort $(filter %.py,$(FILES)) $(call with_first_line,python3))
MPI_INCLUDES = $(patsubst -I%,-isystem %,$(filter -I%,$(shell $(MPICC) -show)))

lint: lint-c lint-scripts

lint-c: $(patsubst %,$(BUILD)/lint/%.passed,$(filter %.c,$(C_FILES)))
	$(if $(C_FILES),@$(call llvm_tool,clang-format) --dry-run --Werror $(C_FILES))

$(BUILD)/lint/%.c.passed: %.c .clang-tidy | $(BUILD)/include/build_info.h
	@mkdir -p $(@D)
	$(call say,lint) $(COMPILE) $(GRAPHBLAS_FLAGS) $(ISA_FLAGS) -Werror -fsyntax-only \
		-MMD -MP -MT $@ -MF $(@:.passed=.d) $<
	@$(call llvm_tool,clang-tidy) --quiet $< -- $(LANGUAGE) $(WARNINGS) $(INCLUDES) \
		$(MPI_INCLUDES) $(GRAPHBLAS_FLAGS) $(ISA_FLAGS) -fno-caret-diagnostics
	@touch $@

-include $(shell find $(BUILD)/lint -name '*.d' 2>/dev/null)

lint-scripts:
	$(if $(SHELL_FILES),shellcheck --external-sources --source-path=SCRIPTDIR $(SHELL_FILES))
	$(if $(PYTHON_FILES),flake8 $(PYTHON_FILES))
	$(if $(filter-out tests/%,$(PYTHON_FILES)),MYPYPATH=scripts mypy --strict --scripts-are-modules \
		--ignore-missing-imports --cache-dir $(BUILD)/mypy $(filter-out tests/%,$(PYTHON_FILES)))

format:
	@$(call llvm_tool,clang-format) -i $(C_FILES)
