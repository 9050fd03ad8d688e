# Builds of the same sources for checking them: `make VARIANT=name` works in build/name.
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

ifeq ($(VARIANT),sanitized)
VARIANT_FLAGS := -O1 $(SANITIZERS)
else ifeq ($(VARIANT),fuzz)
MPICC := env OMPI_CC=clang MPICH_CC=clang $(MPICC)
VARIANT_FLAGS := -O1 $(SANITIZERS) -fsanitize=fuzzer-no-link
else ifneq ($(VARIANT),)
$(error unknown VARIANT $(VARIANT); see docs/development.md)
endif
