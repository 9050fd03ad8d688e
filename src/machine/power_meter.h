// Adds up the energy that a node uses, from what Linux offers under /sys. `root` is "", or for a
// test a directory that holds its own sys/.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Those that cover the most of a node come first.
typedef enum { POWER_CRAY, POWER_HWMON, POWER_POWERCAP, POWER_SOURCE_COUNT } PowerSource;

extern const char *const power_source_names[POWER_SOURCE_COUNT];

typedef struct {
    char *directory;
    double last;  // the latest reading, in the file's own unit
    double range; // after which a counter starts again from 0; 0 if it never does
} Sensor;

typedef struct {
    PowerSource source;
    Sensor *sensors;
    size_t count;     // 0 if the node does not offer this source
    bool forbidden;   // it does, but not to this user
    bool with_memory; // powercap: the memory has counters too
    double startup;   // Cray: changes when the counters restart

    size_t samples;
    double first_time, last_time;
    double joules;
    bool broken; // a reading failed or made no sense, so `joules` is not to be used
} PowerMeter;

PowerMeter power_meter_open(const char *root, PowerSource source);
void power_meter_close(PowerMeter *meter);

// Adds what was used since the sample before. A counter must not go round twice in between, which
// takes minutes. `time` is in seconds.
void power_meter_sample(PowerMeter *meter, double time);
