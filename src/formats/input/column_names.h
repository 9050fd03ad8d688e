// What the names in a header say about their columns. Only letters and digits count, in any case.
#pragma once

#include "formats/input/fields.h"

// Later columns can be chosen only with --columns.
enum { MOST_NAMED_COLUMNS = 256 };

typedef struct {
    int count;
    Text names[MOST_NAMED_COLUMNS];
} ColumnNames;

void column_names_split(ColumnNames *names, Text line, char separator);

// From sure to unsure.
typedef enum {
    PAIR_STANDARD,  // source and target, from_id and to_id
    PAIR_PLAIN,     // u and v, node1 and node2
    PAIR_QUALIFIED, // start_station and end_station, gene_a and gene_b; also a bare start and end
    PAIR_NONE,
} PairRank;

typedef struct {
    PairRank rank;
    int columns[2];
} EndPair;

// The two likeliest pairs of ends; with PAIR_NONE, the first two columns.
// Columns with `unfit` set are only part of a standard pair.
void find_end_pairs(const ColumnNames *names, const bool *unfit, EndPair *best, EndPair *rival);

// From sure to unsure.
typedef enum {
    WEIGHT_ITSELF,   // weight, edge_weight
    WEIGHT_USUAL,    // length, cost
    WEIGHT_LIKELY,   // length_m, km, value; only if the column holds numbers
    WEIGHT_NEXT,     // by no name: the column after the ends
    WEIGHT_UNLIKELY, // another that holds numbers
    WEIGHT_NONE,
} WeightRank;

WeightRank weight_rank(Text name);

// The name of a row's number; an `id` may also be a vertex's.
bool names_row_number(Text name);
// A fact about an edge that is neither an end nor a weight: a date, a type, a count of lanes.
bool names_attribute(Text name);
// That, or an identifier, or the start or end of a period.
bool names_no_quantity(Text name);
// A word that a header would have, and a vertex hardly.
bool sounds_like_column(Text name);
// Whether the two differ in their digits at most, as Person.id and Person.id.1.
bool names_are_alike(Text a, Text b);
// Whether they speak of one kind of vertex: they are alike, or a pair of ends in either order.
bool names_are_related(Text a, Text b);
