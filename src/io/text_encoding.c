#include "io/text_encoding.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

enum { ENCODING_SAMPLE = 4096 };

typedef struct {
    const char *bytes;
    size_t length;
    const char *name;
} Signature;

static const Signature marks[] = {
    {"\xef\xbb\xbf", 3, NULL},   {"\xff\xfe\0\0", 4, "UTF-32LE"}, {"\0\0\xfe\xff", 4, "UTF-32BE"},
    {"\xff\xfe", 2, "UTF-16LE"}, {"\xfe\xff", 2, "UTF-16BE"},
};

static const Signature *find_mark(const char *sample, size_t length) {
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (length >= marks[i].length && memcmp(sample, marks[i].bytes, marks[i].length) == 0)
            return &marks[i];
    return NULL;
}

// No text has a NUL character, while most binary tuples end in one of any width.
static bool has_wide_nul(const char *sample, size_t length) {
    for (size_t i = 0; i + 4 <= length; i += 4)
        if (memcmp(sample + i, "\0\0\0", 4) == 0)
            return true;
    return false;
}

// Without a mark, UTF-16 shows in its ASCII characters, whose other byte is zero.
static bool mostly_wide_ascii(const char *sample, size_t length, size_t low_byte) {
    size_t ascii = 0;
    for (size_t i = 0; i + 2 <= length; i += 2)
        ascii += (unsigned char)sample[i + low_byte] >= '\t' && sample[i + 1 - low_byte] == 0;
    return ascii > length / 2 * 3 / 4;
}

TextEncoding text_encoding_of(const char *sample, size_t length) {
    length = min_size(length, ENCODING_SAMPLE);
    if (has_wide_nul(sample, length))
        return (TextEncoding){.binary = true};
    const Signature *mark = find_mark(sample, length);
    if (mark)
        return (TextEncoding){.wide = mark->name, .mark_length = mark->length};
    if (mostly_wide_ascii(sample, length, 0))
        return (TextEncoding){.wide = "UTF-16LE"};
    if (mostly_wide_ascii(sample, length, 1))
        return (TextEncoding){.wide = "UTF-16BE"};
    return (TextEncoding){.binary = memchr(sample, 0, length) != NULL};
}

// The length of the character at `bytes`, or 0 if it is overlong, a surrogate, or no UTF-8 at all.
static size_t utf8_length(const unsigned char *bytes) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 0;
    size_t length = 2 + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t code = bytes[0] & (0x7f >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < smallest[length] || code > 0x10ffff || surrogate ? 0 : length;
}

bool text_is_utf8(const char *text) {
    for (size_t length = 1; *text; text += length)
        if ((length = utf8_length((const unsigned char *)text)) == 0)
            return false;
    return true;
}

char *text_from_windows_1252(const char *text) {
    for (const char *c = text; c[0] && c[1] && c[2]; c++)
        if (c[0] & c[1] & c[2] & 0x80) // three accents in a row: another script
            return NULL;
    iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
    if ((intptr_t)converter == -1)
        return NULL;
    size_t unread = strlen(text);
    size_t space = 3 * unread;
    char *utf8 = allocate(space + 1, 1);
    char *from = (char *)text;
    char *to = utf8;
    iconv(converter, &from, &unread, &to, &space);
    iconv_close(converter);
    if (unread == 0)
        return utf8;
    free(utf8);
    return NULL;
}

void text_make_printable(char *text) {
    for (unsigned char *at = (unsigned char *)text; *at;) {
        size_t length = utf8_length(at);
        bool control = *at < ' ' || *at == 0x7f || (*at == 0xc2 && at[1] < 0xa0);
        if (length == 0 || control)
            *at++ = '?';
        else
            at += length;
    }
}
