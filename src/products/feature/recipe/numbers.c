#include "products/feature/recipe/numbers.h"

#include <string.h>

// An expression that comes this near to its plain number leaves it as it is, so that a history replays as it was
// verified. In millimetres.
static const double SAME_NUMBER = 1e-6;
// Likewise for the centre and the radius of an arc, which magnify the round-off of its three points.
static const double SAME_DERIVED_NUMBER = 1e-4;

Entry entry_of(const Reader *reader, const cJSON *json, const char *key) {
    return (Entry){key, item(json, key), reader->version > 1 ? item(item(json, "expressions"), key) : NULL};
}

Entry plain_entry(const cJSON *json, const char *key) { return (Entry){.key = key, .plain = item(json, key)}; }

Entry entry_at(Entry list, int index) {
    return (Entry){list.key, cJSON_GetArrayItem(list.plain, index), cJSON_GetArrayItem(list.expression, index)};
}

// Without an expression the evaluation has no text.
static Status evaluate_entry(const Reader *reader, Entry entry, Evaluation *evaluation) {
    *evaluation = (Evaluation){.was = NAN};
    if (!entry.expression || cJSON_IsNull(entry.expression)) return STATUS_OK;
    const char *text = cJSON_GetStringValue(entry.expression);
    const char *fault = text ? evaluate(reader->run->arena, text, reader->history->parameters, evaluation) : "no text";
    return fault ? FAIL(reader->run, "the expression for \"%s\": %s", entry.key, fault) : STATUS_OK;
}

static bool differs(Entry entry, const Evaluation *evaluation) {
    return fabs(cJSON_GetNumberValue(entry.plain) - evaluation->was) > SAME_NUMBER;
}

static void keep_formula(Reader *reader, const double *number, const char *text) {
    History *history = reader->history;
    PUSH(reader->run->arena, history->formulas, (Formula){number, text, history->features.count});
}

bool is_overridden(const Reader *reader, Entry entry) {
    Evaluation evaluation;
    return evaluate_entry(reader, entry, &evaluation) == STATUS_OK && differs(entry, &evaluation);
}

Status read_formula(Reader *reader, Entry entry, const double *number) {
    Evaluation evaluation;
    TRY(evaluate_entry(reader, entry, &evaluation));
    if (evaluation.text && fabs(evaluation.value - *number) < SAME_DERIVED_NUMBER)
        keep_formula(reader, number, evaluation.text);
    return STATUS_OK;
}

// Not finite if there is none.
static Status read_value(Reader *reader, Entry entry, double *number) {
    Evaluation evaluation;
    TRY(evaluate_entry(reader, entry, &evaluation));
    *number = cJSON_GetNumberValue(entry.plain);
    if (!evaluation.text || differs(entry, &evaluation)) return STATUS_OK;
    keep_formula(reader, number, evaluation.text);
    if (entry.plain && (!reader->evaluating || fabs(evaluation.value - *number) <= SAME_NUMBER)) return STATUS_OK;
    reader->history->edited |= entry.plain != NULL;
    *number = evaluation.value;
    return isfinite(*number) ? STATUS_OK : FAIL(reader->run, "\"%s\" has no value: %s", entry.key, evaluation.text);
}

Status read_number(Reader *reader, Entry entry, double above, double most, double *number) {
    TRY(read_value(reader, entry, number));
    if (*number > above && *number <= most) return STATUS_OK;
    const char *formula = formula_of(reader->history, number);
    return FAIL(reader->run, "\"%s\" must be a number above %g and at most %g%s", entry.key, above, most,
                formula ? arena_format(reader->run->arena, ", but %s is %g", formula, *number)
                        : found_instead(reader->run->arena, entry.plain));
}

Status read_point(Reader *reader, Entry entry, int dimensions, Vec3 *point) {
    double *const at[] = {&point->x, &point->y, &point->z};
    bool good = cJSON_IsArray(entry.plain) && cJSON_GetArraySize(entry.plain) == dimensions;
    *point = vec3(0, 0, 0);
    for (int i = 0; good && i < min_int(dimensions, 3); i++) {
        TRY(read_value(reader, entry_at(entry, i), at[i]));
        good = fabs(*at[i]) <= LONGEST_LENGTH;
    }
    return good ? STATUS_OK
                : FAIL(reader->run, "\"%s\" must give %d coordinates%s", entry.key, dimensions,
                       found_instead(reader->run->arena, entry.plain));
}

Status read_points(Reader *reader, Entry entry, int dimensions, int spare, Places *places) {
    TRY(read_list(reader->run, entry.plain, entry.key, 1));
    const int count = cJSON_GetArraySize(entry.plain) + 2 * spare;
    *places = (Places){NEW(reader->run->arena, Vec3, count), count, count};
    for (int i = spare; i < count - spare; i++)
        TRY(read_point(reader, entry_at(entry, i - spare), dimensions, &places->at[i]));
    return STATUS_OK;
}

Status read_frame(Reader *reader, const cJSON *parent, const char *key, Frame *frame) {
    const cJSON *json = item(parent, key);
    if (!cJSON_IsObject(json))
        return FAIL(reader->run, "\"%s\" must have an \"origin\", an \"x\" and a \"normal\"", key);
    Vec3 x, normal;
    TRY(read_point(reader, entry_of(reader, json, "origin"), 3, &frame->origin));
    TRY(read_point(reader, plain_entry(json, "x"), 3, &x));
    TRY(read_point(reader, plain_entry(json, "normal"), 3, &normal));
    if (norm(cross(unit(x), unit(normal))) < sin(DEGREE))
        return FAIL(reader->run, "\"x\" and \"normal\" of \"%s\" must be two different directions", key);
    *frame = frame_with(frame->origin, unit(normal), x);
    return STATUS_OK;
}

Status read_word(Run *run, const cJSON *json, const char *key, const char *const *words, int count, int *index) {
    const char *word = cJSON_GetStringValue(item(json, key)), *all = words[0];
    for (*index = 0; word && *index < count; ++*index)
        if (strcmp(word, words[*index]) == 0) return STATUS_OK;
    for (int i = 1; i < count; i++) all = arena_format(run->arena, "%s, %s", all, words[i]);
    return FAIL(run, "\"%s\" must be one of %s%s", key, all, found_instead(run->arena, item(json, key)));
}

Status read_list(Run *run, const cJSON *list, const char *key, int least) {
    if (cJSON_IsArray(list) && cJSON_GetArraySize(list) >= least) return STATUS_OK;
    return FAIL(run, "\"%s\" must be a list of at least %d", key, least);
}
