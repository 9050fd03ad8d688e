// Converts vertices' names to UTF-8. Warns of names that may not be vertices, such as "NA", and of
// two that may be one vertex spelled differently.
#include "base/scratch.h"
#include "formats/input/numerals.h"
#include "formats/input/text_checks.h"

#include <iconv.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>
#include <wctype.h>

// Only so many names are compared for near twins; tables that people typed have fewer.
// LONGEST_SPELLING is the most bytes that one character folds to.
enum { MOST_NAMES_COMPARED = 1 << 16, LONGEST_SPELLING = 16 };

bool number_name(Reading *reading, Text field, uint64_t *number) {
    char raw[LONGEST_NAME + 1];
    field_as_name(field, raw);
    char *name = text_is_utf8(raw) ? raw : text_from_windows_1252(raw);
    if (!name)
        return REFUSE(reading, 0, "the names are in an unknown code page; save the file as UTF-8");
    *number = name_table_add(reading->graph->names, name, strlen(name));
    if (name == raw)
        return true;
    if (!reading->recoded)
        doubt(
            reading, 0, BY_NOTHING,
            "the names are not UTF-8, and are read as Windows-1252: check \"%s\", or save the file "
            "as UTF-8",
            excerpt_of(text_of(name)).text);
    free(name);
    return reading->recoded = true;
}

// Cyrillic and Greek letters that look like the Latin ones below, at least as capitals.
static const wchar_t look_alikes[] = L"авекмнорстухіјѕαβεζηικμνορτυχ";
static const wchar_t latin[] = L"abekmhopctyxijsabezhikmnoptyx";

// From Greek to the end of the alphabets of Asia.
static bool is_other_script(wchar_t character) {
    return character >= 0x370 && character < 0x1e00;
}

// Writes the character without case, accent, width or style, as the C library spells it in ASCII;
// other scripts only lose their case. Blanks, quotes and invisible marks give nothing.
static char *fold_character(wchar_t character, iconv_t to_ascii, char *folded) {
    character = (wchar_t)towlower((wint_t)character);
    const wchar_t *alike = wcschr(look_alikes, character);
    character = alike ? latin[alike - look_alikes] : character;
    if (character == 0xad || (character >= 0x2000 && wcwidth(character) == 0))
        return folded;
    char *end = folded;
    bool spelled = character >= 0x80 && !is_other_script(character) && (intptr_t)to_ascii != -1 &&
                   iconv(to_ascii, &(char *){(char *)&character}, &(size_t){sizeof character}, &end,
                         &(size_t){LONGEST_SPELLING}) != (size_t)-1;
    if (!spelled || (end > folded && *folded == '?'))
        end = folded + wcrtomb(folded, character, NULL);
    return end == folded + 1 && strchr(" \t\n'\"", *folded) ? folded : end;
}

// Leaves out a closing "." or ".0" too. False if the name has a combining accent on a letter that
// is not Latin, or Hangul or kana in parts, since the C library cannot compose those.
static bool fold_name(const char *name, iconv_t to_ascii, char *folded) {
    wchar_t text[LONGEST_NAME + 1];
    bool sure = true;
    if (mbstowcs(text, name, LONGEST_NAME + 1) == (size_t)-1) // the system has no UTF-8 locale
        return sprintf(folded, "%s", name) > 0;
    for (const wchar_t *at = text; *at && wcscmp(at, L".") != 0 && wcscmp(at, L".0") != 0; at++) {
        folded = fold_character(*at, to_ascii, folded);
        sure &= !(*at >= 0x300 && *at < 0x370 && at > text && is_other_script(at[-1])) &&
                !(*at >= 0x1160 && *at < 0x1200) && *at != 0x3099 && *at != 0x309a;
    }
    *folded = '\0';
    return sure;
}

// Warns of two names that a person would read as one.
static void doubt_near_twins(const Reading *reading, Flag settling) {
    const NameTable *names = reading->graph->names;
    NameTable *seen = name_table_create();
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locale_t before = uselocale(utf8);
    iconv_t to_ascii = iconv_open("ASCII//TRANSLIT", "WCHAR_T");
    SCRATCH(char, folded, (LONGEST_NAME + 1) * LONGEST_SPELLING);
    bool clear = true;
    for (uint64_t i = 0; clear && i < name_table_count(names) && i < MOST_NAMES_COMPARED; i++) {
        const char *name = name_table_at(names, i);
        bool sure = fold_name(name, to_ascii, folded);
        uint64_t twin = name_table_add(seen, folded, strlen(folded));
        clear = sure && twin == i;
        if (twin != i)
            doubt(reading, 0, settling,
                  "\"%s\" and \"%s\" are read as two vertices; if they are one, spell them alike, "
                  "also in Unicode's accents and invisible marks",
                  excerpt_of(text_of(name_table_at(names, twin))).text,
                  excerpt_of(text_of(name)).text);
        else if (!sure)
            doubt(reading, 0, settling,
                  "\"%s\" is in decomposed Unicode, and the composed name would be another vertex",
                  excerpt_of(text_of(name)).text);
    }
    if ((intptr_t)to_ascii != -1)
        iconv_close(to_ascii);
    uselocale(before);
    if (utf8)
        freelocale(utf8);
    name_table_destroy(seen);
}

// --labels names silences these doubts only if the ends would be read as names without it.
// Otherwise the user needed the flag just to read the file, and has confirmed nothing.
void judge_names(const Reading *reading) {
    const NameTable *names = reading->graph->names;
    const ColumnName *ends = reading->graph->account.ends;
    Flag settling = reading->layout.wordy ? BY_NAMES : BY_NOTHING;
    if (name_table_find(names, ends[0].text) >= 0 && name_table_find(names, ends[1].text) >= 0)
        doubt(reading, 0, BY_NOTHING,
              "%s and %s are vertices too; if the header is repeated further down, take it out "
              "there, and if it is an edge, add --header no",
              ends[0].text, ends[1].text);
    for (const char *const *word = missing_value_words; *word; word++)
        if (name_table_find(names, *word) >= 0)
            doubt(reading, 0, settling,
                  "%s is read as the name of a vertex; take out those rows if it marks a missing "
                  "value",
                  *word);
    doubt_near_twins(reading, settling);
}
