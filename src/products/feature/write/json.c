// A history as JSON: its own file, and what the report says of it.
#include "products/feature/recipe/store.h"
#include "products/feature/write/write.h"

Bytes history_file(Arena *arena, const History *history) {
    return text_printable_json(arena, history_json(arena, history).at);
}

cJSON *history_report(const History *history) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "features", history->features.count);
    add_verdict(json, history, history_flaw(history));
    cJSON_AddItemToObject(json, "parameters", parameters_json(history->parameters));
    if (history->replayed) return json;
    cJSON_AddItemToObject(json, "held", parameters_json(history->held));
    cJSON_AddNumberToObject(json, "parametric", history->parametric);
    cJSON_AddNumberToObject(json, "max_deviation", history->deviation);
    return json;
}

void add_maker(cJSON *entry, const History *history, int face) {
    const Maker *maker = &history->makers.at[face];
    if (maker->feature < 0) return;
    cJSON_AddStringToObject(entry, "feature", history->features.at[maker->feature].name);
    cJSON *names = cJSON_AddArrayToObject(entry, "parameters");
    EACH (p, maker->parameters) cJSON_AddItemToArray(names, cJSON_CreateString(history->parameters.at[*p].name));
}
