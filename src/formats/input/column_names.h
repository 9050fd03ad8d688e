// What the names in a header say about their columns. Only letters and digits count, in any case.
#pragma once

#include "formats/input/fields.h"

// Only so many columns are judged by name. Later ones can be chosen only with --columns.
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

// Finds the two likeliest pairs of ends. Where none is found, the rank is PAIR_NONE and the columns
// are the first two. A column with `unfit` set can only be part of a PAIR_STANDARD.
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

// Whether the name is that of a row number, such as "index" or "id". An id may also be a vertex.
bool names_row_number(Text name);
// Whether it names a fact about an edge that is neither an end nor a weight: a date, a type, a
// count of lanes.
bool names_attribute(Text name);
// Whether it names an attribute, an identifier, or the start or end of a period: no weight.
bool names_no_quantity(Text name);
// Whether it is far likelier as a column's name than as a vertex's, as "user_id" is.
bool sounds_like_column(Text name);
// Whether the two differ in their digits at most, as Person.id and Person.id.1.
bool names_are_alike(Text a, Text b);
// Whether they speak of one kind of vertex: they are alike, or a pair of ends in either order.
bool names_are_related(Text a, Text b);
