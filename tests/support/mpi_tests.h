// cmocka on every rank of an MPI job. Rank 0 reports. A failed assertion ends the whole job, since
// the other ranks would wait for ever in their next collective.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

int run_mpi_test_array(const char *name, const struct CMUnitTest *tests, size_t count);

#define run_mpi_tests(tests) run_mpi_test_array(__FILE__, tests, sizeof(tests) / sizeof((tests)[0]))
