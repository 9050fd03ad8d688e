// Writes a generated graph to one file with MPI-IO, a bounded piece at a time.
#pragma once

#include "formats/graph_format.h"
#include "tuples/tuple_file.h"
#include "tuples/tuple_store.h"

// Collective; all ranks get the same result and problem. FORMAT_AUTO goes by the name, and is
// FORMAT_BINARY unless that ends in .el, .wel, .txt, .csv, .tsv or .mtx; a further .gz compresses.
// A file that was there is replaced only once the new one is complete.
bool graph_write(const Group *group, const Generation *generation, const char *path,
                 FormatChoice choice, Progress *progress, Problem *problem);

// Collective. Writes one file of the binary format, and never over a file that is there.
bool graph_write_column(const Group *group, const Generation *generation, Column column,
                        const char *path, Progress *progress, Problem *problem);
