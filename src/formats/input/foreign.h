// Files that are recognised, and not read: other formats, failed downloads, and what lies beside a
// graph in an archive.
#pragma once

#include "formats/input/reading.h"

// Each refuses such a file: by its name, by its first bytes, or by a text's first lines that are
// no comments. --format overrides a name, and leaves a warning of the others.
bool check_file_name(const Reading *reading, const char *path);
bool check_first_bytes(const Reading *reading, const ByteFile *file);
bool check_first_lines(const Reading *reading, Text first_line, Text lines);

// As matches_any, for the name without its folders and an ending such as .gz.
bool file_name_matches(const char *path, const char *patterns);

// A MemberTest.
bool member_is_graph(const char *name);
