#include "run/last_words.h"

#include "base/numbers.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdbool.h>

enum { LINGER_MILLISECONDS = 2000 };

static const int stop_signals[] = {SIGTERM, SIGINT};

// A signal handler takes no context, so this is the program's one mutable global.
static struct {
    volatile sig_atomic_t caught;
    sem_t wake;
    LastWords *speak;
    void *context;
    pthread_t thread;
    bool watching;
} watch;

static void die_of(int signal_number) {
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void linger(int signal_number) {
    poll(NULL, 0, LINGER_MILLISECONDS);
    die_of(signal_number);
}

static void wake_watcher(int signal_number) {
    int error = errno;
    watch.caught = signal_number;
    sem_post(&watch.wake);
    errno = error;
}

static void *await_signal(void *unused) {
    while (sem_wait(&watch.wake) != 0)
        continue;
    if (watch.caught) {
        watch.speak(watch.context, watch.caught);
        die_of(watch.caught);
    }
    return unused;
}

// A signal that the process was told to ignore stays ignored.
static void handle_stops_with(void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        struct sigaction old;
        if (sigaction(stop_signals[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(stop_signals[i], &action, NULL);
    }
}

void last_words_arm(LastWords *speak, void *context) {
    if (!speak) {
        handle_stops_with(linger);
        return;
    }
    watch.speak = speak;
    watch.context = context;
    watch.watching = sem_init(&watch.wake, 0, 0) == 0 &&
                     pthread_create(&watch.thread, NULL, await_signal, NULL) == 0;
    if (watch.watching)
        handle_stops_with(wake_watcher);
}

void last_words_hold(void) {
    if (!watch.watching)
        return;
    sem_post(&watch.wake);
    pthread_join(watch.thread, NULL);
    watch.watching = false;
}

void last_words_disarm(void) {
    last_words_hold();
    handle_stops_with(SIG_DFL);
}
