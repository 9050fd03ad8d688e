#include "results/power.h"

#include "base/phrase.h"
#include "io/document.h"

#include <string.h>

static bool covers_nodes(const json_t *energy) {
    return strcmp(text_at(energy, "covers"), "nodes") == 0;
}

double power_for_ranking(const json_t *kernel, const Site *site) {
    const json_t *energy = json_at(kernel, "energy_loop.energy");
    if (site->watts > 0)
        return site->watts;
    return covers_nodes(energy) ? number_at(energy, "watts") : 0;
}

char *power_described(const json_t *kernel) {
    const json_t *energy = json_at(kernel, "energy_loop.energy");
    const char *reason = text_at(kernel, "energy_loop.unmeasured_because");
    if (!energy)
        return *reason ? text_format("not measured: %s", reason) : NULL;
    return text_format("%.1f J, a mean of %.1f W, from %s: the %s%s", number_at(energy, "joules"),
                       number_at(energy, "watts"), text_at(energy, "source"),
                       text_at(energy, "covers"),
                       covers_nodes(energy) ? ", without switches and storage"
                                            : " only, which is not the system's power");
}
