#include "formats/input/doubts.h"

#include <stdarg.h>
#include <stdio.h>

static const char *const endings[] = {
    [BY_NOTHING] = "",
    [BY_COLUMNS] = "; --columns SOURCE,TARGET[,WEIGHT] settles it",
    [BY_HEADER] = "; --header yes or --header no settles it",
    [BY_NUMBERS] = "; --labels numbers confirms the reading",
    [BY_NAMES] = "; --labels names confirms the reading",
    [BY_FORMAT] = "; --format settles it",
};

bool is_settled(const Reading *reading, Flag flag) {
    const InputRequest *request = reading->request;
    const bool given[] = {[BY_COLUMNS] = request->column_count > 0,
                          [BY_HEADER] = request->header != HEADER_AUTO,
                          [BY_NUMBERS] = request->labels == LABELS_NUMBERS,
                          [BY_NAMES] = request->labels == LABELS_NAMES,
                          [BY_FORMAT] = request->format != FORMAT_AUTO};
    return given[flag];
}

void doubt(const Reading *reading, uint64_t line, Flag settling, const char *format, ...) {
    char text[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!is_settled(reading, settling))
        warn_at(&reading->graph->account.warnings, reading->name, line, "%s%s", text,
                endings[settling]);
}

bool refuse_unless(const Reading *reading, uint64_t line, Flag forcing, const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!is_settled(reading, forcing))
        return line ? problem_at_line(reading->problem, reading->name, line, "%s", text)
                    : problem_set(reading->problem, STATUS_USAGE, "%s: %s", reading->name, text);
    doubt(reading, line, BY_NOTHING, "%s", text);
    return true;
}
