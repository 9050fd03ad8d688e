// Checks a job's nodes and links. Every rank does the same work by itself, so a rank that is slower
// than the others has its node to blame.
#pragma once

#include "harness/rank_table.h"

#define PROBE_FORMAT "tepsmark-probe"

enum { SEARCH, STREAM, ON_CORE, BANDWIDTH, LATENCY, PROBE_FIGURE_COUNT };
extern const RankFigure probe_figures[PROBE_FIGURE_COUNT];

// Collective. Measures, and adds the findings to rank 0's document. A rank whose search gives a
// wrong tree is a problem; a slow one is only a finding.
bool probe_run(const Job *job, json_t *document, Problem *problem);

// Collective. Sets BANDWIDTH and LATENCY on one rank of each node, and NAN elsewhere.
void links_measure(const Job *job, double *figures);

// The link test pairs the nodes differently in each round. A node whose partner is itself sits that
// round out.
int link_rounds(int nodes);
int link_partner(int nodes, int round, int node);

// Sets each row's lag, and counts the rows that are outliers at that tolerance, in percent.
size_t outliers_count(RankTable *table, double tolerance);

// Adds the table, "outliers" and "exclude" to a document.
void outliers_put(RankTable *table, double tolerance, json_t *document);

// Prints a finished probe's document for people.
void probe_print(const json_t *document, FILE *out);
