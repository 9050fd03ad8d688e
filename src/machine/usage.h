// What the operating system does to a rank while it works: keeps its threads off their cores, and
// faults its pages in. Where Linux does not tell, the figures are 0.
#pragma once

// Starts as usage_create gives it, and adds up the stretches between usage_begin and usage_end.
typedef struct {
    double seconds;
    double off_core_seconds; // ready to run but not running: in each stretch, the worst thread's
    double page_faults, disk_faults;

    int threads;
    struct ThreadDelay *delays;
    double began;
} Usage;

Usage usage_create(void);
void usage_destroy(const Usage *usage);

// Each reads a small file for every thread, so it belongs outside a timed phase.
void usage_begin(Usage *usage);
void usage_end(Usage *usage);

static inline double usage_off_core_share(const Usage *usage) {
    return usage->seconds > 0 ? usage->off_core_seconds / usage->seconds : 0;
}

// The share of this process's own memory that is on transparent huge pages.
double huge_page_share(void);
