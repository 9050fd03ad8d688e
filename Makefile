# docs/building.md lists the targets and variables. Sources are found by directory.
VERSION := 1.0.0

MPICC ?= mpicc
CFLAGS ?= -O3 -g
PREFIX ?= /usr/local
OBJCOPY ?= objcopy
PKG_CONFIG ?= pkg-config
# Only the command line sets these: other tools put such names in the environment.
WITH :=
WITHOUT :=
VARIANT :=
BUILD := build$(VARIANT:%=/%)

.DELETE_ON_ERROR:
.SUFFIXES:
.PHONY: all clean FORCE
all: $(BUILD)/tepsmark

LANGUAGE := -std=c11 -D_GNU_SOURCE -fopenmp
# After the user's flags, to override them. Fast math changes the graph and loses the infinite
# distances; fused multiply-adds would make keys and distances depend on the processor.
EXACT_MATH := -fno-fast-math -fno-unsafe-math-optimizations -ffp-contract=off
WARNINGS := -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wstrict-prototypes \
	-Wmissing-prototypes $(if $(WERROR),-Werror)
# Threads may have stacks of 128 KiB. Sanitizers and emulation inflate frames, and tests are free.
FRAME_LIMIT = $(if $(filter sanitized emulated fuzz,$(VARIANT)),,-Wframe-larger-than=36864)

quote = '$(subst ','\'',$1)'
say = $(if $(V),,@echo '  $1 $@';)

# Rewrites the target only when the given command's output differs, so that only then is anything
# rebuilt.
update = @mkdir -p $(@D); new=$@.$$$$; { $1; } >$$new || { rm $$new; exit 1; }; \
	if cmp -s $$new $@; then rm $$new; else mv $$new $@; fi

include scripts/build/instruction-sets.mk
include tests/variants.mk

CODE_FLAGS := $(strip $(LANGUAGE) $(CPPFLAGS) $(CFLAGS:-Ofast=-O3) $(VARIANT_FLAGS) $(EXACT_MATH))
include scripts/build/libraries.mk
COMPILE = $(MPICC) $(INCLUDES) $(WARNINGS) $(CODE_FLAGS)
LINK := $(MPICC) $(CODE_FLAGS) $(LDFLAGS)

SOURCES := $(filter-out $(FOREIGN_SOURCES), \
	$(sort $(shell find $(wildcard generator validate src) -name '*.c')))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
# These are compiled a second time, with 64-bit indices; see src/graph/engine.h.
WIDE_SOURCES := $(filter-out $(VECTOR_SOURCES),$(filter src/graph/% src/kernels/% \
	src/harness/adapters/%,$(SOURCES))) \
	src/base/gather.c src/comm/halo.c
WIDE_OBJECTS := $(WIDE_SOURCES:%.c=$(BUILD)/wide/%.o)
MAIN := $(BUILD)/src/cli/main.o
ARCHIVE := $(BUILD)/libtepsmark.a

$(BUILD)/tepsmark: $(MAIN) $(VARIANT_OBJECTS) $(ARCHIVE)
	$(call say,link) $(LINK) -o $@ $^ $(LIBS)

$(ARCHIVE): $(filter-out $(MAIN),$(OBJECTS)) $(BUILD)/wide.o $(BUILD)/sources
	$(call say,archive) rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)

$(BUILD)/wide.o: $(WIDE_OBJECTS) $(BUILD)/sources
	$(call say,link) $(LD) -r -o $@ $(WIDE_OBJECTS) && \
		$(OBJCOPY) --keep-global-symbol=wide_engine --keep-global-symbol=wide_kernels $@

$(BUILD)/wide/%.o: %.c $(BUILD)/libraries-found
	@mkdir -p $(@D)
	$(call say,compile) $(filter-out -flto% -ipo,$(COMPILE)) $(FRAME_LIMIT) \
		-DWIDE_INDEX -MMD -MP -c -o $@ $<

$(BUILD)/%.o: %.c $(BUILD)/libraries-found | $(BUILD)/include/build_info.h
	@mkdir -p $(@D)
	$(call say,compile) $(COMPILE) $(ISA_FLAGS) $(if $(filter $<,$(SOURCES)),$(FRAME_LIMIT)) \
		-MMD -MP -c -o $@ $<

$(BUILD)/sources: FORCE
	$(call update,echo $(SOURCES))

$(BUILD)/commands: FORCE
	$(call update,echo $(call quote,$(LINK) $(WARNINGS) $(FRAME_LIMIT) $(VECTOR_FLAGS) $(LDLIBS) $(PROBES)))

$(BUILD)/include/build_info.h: FORCE | $(BUILD)/libraries-found
	$(call update,scripts/build/describe header $(VERSION) $(call quote,$(MPICC)) \
		$(call quote,$(CODE_FLAGS)))

clean:
	rm -rf $(BUILD)

include scripts/build/install.mk
include tests/checks.mk
-include $(OBJECTS:.o=.d) $(WIDE_OBJECTS:.o=.d)
