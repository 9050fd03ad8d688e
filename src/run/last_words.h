// Time to save something when SIGTERM or SIGINT arrives. A launcher may kill the job a second
// later, far sooner than a large search ends, so a sleeping thread does the saving at once.
#pragma once

typedef void LastWords(void *context, int signal_number);

// On a signal, calls `speak` on a thread of its own and then lets the signal end the process.
// With NULL the process only lingers, since its end would make the launcher kill the rank that
// speaks. One at a time in a process.
void last_words_arm(LastWords *speak, void *context);

// Afterwards signals have no effect until last_words_disarm.
void last_words_hold(void);
void last_words_disarm(void);
