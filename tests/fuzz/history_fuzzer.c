// A history as --replay reads it, and as it is written again. The input is also taken as one bare expression: few
// changes inside a string would leave the JSON around it valid.
#include "fuzzer.h"
#include "products/feature/recipe/read.h"
#include "products/feature/write/write.h"

// What is spelt for the scripts must be an expression too, over the same parameters.
static void fuzz_expression(Arena *arena, const char *text) {
    Parameter known[] = {{"length", 30}, {"height", 4}, {"hole_count", 3}};
    const Parameters parameters = {.at = known, .count = sizeof known / sizeof *known};
    Evaluation first, second;
    if (evaluate(arena, text, parameters, &first)) return;
    REQUIRE(!evaluate(arena, first.text, parameters, &second));
    REQUIRE(strcmp(first.text, second.text) == 0 && first.uses.count == second.uses.count);
}

static void write_again(Arena *arena, History *history) {
    history->replayed = true;
    for (int f = 0; f < history->features.count; f++) feature_parameters(arena, history, f);
    cJSON *json = cJSON_Parse(history_file(arena, history).at);
    REQUIRE(json);
    cJSON_Delete(json);
    cadquery_script(arena, history);
}

static void fuzz(Run *run, Bytes bytes) {
    fuzz_expression(run->arena, bytes.at);
    cJSON *json = NULL;
    History stored, edited;
    if (succeeds(run, json_read(run, as_file(run->arena, bytes), &json)) &&
        succeeds(run, read_history(run, json, &stored))) {
        Parameters changes = {0};
        if (stored.parameters.count)
            PUSH(run->arena, changes, (Parameter){stored.parameters.at[0].name, stored.parameters.at[0].value + 1});
        if (succeeds(run, read_edited(run, json, &stored, changes, &edited))) write_again(run->arena, &edited);
    }
    cJSON_Delete(json);
}
