// Atomic access to memory that threads share. All of it is relaxed, except the spin lock.
#pragma once

#include <sched.h>
#include <stdbool.h>
#include <stdint.h>

#define LOAD_SHARED(place) __atomic_load_n(place, __ATOMIC_RELAXED)
#define STORE_SHARED(place, value) __atomic_store_n(place, value, __ATOMIC_RELAXED)
#define ADD_SHARED(place, value) __atomic_fetch_add(place, value, __ATOMIC_RELAXED)

// Stores the value if it is less than the one there, and returns whether it was.
// NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it
static inline bool atomic_lower(int64_t *place, int64_t value) {
    int64_t seen = LOAD_SHARED(place);
    while (value < seen)
        if (__atomic_compare_exchange_n(place, &seen, value, true, __ATOMIC_RELAXED,
                                        __ATOMIC_RELAXED))
            return true;
    return false;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it
static inline void atomic_raise(int64_t *place, int64_t value) {
    int64_t seen = LOAD_SHARED(place);
    while (value > seen && !__atomic_compare_exchange_n(place, &seen, value, true, __ATOMIC_RELAXED,
                                                        __ATOMIC_RELAXED)) {
    }
}

// For a record too wide for one atomic store, held for a few instructions.
// NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it
static inline void spin_lock(bool *busy) {
    while (__atomic_test_and_set(busy, __ATOMIC_ACQUIRE))
        sched_yield();
}

// NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes through it
static inline void spin_unlock(bool *busy) {
    __atomic_clear(busy, __ATOMIC_RELEASE);
}
