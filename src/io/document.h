// JSON documents: records and sweeps. Whatever they hold, reading them is safe: a field that is
// absent or of another type reads as 0, false, "" or NULL.
#pragma once

#include "base/problem.h"

#include <jansson.h>
#include <stdint.h>

// Makes jansson's allocations checked like all others. Call it once, first.
void documents_start(void);

// A path is keys with dots between them: "graph.scale".
json_t *json_at(const json_t *object, const char *path);
double number_at(const json_t *object, const char *path);
bool flag_at(const json_t *object, const char *path);
const char *text_at(const json_t *object, const char *path);

// Bytes that are not UTF-8 become '?'. NULL becomes null.
json_t *json_text(const char *text);
// A label past 2^63 - 1 becomes a string, since jansson has no such integers.
json_t *json_label(uint64_t label);

void put_integer(json_t *object, const char *key, int64_t value);
void put_number(json_t *object, const char *key, double value); // null unless finite
void put_flag(json_t *object, const char *key, bool value);
void put_text(json_t *object, const char *key, const char *text);
void put_checksum(json_t *object, const char *key, uint64_t value);
json_t *put_object(json_t *object, const char *key); // returns the new, empty value
json_t *put_array(json_t *object, const char *key);

enum { DOCUMENT_VERSION = 1 };

json_t *document_create(const char *format);
char *document_text(const json_t *document); // the caller frees it

// Refuses another format, and a version from the future.
bool document_check(const json_t *document, const char *path, const char *format, Problem *problem);

// NULL unless the file is JSON and, if a format is given, passes that check.
json_t *document_load(const char *path, const char *format, Problem *problem);
