MPICC ?= mpicc
CFLAGS ?= -O3 -g
BUILD ?= build
LIBRARIES := libxxhash jansson inih hwloc zlib
FLAGS := -std=c11 -D_GNU_SOURCE -fopenmp -ffp-contract=off -I. -Isrc -Wall -Wextra -Wshadow -Wconversion \
	-Wno-sign-conversion -Wstrict-prototypes -Wmissing-prototypes $(shell pkg-config --cflags $(LIBRARIES))
LIBS := $(shell pkg-config --libs $(LIBRARIES)) -lm
SOURCES := $(shell find generator validate src -name '*.c')
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)

$(BUILD)/tepsmark: $(BUILD)/src/cli/main.o $(BUILD)/libtepsmark.a
	$(MPICC) $(FLAGS) $(CFLAGS) -o $@ $^ $(LIBS)
$(BUILD)/libtepsmark.a: $(filter-out %/main.o,$(OBJECTS))
	rm -f $@ && $(AR) qcs $@ $^
$(BUILD)/tests/unit/%: tests/unit/%.c $(BUILD)/libtepsmark.a
	@mkdir -p $(@D)
	$(MPICC) $(FLAGS) $(CFLAGS) -o $@ $^ $(LIBS) -lcmocka
$(BUILD)/%_avx2.o: FLAGS += -mavx2 -mbmi -mbmi2 -mpopcnt -mfma
$(BUILD)/%_avx512.o: FLAGS += -mavx512f -mavx512bw -mavx512dq -mavx512vl -mbmi -mbmi2 -mpopcnt -mfma
$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(MPICC) $(FLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
-include $(OBJECTS:.o=.d)
