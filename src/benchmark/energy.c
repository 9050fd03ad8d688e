#include "benchmark/energy.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "machine/power_meter.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

struct EnergyWatch {
    const Job *job;
    const char *no_source; // why there is none; NULL if there is one
    PowerMeter meter;      // has sensors only on the rank that reads them
    pthread_t reader;
    pthread_mutex_t lock;
    pthread_cond_t stopped;
    bool stopping;
};

static void sample_now(PowerMeter *meter) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    power_meter_sample(meter, (double)now.tv_sec + 1e-9 * (double)now.tv_nsec);
}

static void *read_every_second(void *context) {
    EnergyWatch *watch = context;
    pthread_mutex_lock(&watch->lock);
    while (!watch->stopping) {
        struct timespec next;
        clock_gettime(CLOCK_MONOTONIC, &next);
        next.tv_sec++;
        if (pthread_cond_timedwait(&watch->stopped, &watch->lock, &next) != 0)
            sample_now(&watch->meter);
    }
    pthread_mutex_unlock(&watch->lock);
    return NULL;
}

static void start_reader(EnergyWatch *watch) {
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&watch->stopped, &attributes);
    pthread_condattr_destroy(&attributes);
    pthread_mutex_init(&watch->lock, NULL);
    sample_now(&watch->meter);
    if (pthread_create(&watch->reader, NULL, read_every_second, watch) != 0) {
        watch->meter.broken = true;
        power_meter_close(&watch->meter);
    }
}

static void stop_reader(EnergyWatch *watch) {
    pthread_mutex_lock(&watch->lock);
    watch->stopping = true;
    pthread_cond_signal(&watch->stopped);
    pthread_mutex_unlock(&watch->lock);
    pthread_join(watch->reader, NULL);
    pthread_cond_destroy(&watch->stopped);
    pthread_mutex_destroy(&watch->lock);
    sample_now(&watch->meter);
}

static void choose_source(EnergyWatch *watch, const char *root) {
    const Group *world = &watch->job->world;
    bool reads = watch->job->machine->leads_node;
    bool somewhere = false;
    for (PowerSource source = 0; source < POWER_SOURCE_COUNT; source++) {
        watch->meter = reads ? power_meter_open(root, source) : (PowerMeter){.source = source};
        if (!group_any(world, reads && watch->meter.count == 0))
            return;
        somewhere |= watch->meter.count > 0;
        power_meter_close(&watch->meter);
    }
    if (group_any(world, watch->meter.forbidden))
        watch->no_source = "powercap's energy_uj cannot be read, as most systems keep it for root";
    else if (group_any(world, somewhere))
        watch->no_source = "the nodes do not all offer the same source";
    else
        watch->no_source = "the nodes offer no pm_counters, single ACPI power meter or powercap";
}

EnergyWatch *energy_watch_start(const Job *job, const char *root) {
    EnergyWatch *watch = NEW(EnergyWatch);
    watch->job = job;
    choose_source(watch, root);
    if (watch->meter.count > 0)
        start_reader(watch);
    return watch;
}

static json_t *unmeasured(const char *reason) {
    return json_pack("{s:s}", "unmeasured_because", reason);
}

// Each node's power is over its own first and last sample.
static json_t *add_up_nodes(const PowerMeter *meter, const Machine *machine, const Group *world) {
    if (group_any(world, meter->broken))
        return unmeasured("on some node a reading failed, or a counter started anew");
    if (group_any(world, machine->leads_node && meter->joules == 0))
        return unmeasured("on some node the counter did not move");
    double watts = machine->leads_node ? meter->joules / (meter->last_time - meter->first_time) : 0;
    uint64_t sums[] = {(uint64_t)llround(meter->joules * 1e6), (uint64_t)llround(watts * 1e6),
                       meter->with_memory};
    group_sum(world, sums, COUNT_OF(sums));
    const char *covers = "nodes";
    if (meter->source == POWER_POWERCAP)
        covers = sums[2] == (uint64_t)machine->nodes ? "processors and memory" : "processors";
    return json_pack("{s:{s:f, s:f, s:s, s:s}}", "energy", "joules", (double)sums[0] / 1e6, "watts",
                     (double)sums[1] / 1e6, "source", power_source_names[meter->source], "covers",
                     covers);
}

json_t *energy_watch_stop(EnergyWatch *watch) {
    if (watch->meter.count > 0)
        stop_reader(watch);
    json_t *outcome = watch->no_source
                          ? unmeasured(watch->no_source)
                          : add_up_nodes(&watch->meter, watch->job->machine, &watch->job->world);
    power_meter_close(&watch->meter);
    free(watch);
    return outcome;
}
