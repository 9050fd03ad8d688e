// docs/records.md defines the hashed text. Sealed records depend on it never changing.
#include "results/seal.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

static void write_value(json_t *value, const char *left_out, FILE *out);

static void write_string(const char *text, FILE *out) {
    fprintf(out, "s%zu:%s", strlen(text), text);
}

static int compare_keys(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void write_object(json_t *object, const char *left_out, FILE *out) {
    const char **keys = allocate(json_object_size(object), sizeof *keys);
    size_t count = 0;
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        if (!left_out || strcmp(json_object_iter_key(at), left_out) != 0)
            keys[count++] = json_object_iter_key(at);
    qsort(keys, count, sizeof *keys, compare_keys);
    fputc('{', out);
    for (size_t i = 0; i < count; i++) {
        write_string(keys[i], out);
        write_value(json_object_get(object, keys[i]), NULL, out);
    }
    fputc('}', out);
    free(keys);
}

static void write_value(json_t *value, const char *left_out, FILE *out) {
    if (json_is_object(value)) {
        write_object(value, left_out, out);
    } else if (json_is_array(value)) {
        fputc('[', out);
        for (size_t i = 0; i < json_array_size(value); i++)
            write_value(json_array_get(value, i), NULL, out);
        fputc(']', out);
    } else if (json_is_string(value)) {
        write_string(json_string_value(value), out);
    } else if (json_is_number(value)) {
        fprintf(out, "n%.17g;", json_number_value(value) + 0.0); // the sum turns -0 into 0
    } else if (json_is_boolean(value)) {
        fputc(json_is_true(value) ? 't' : 'f', out);
    } else {
        fputc('z', out);
    }
}

Phrase seal_of(json_t *record) {
    TextBuilder builder;
    write_value(record, "seal", text_begin(&builder));
    char *text = text_end(&builder);
    XXH128_hash_t hash = XXH3_128bits(text, builder.length);
    free(text);
    Phrase seal;
    snprintf(seal.text, sizeof seal.text, "%016" PRIx64 "%016" PRIx64, (uint64_t)hash.high64,
             (uint64_t)hash.low64);
    return seal;
}
