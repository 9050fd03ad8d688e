// Handlers that save or tidy something when a signal stops the job: SIGTERM, SIGINT, SIGHUP,
// SIGUSR1, SIGUSR2 or SIGXCPU. A launcher may kill the job a second later, far sooner than a large
// search ends, so a sleeping thread runs the handlers at once, and then lets the signal end the
// process.
#pragma once

#include <stdbool.h>

// Catches the signals. A process that runs no handlers waits two seconds before it dies, since its
// exit would make the launcher kill the process that does run them.
void stop_signals_arm(bool runs_handlers);
void stop_signals_disarm(void);

typedef struct StopHandler {
    void (*run)(void *context, const char *signal_name);
    void *context;
    struct StopHandler *earlier;
} StopHandler;

// Handlers run on the sleeping thread, the latest added first. Once a signal has come, neither call
// returns. Removing what was never added does nothing.
void stop_signals_add(StopHandler *handler);
void stop_signals_remove(StopHandler *handler);
