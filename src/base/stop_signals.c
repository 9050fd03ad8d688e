#include "base/stop_signals.h"

#include "base/numbers.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <unistd.h>

enum { LINGER_MILLISECONDS = 2000 };

static const struct {
    int number;
    const char *name;
} stop_signals[] = {{SIGTERM, "SIGTERM"}, {SIGINT, "SIGINT"},   {SIGHUP, "SIGHUP"},
                    {SIGUSR1, "SIGUSR1"}, {SIGUSR2, "SIGUSR2"}, {SIGXCPU, "SIGXCPU"}};

// A signal handler takes no context, so this is global.
static struct {
    volatile sig_atomic_t caught;
    sem_t wake;
    pthread_mutex_t lock;
    StopHandler *latest;
    pthread_t thread;
    bool has_thread;
} state = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void die_of(int signal_number) {
    if (signal_number == SIGXCPU) // left to itself, it would write a core file of the whole graph
        _exit(128 + signal_number);
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void linger(int signal_number) {
    poll(NULL, 0, LINGER_MILLISECONDS);
    die_of(signal_number);
}

static void wake_thread(int signal_number) {
    int error = errno;
    state.caught = signal_number;
    sem_post(&state.wake);
    errno = error;
}

static void *await_signal(void *unused) {
    while (sem_wait(&state.wake) != 0)
        continue;
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        if (stop_signals[i].number != state.caught)
            continue;
        pthread_mutex_lock(&state.lock);
        for (const StopHandler *handler = state.latest; handler; handler = handler->earlier)
            handler->run(handler->context, stop_signals[i].name);
        die_of(stop_signals[i].number);
    }
    return unused;
}

// A signal that the process was told to ignore stays ignored.
static void handle_stops_with(void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        struct sigaction old;
        if (sigaction(stop_signals[i].number, NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(stop_signals[i].number, &action, NULL);
    }
}

void stop_signals_arm(bool runs_handlers) {
    if (!runs_handlers) {
        handle_stops_with(linger);
        return;
    }
    state.has_thread = sem_init(&state.wake, 0, 0) == 0 &&
                       pthread_create(&state.thread, NULL, await_signal, NULL) == 0;
    if (state.has_thread)
        handle_stops_with(wake_thread);
}

void stop_signals_disarm(void) {
    handle_stops_with(SIG_DFL);
    if (!state.has_thread)
        return;
    state.has_thread = false;
    sem_post(&state.wake);
    pthread_join(state.thread, NULL);
}

void stop_signals_add(StopHandler *handler) {
    pthread_mutex_lock(&state.lock);
    handler->earlier = state.latest;
    state.latest = handler;
    pthread_mutex_unlock(&state.lock);
}

void stop_signals_remove(StopHandler *handler) {
    pthread_mutex_lock(&state.lock);
    for (StopHandler **link = &state.latest; *link; link = &(*link)->earlier) {
        if (*link == handler) {
            *link = handler->earlier;
            break;
        }
    }
    pthread_mutex_unlock(&state.lock);
}
