#include "formats/input/foreign.h"

#include "base/numbers.h"
#include "formats/input/doubts.h"

typedef enum { IN_NAME, IN_BYTES, IN_TEXT } Place;

static const char convert[] = "save the graph as an edge list or in Matrix Market form";
static const char as_csv[] = "save the table of edges as CSV";
static const char unpack[] = "unpack it first";
static const char download[] = "the download has failed, so download the graph again";
static const char no_graph[] = "name the file that holds the graph";

static const struct {
    Place place;
    const char *start; // of the content; or patterns for the name
    const char *later; // what must follow somewhere; may be empty
    const char *what, *way_on;
} marks[] = {
    {IN_NAME, "*.sg *.wsg", "", "a serialized graph of the GAP benchmark", convert},
    {IN_NAME, "*.[rh]b *.[rp][us]a", "", "a Harwell-Boeing or Rutherford-Boeing matrix", convert},
    {IN_NAME, "*.[gsd]6", "", "a graph6 file", convert},
    {IN_NAME, "*.hgr", "", "an hMETIS hypergraph", convert},
    {IN_NAME, "*.lgl", "", "a Large Graph Layout file", convert},
    {IN_NAME, "*.tgf", "", "a Trivial Graph Format file", convert},
    {IN_NAME, "*.graph-txt", "", "a WebGraph text file", convert},
    {IN_NAME, "*.pkl *.pickle *.gpickle *.pt", "", "a Python pickle", convert},
    {IN_NAME, "*.rds", "", "an R data file", convert},
    {IN_NAME, "*.pbf", "", "an OpenStreetMap file", convert},
    {IN_NAME, "*.shp *.dbf", "", "a shapefile", convert},
    {IN_NAME, "*.xls[xm] *.ods", "", "a spreadsheet", as_csv},
    {IN_NAME, "*.npz", "", "a NumPy or SciPy archive", convert},
    {IN_NAME, "*.gephi *.cys", "", "a Gephi or Cytoscape project", as_csv},
    {IN_BYTES, "\x93NUMPY", "", "a NumPy array", convert},
    {IN_BYTES, "PAR1\x15", "", "a Parquet table", as_csv},
    {IN_BYTES, "ARROW1", "", "an Arrow or Feather table", as_csv},
    {IN_BYTES, "SQLite format 3", "", "an SQLite database", as_csv},
    {IN_BYTES, "\x89HDF\r\n", "", "an HDF5 file", convert},
    {IN_BYTES, "MATLAB ", "MAT-file", "a MATLAB file", convert},
    {IN_BYTES, "\xd0\xcf\x11\xe0\xa1\xb1", "", "an Excel workbook or other Office file", as_csv},
    {IN_BYTES, "\xe2\x9b\xbe gt", "", "a graph-tool file", convert},
    {IN_BYTES, "RDX3\n", "", "an R data file", convert},
    {IN_BYTES, "RDX2\n", "", "an R data file", convert},
    {IN_BYTES, "7z\xbc\xaf\x27\x1c", "", "a 7-Zip archive", unpack},
    {IN_BYTES, "Rar!\x1a\x07", "", "a RAR archive", unpack},
    {IN_BYTES, "%PDF-", "", "a PDF document", no_graph},
    {IN_BYTES, "\x89PNG\r\n", "", "a PNG image", no_graph},
    {IN_BYTES, "\xff\xd8\xff", "JFIF", "a JPEG image", no_graph},
    {IN_BYTES, "\177ELF", "", "a program", no_graph},
    {IN_BYTES, "SuiteSparse:GraphBLAS", "", "a GraphBLAS binary matrix", convert},
    {IN_TEXT, "version https://git-lfs", "", "a Git LFS pointer",
     "download the graph again, with `git lfs pull`"},
    {IN_TEXT, "/annex/objects/", "", "a git-annex pointer",
     "download the graph again, with `git annex get`"},
    {IN_TEXT, "<", "<graphml", "a GraphML file", convert},
    {IN_TEXT, "<", "<gexf", "a GEXF file", convert},
    {IN_TEXT, "<", "<osm", "an OpenStreetMap file", convert},
    {IN_TEXT, "<", "<html", "a web page", download},
    {IN_TEXT, "<!doctype html", "", "a web page", download},
    {IN_TEXT, "<", "<Error><Code>", "a server's error message", download},
    {IN_TEXT, "{\"error\"", "", "a server's error message", download},
    {IN_TEXT, "404: Not Found", "", "a server's error message", download},
    {IN_TEXT, "<?xml", "", "an XML file", convert},
    {IN_TEXT, "{", "\":", "a JSON file", convert},
    {IN_TEXT, "[", "\":", "a JSON file", convert},
    {IN_TEXT, "[[", "]]", "a JSON file", convert},
    {IN_TEXT, "[", "],\n", "a JSON file", convert},
    {IN_TEXT, "digraph", "{", "a Graphviz DOT file", convert},
    {IN_TEXT, "strict ", "{", "a Graphviz DOT file", convert},
    {IN_TEXT, "graph", " -- ", "a Graphviz DOT file", convert},
    {IN_TEXT, "graph", "node [", "a GML file", convert},
    {IN_TEXT, "graph", "\n[\n", "a GML file", convert},
    {IN_TEXT, "Creator \"", "[", "a GML file", convert},
    {IN_TEXT, "AdjacencyGraph", "", "a Ligra or PBBS adjacency graph", convert},
    {IN_TEXT, "WeightedAdjacencyGraph", "", "a Ligra or PBBS adjacency graph", convert},
    {IN_TEXT, "LEDA.GRAPH", "", "a LEDA graph", convert},
    {IN_TEXT, "dl", "data:", "a UCINET DL file", convert},
    {IN_TEXT, "nodedef>", "", "a GUESS GDF file", convert},
    {IN_TEXT, "*node ", "*tie ", "a Netdraw VNA file", convert},
    {IN_TEXT, "(tlp", "", "a Tulip file", convert},
    {IN_TEXT, ">>graph6<<", "", "a graph6 file", convert},
    {IN_TEXT, ">>sparse6<<", "", "a sparse6 file", convert},
    {IN_TEXT, "33D32945", "", "a SteinLib file", convert},
    {IN_TEXT, "NAME", "NODE_COORD_SECTION", "a TSPLIB file", convert},
    {IN_TEXT, "NAME", "EDGE_WEIGHT_TYPE", "a TSPLIB file", convert},
    {IN_TEXT, "@prefix", "", "an RDF Turtle file", convert},
    {IN_TEXT, "p cnf", "", "a DIMACS formula", convert},
};

bool file_name_matches(const char *path, const char *patterns) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    return matches_any((Text){name, name + graph_name_hint(name).length}, patterns);
}

static bool check_marks(const Reading *reading, Place place, Text start, Text all) {
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (marks[i].place == place &&
            (place == IN_NAME ? file_name_matches(start.begin, marks[i].start)
                              : text_begins(start, marks[i].start)) &&
            text_contains(all, marks[i].later))
            return refuse_unless(reading, 0, BY_FORMAT,
                                 "this is %s, which tepsmark does not read; %s%s", marks[i].what,
                                 marks[i].way_on,
                                 place == IN_NAME ? ", or add --format if the name misleads" : "");
    return true;
}

bool check_file_name(const Reading *reading, const char *path) {
    return is_settled(reading, BY_FORMAT) ||
           check_marks(reading, IN_NAME, text_of(path), text_of(path));
}

// A flag, the counts of edges and vertices, and then offsets that begin with 0.
static bool is_gap_graph(const ByteFile *file) {
    uint64_t numbers[3];
    memcpy(numbers, file->head + 1, sizeof numbers);
    uint64_t size = 17 + ((8 * (numbers[1] + 1) + 4 * numbers[0]) << (file->head[0] & 1));
    return (unsigned char)file->head[0] <= 1 && numbers[2] == 0 && size == (uint64_t)file->size;
}

bool check_first_bytes(const Reading *reading, const ByteFile *file) {
    Text head = {file->head, file->head + file->head_length};
    return check_marks(reading, IN_BYTES, head, head) &&
           (!is_gap_graph(file) || check_file_name(reading, "a.sg"));
}

bool check_first_lines(const Reading *reading, Text first_line, Text lines) {
    return check_marks(reading, IN_TEXT, text_trimmed(first_line), lines);
}

// SuiteSparse keeps NAME/NAME_b.mtx, NAME/NAME_coord.mtx and the like beside NAME/NAME.mtx.
static bool is_suitesparse_extra(const char *name) {
    const char *slash = strrchr(name, '/');
    const char *folder = slash;
    while (folder && folder > name && folder[-1] != '/')
        folder--;
    size_t length = (size_t)(slash - folder);
    return length > 0 && strncmp(slash + 1, folder, length) == 0 && slash[1 + length] == '_' &&
           file_name_matches(name, "*.mtx *.txt") && !strcasestr(slash + 1 + length, "edge");
}

// KONECT calls a graph out.NAME, and Graphalytics its answers NAME-BFS and the like.
bool member_is_graph(const char *name) {
    static const char beside[] =
        ".* readme* licen* copying* citation* meta.* ent.* rel.* nodes* vertices* *.md *.html "
        "*.htm *.pdf *.png *.jpg *.v *.properties *.nodes *.node_labels *.co *.xyz *-BFS *-CDLP "
        "*-LCC *-PR *-SSSP *-WCC";
    return file_name_matches(name, "out.*") ||
           (!file_name_matches(name, beside) && !is_suitesparse_extra(name));
}
