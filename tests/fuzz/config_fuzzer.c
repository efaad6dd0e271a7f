// The input is a config file, and each of its lines is also a KEY=VALUE of --set. Both can hold hints.
#include "fuzzer.h"

static bool set_lines(Run *run, Config *config, const char *text) {
    bool any = false;
    char *rest = arena_format(run->arena, "%s", text);
    for (char *line; (line = strsep(&rest, "\n"));) {
        const char *key = strsep(&line, "=");
        any |= line && succeeds(run, config_set(run, config, key, line));
    }
    return any;
}

// Whatever is accepted, --print-config must write as a file that gives the same.
static void fuzz(Run *run, Bytes bytes) {
    Config config = config_default(), again = config_default();
    const bool loaded = succeeds(run, config_load(run, &config, as_file(run->arena, bytes)));
    if (!set_lines(run, &config, bytes.at) && !loaded) return;
    const char *printed = config_json(run->arena, &config);
    REQUIRE(config_load(run, &again, as_file(run->arena, (Bytes){printed, strlen(printed)})) == STATUS_OK);
    REQUIRE(again.hints.count == config.hints.count && again.input.units == config.input.units);
}
