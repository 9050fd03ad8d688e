#include "io/document.h"

#include "base/memory.h"
#include "base/phrase.h"
#include "io/text_file.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// The largest record has 2^21 level sizes and 2^17 trace rows of a dozen fields, in about 100 MiB.
// Parsing takes up to 200 bytes for a value, so the limits are checked before it.
enum { LONGEST_DOCUMENT = 1 << 28, MOST_VALUES = 5000000, MOST_CONTAINERS = 1 << 20 };

static _Thread_local const char *being_parsed; // the file's path

// Never returns NULL: jansson's parser would drop the character that it was storing, and try again
// for every later one.
static void *allocate_bytes(size_t bytes) {
    if (!being_parsed)
        return reallocate(NULL, bytes, 1);
    void *memory = malloc(bytes);
    if (!memory)
        fail_alone(STATUS_RESOURCES, "out of memory while reading %s", being_parsed);
    return memory;
}

void documents_start(void) {
    json_set_alloc_funcs(allocate_bytes, free);
}

json_t *json_at(const json_t *object, const char *path) {
    for (const char *dot = strchr(path, '.'); dot; dot = strchr(path, '.')) {
        char key[64];
        snprintf(key, sizeof key, "%.*s", (int)(dot - path), path);
        object = json_object_get(object, key);
        path = dot + 1;
    }
    return json_object_get(object, path);
}

double number_at(const json_t *object, const char *path) {
    return json_number_value(json_at(object, path));
}

bool flag_at(const json_t *object, const char *path) {
    const json_t *value = json_at(object, path);
    return json_is_true(value);
}

const char *text_at(const json_t *object, const char *path) {
    const char *text = json_string_value(json_at(object, path));
    return text ? text : "";
}

json_t *json_text(const char *text) {
    json_t *value = text ? json_string(text) : json_null();
    if (value)
        return value;
    char *plain = text_format("%s", text);
    for (char *c = plain; *c; c++)
        if ((unsigned char)*c >= 0x80)
            *c = '?';
    value = json_string(plain);
    free(plain);
    return value;
}

json_t *json_label(uint64_t label) {
    return label <= INT64_MAX ? json_integer((json_int_t)label) : json_sprintf("%" PRIu64, label);
}

void put_integer(json_t *object, const char *key, int64_t value) {
    json_object_set_new(object, key, json_integer(value));
}

void put_number(json_t *object, const char *key, double value) {
    json_object_set_new(object, key, isfinite(value) ? json_real(value) : json_null());
}

void put_flag(json_t *object, const char *key, bool value) {
    json_object_set_new(object, key, json_boolean(value));
}

void put_text(json_t *object, const char *key, const char *text) {
    json_object_set_new(object, key, json_text(text));
}

void put_checksum(json_t *object, const char *key, uint64_t value) {
    json_object_set_new(object, key, json_sprintf("%016" PRIx64, value));
}

json_t *put_object(json_t *object, const char *key) {
    json_object_set_new(object, key, json_object());
    return json_object_get(object, key);
}

json_t *put_array(json_t *object, const char *key) {
    json_object_set_new(object, key, json_array());
    return json_object_get(object, key);
}

json_t *document_create(const char *format) {
    return json_pack("{s:s, s:i}", "format", format, "version", DOCUMENT_VERSION);
}

char *document_text(const json_t *document) {
    TextBuilder builder;
    json_dumpf(document, text_begin(&builder), JSON_INDENT(2));
    fputc('\n', builder.stream);
    return text_end(&builder);
}

bool document_check(const json_t *document, const char *path, const char *format,
                    Problem *problem) {
    double version = number_at(document, "version");
    if (strcmp(text_at(document, "format"), format) != 0 || version < 1)
        return problem_set(problem, STATUS_USAGE, "%s is JSON, but its format is not %s", path,
                           format);
    if (version > DOCUMENT_VERSION)
        return problem_set(problem, STATUS_USAGE,
                           "%s has format version %g, and this tepsmark reads up to %d: use a "
                           "newer one",
                           path, version, DOCUMENT_VERSION);
    return true;
}

static bool check_size(const char *text, const char *path, Problem *problem) {
    size_t values = 0;
    size_t containers = 0;
    for (bool quoted = false; *text && values <= MOST_VALUES && containers <= MOST_CONTAINERS;
         text++) {
        quoted ^= *text == '"';
        values += !quoted && *text == ',';
        containers += !quoted && (*text == '[' || *text == '{');
        text += quoted && *text == '\\' && text[1];
    }
    return (values <= MOST_VALUES && containers <= MOST_CONTAINERS) ||
           problem_set(problem, STATUS_USAGE,
                       "%s is no record or sweep: it has more than the limit of %d %s", path,
                       values > MOST_VALUES ? MOST_VALUES : MOST_CONTAINERS,
                       values > MOST_VALUES ? "values" : "arrays and objects");
}

static json_t *parse(const char *text, const char *path, Problem *problem) {
    json_error_t error;
    being_parsed = path;
    json_t *document = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    being_parsed = NULL;
    if (!document)
        problem_set(problem, STATUS_USAGE, "%s:%d: not valid JSON: %s", path, error.line,
                    error.text);
    return document;
}

json_t *document_load(const char *path, const char *format, Problem *problem) {
    char *text = text_file_load(path, LONGEST_DOCUMENT, problem);
    json_t *document = text && check_size(text, path, problem) ? parse(text, path, problem) : NULL;
    free(text);
    if (!document || !format || document_check(document, path, format, problem))
        return document;
    json_decref(document);
    return NULL;
}
