// Graph500 2.1.4's output for BFS: the report of its shared-memory programs, and the lines that its
// MPI programs log for each search. The MPI programs' report is the reference's without the
// kernel's name, so report.c prints it.
#pragma once

#include <jansson.h>
#include <stdio.h>

void old_report_print_csr(const json_t *record, FILE *out);

void old_report_print_searches(const json_t *searches, FILE *out);
