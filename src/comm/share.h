// Passing small things from one rank to the rest, outside any timed phase.
#pragma once

#include "base/problem.h"
#include "comm/group.h"

// Collective. Every rank gets a copy of rank 0's text, to free, or NULL if that is NULL.
char *share_text(const Group *group, const char *text);

// Collective. True if no rank has a problem; otherwise all get the lowest rank's.
bool share_problem(const Group *group, Problem *problem);

// Collective. The largest of the ranks' values.
double share_largest(const Group *group, double value);

// Collective. Every rank gets rank 0's bytes.
void share_bytes(const Group *group, void *data, size_t bytes);

// Rank 0 gets the sender's bytes, at most a message's worth. Other ranks do nothing.
void share_with_first(const Group *group, int sender, void *data, size_t bytes);
