#include "formats/input/column_names.h"

#include "base/numbers.h"

#include <ctype.h>

typedef struct {
    char text[64];
} Word;

static const struct {
    const char *sources, *targets;
    PairRank rank;
} end_words[] = {
    {"source", "target destination dest sink", PAIR_STANDARD},
    {"src", "dst dest tgt trg", PAIR_STANDARD},
    {"from", "to", PAIR_STANDARD},
    {"origin orig", "destination dest", PAIR_STANDARD},
    {"start", "end", PAIR_STANDARD},
    {"init", "term", PAIR_STANDARD},
    {"source src from start origin", "target tgt dst dest destination to end", PAIR_PLAIN},
    {"u", "v", PAIR_PLAIN},
    {"i", "j", PAIR_PLAIN},
    {"a", "b", PAIR_PLAIN},
    {"f s", "t", PAIR_PLAIN},
    {"o", "d", PAIR_PLAIN},
    {"1", "2", PAIR_PLAIN},
    {"0", "1", PAIR_PLAIN},
    {"row", "col column", PAIR_PLAIN},
    {"tail", "head", PAIR_PLAIN},
    {"left", "right", PAIR_PLAIN},
    {"first", "second", PAIR_PLAIN},
    {"parent", "child", PAIR_PLAIN},
    {"subject", "object", PAIR_PLAIN},
    {"sender", "receiver recipient", PAIR_PLAIN},
    {"follower", "followee followed", PAIR_PLAIN},
    {"citing", "cited", PAIR_PLAIN},
    {"caller", "callee", PAIR_PLAIN},
    {"ego", "alter", PAIR_PLAIN},
    {"pre", "post", PAIR_PLAIN},
};

// Patterns for matches_any.
static const char usual_weights[] = "w wt cost length distance dist";
static const char likely_weights[] =
    "len km mi miles m meters metres kilometers kilometres value val strength traveltime";
static const char row_numbers[] = "id index idx edge edgeid eid row rowid rownumber unnamed0 fid "
                                  "gid ogcfid objectid linkid no nr suid";
static const char headings[] =
    "id user item person actor movie author paper gene protein *node *vertex *name";
static const char attributes[] =
    "key *type label name *timestamp ts unixts unixtime epoch *date *datetime *year month day "
    "lanes osmid highway oneway reversed geometry geom wkt category class kind relation "
    "interaction directed color colour note notes comment description *lat *lon lng *latitude "
    "*longitude timeset createdat updatedat since";

static Word word_of(Text name) {
    Word word = {""};
    size_t length = 0;
    for (const char *at = name.begin; at < name.end && length < sizeof word.text - 1; at++)
        if (isalnum((unsigned char)*at) || (unsigned char)*at >= 0x80)
            word.text[length++] = (char)tolower((unsigned char)*at);
    return word;
}

static bool is_among(Word word, const char *patterns) {
    return matches_any(text_of(word.text), patterns);
}

// Takes out the first occurrence of `part`, if there is one.
static bool remove_part(Word *word, Text part) {
    char *at = memmem(word->text, strlen(word->text), part.begin, text_length(part));
    if (at)
        memmove(at, at + text_length(part), strlen(at + text_length(part)) + 1);
    return at != NULL;
}

static Word without_fillers(Text name) {
    Word word = word_of(name);
    Fields fillers = fields_of(text_of("node vertex id"), BLANKS);
    for (Text filler; fields_next(&fillers, &filler);)
        remove_part(&word, filler);
    return word;
}

void column_names_split(ColumnNames *names, Text line, char separator) {
    Fields fields = fields_of(line, separator);
    int count = (int)min_size(field_count(line, separator), MOST_NAMED_COLUMNS);
    for (names->count = 0; names->count < count; names->count++)
        fields_next(&fields, &names->names[names->count]);
}

// Two names are a pair if they are the same but for a source's word and a target's.
static PairRank rank_pair(const Word *source, const Word *target, size_t row) {
    PairRank best = PAIR_NONE;
    Fields sources = fields_of(text_of(end_words[row].sources), BLANKS);
    for (Text first; fields_next(&sources, &first);) {
        Word rest = *source;
        Fields targets = fields_of(text_of(end_words[row].targets), BLANKS);
        if (!remove_part(&rest, first))
            continue;
        for (Text second; fields_next(&targets, &second);) {
            Word other = *target;
            if (!remove_part(&other, second) || strcmp(rest.text, other.text) != 0)
                continue;
            if (!*rest.text)
                return end_words[row].rank;
            bool fact = (is_among(rest, attributes) && !is_among(rest, "name label key")) ||
                        is_among(rest, "time port x y z") ||
                        weight_rank(text_of(rest.text)) != WEIGHT_NONE;
            best = fact ? best : PAIR_QUALIFIED;
        }
    }
    return best;
}

// Plain "start" and "end" are as often times as vertices, and a lone digit is no column name.
static PairRank rank_names(const Text names[2], const Word *source, const Word *target) {
    PairRank rank = PAIR_NONE;
    for (size_t row = 0; row < COUNT_OF(end_words); row++)
        rank = (PairRank)min_size(rank, rank_pair(source, target, row));
    for (int end = 0; end < 2 && rank != PAIR_NONE; end++) {
        Word whole = word_of(names[end]);
        if (is_digit(*whole.text) && !whole.text[1])
            return PAIR_NONE;
        if (is_among(whole, "start end"))
            rank = PAIR_QUALIFIED;
    }
    return rank;
}

void find_end_pairs(const ColumnNames *names, const bool *unfit, EndPair *best, EndPair *rival) {
    Word words[MOST_NAMED_COLUMNS];
    for (int i = 0; i < names->count; i++)
        words[i] = without_fillers(names->names[i]);
    *best = *rival = (EndPair){PAIR_NONE, {0, 1}};
    for (int u = 0; u < names->count; u++) {
        for (int v = 0; v < names->count; v++) {
            int extra = (int)strlen(words[u].text) - (int)strlen(words[v].text);
            if (u == v || !*words[u].text || text_equals(names->names[u], "fid") || extra > 8 ||
                extra < -8)
                continue;
            Text pair[] = {names->names[u], names->names[v]};
            EndPair found = {rank_names(pair, &words[u], &words[v]), {u, v}};
            if (found.rank != PAIR_STANDARD && (unfit[u] || unfit[v]))
                continue;
            if (found.rank < best->rank) {
                *rival = *best;
                *best = found;
            } else if (found.rank < rival->rank) {
                *rival = found;
            }
        }
    }
}

WeightRank weight_rank(Text name) {
    Word word = word_of(name);
    if (is_among(word, "weight weights edgeweight"))
        return WEIGHT_ITSELF;
    if (is_among(word, usual_weights))
        return WEIGHT_USUAL;
    if (is_among(word, "*id *max* *limit*") || is_among(word, attributes))
        return WEIGHT_NONE;
    Word unit = word;
    bool with_unit = (remove_part(&unit, text_of("dist")) || remove_part(&unit, text_of("len"))) &&
                     (is_among(unit, likely_weights) || is_among(unit, "int float double"));
    return with_unit || is_among(word, likely_weights) ||
                   is_among(word, "*weight* *length* *distance* *cost* shapeleng")
               ? WEIGHT_LIKELY
               : WEIGHT_NONE;
}

bool names_row_number(Text name) {
    Word word = word_of(name);
    return !*word.text || is_among(word, row_numbers);
}

bool names_attribute(Text name) {
    return is_among(word_of(name), attributes);
}

bool names_no_quantity(Text name) {
    bool identifies = text_length(name) > 2 && text_equals((Text){name.end - 2, name.end}, "id") &&
                      (name.end[-2] == 'I' || !isalpha((unsigned char)name.end[-3]));
    return identifies || names_attribute(name) || names_row_number(name) ||
           is_among(word_of(name), "start end begin from to srcport dstport");
}

bool sounds_like_column(Text name) {
    return text_contains(name, "_id") || is_among(word_of(name), headings);
}

bool names_are_alike(Text a, Text b) {
    Word words[] = {word_of(a), word_of(b)};
    for (int i = 0; i < 2; i++)
        for (char *digit; (digit = strpbrk(words[i].text, "0123456789"));)
            remove_part(&words[i], (Text){digit, digit + 1});
    return strcmp(words[0].text, words[1].text) == 0;
}

bool names_are_related(Text a, Text b) {
    Word words[] = {without_fillers(a), without_fillers(b)};
    return names_are_alike(a, b) || rank_names((Text[]){a, b}, &words[0], &words[1]) != PAIR_NONE ||
           rank_names((Text[]){b, a}, &words[1], &words[0]) != PAIR_NONE;
}
