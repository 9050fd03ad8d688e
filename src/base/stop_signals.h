// Time to save or tidy something when a signal stops the job: SIGTERM, SIGINT, SIGHUP, SIGUSR1,
// SIGUSR2 or SIGXCPU. A launcher may kill the job a second later, far sooner than a large search
// ends, so a sleeping thread does it at once, and then lets the signal end the process.
#pragma once

#include <stdbool.h>

// A process that does not speak only lingers, since its end would make the launcher kill the one
// that does.
void stop_signals_arm(bool speaks);
void stop_signals_disarm(void);

typedef struct LastWords {
    void (*speak)(void *context, const char *signal_name);
    void *context;
    struct LastWords *earlier;
} LastWords;

// The latest speaks first, on that thread. Once a signal has come, neither call returns. Removing
// what was never added does nothing.
void stop_signals_add(LastWords *words);
void stop_signals_remove(LastWords *words);
