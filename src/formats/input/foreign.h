// Recognises files that tepsmark cannot read, to say what they are: other formats, failed
// downloads, and the files beside a graph in an archive.
#pragma once

#include "formats/input/reading.h"

// Each refuses such a file: by its name, by its first bytes, or by its first lines after any
// comments. With --format the name is not checked, and the other two only warn.
bool check_file_name(const Reading *reading, const char *path);
bool check_first_bytes(const Reading *reading, const ByteFile *file);
bool check_first_lines(const Reading *reading, Text first_line, Text lines);

// As matches_any, for the name without its folders and an ending such as .gz.
bool file_name_matches(const char *path, const char *patterns);

// Whether a member of an archive may be the graph; the MemberTest for byte_file_open.
bool member_is_graph(const char *name);
