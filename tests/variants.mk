# Builds of the same sources for checking them: `make VARIANT=name` works in build/name.
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
llvm_tool = $(shell command -v $1-14 || echo $1)
WITH_CLANG = env OMPI_CC=$(call llvm_tool,clang) MPICH_CC=$(call llvm_tool,clang)
# GCC takes MPICH's MPI_STATUSES_IGNORE for an empty array.
FOR_MPICH := -Wno-stringop-overflow

ifeq ($(VARIANT),sanitized)
VARIANT_FLAGS := -O1 -g1 $(SANITIZERS) -DSHRINKABLE
VARIANT_OBJECTS := $(BUILD)/tests/emulation/shrink.o
else ifeq ($(VARIANT),model)
VARIANT_FLAGS := -DMODEL
VARIANT_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/model/*.c))
ACTED_OUT := parallel_for omp_get_max_threads omp_get_thread_num omp_in_parallel
LDFLAGS += $(ACTED_OUT:%=-Wl,--wrap=%)
else ifeq ($(VARIANT),emulated)
VARIANT_FLAGS := -O1 -g0 -DEMULATE_AVX512
AVX512_FLAGS := $(AVX2_FLAGS) -include tests/emulation/avx512.h -fwrapv -Wno-psabi
else ifeq ($(VARIANT),fuzz)
MPICC := $(WITH_CLANG) $(MPICC)
VARIANT_FLAGS := -O1 $(SANITIZERS) -fsanitize=fuzzer-no-link
else ifeq ($(VARIANT),clang)
MPICC := $(WITH_CLANG) $(MPICC)
else ifeq ($(VARIANT),mpich)
MPICC := mpicc.mpich
VARIANT_OBJECTS := $(BUILD)/tests/emulation/yield_when_idle.o
WARNINGS += $(FOR_MPICH)
else ifeq ($(VARIANT),smpi)
MPICC := smpicc
VARIANT_FLAGS := -O1 -g0 -DSMPI_NO_OVERRIDE_MALLOC -Wl,-Bsymbolic
VARIANT_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/simulation/*.c) tests/clock/collectives.c)
else ifeq ($(VARIANT),aarch64)
SYSROOT := $(CURDIR)/$(BUILD)/debian/root
MPICC := aarch64-linux-gnu-gcc --sysroot=$(SYSROOT) -isystem =/usr/include/aarch64-linux-gnu/mpich
LD := aarch64-linux-gnu-ld
OBJCOPY := aarch64-linux-gnu-objcopy
PKG_CONFIG := false
LDLIBS := -lmpich
VARIANT_OBJECTS := $(BUILD)/tests/emulation/yield_when_idle.o
WARNINGS += $(FOR_MPICH)
$(BUILD)/libraries-found: | $(SYSROOT)
$(SYSROOT):
	scripts/build/arm64-libraries $(@D)
else ifneq ($(VARIANT),)
$(error unknown VARIANT $(VARIANT); see docs/development.md)
endif

include tests/arm.mk
