#include "products/feature/recipe/store.h"

#include "products/feature/recipe/constraints.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const History *history;
    bool brief;
} Store;

// A value, and its like under "expressions", which is NULL if it has none. Each expression ends with the number that it
// gave, which shows a reader whether the plain number was changed.
typedef struct {
    cJSON *plain, *expression;
} Value;

static Value value_with(const Store *store, double number, const char *formula) {
    const double written = written_length(number);
    return (Value){cJSON_CreateNumber(written),
                   formula ? cJSON_CreateString(arena_format(store->arena, "%s = %.15g", formula, written)) : NULL};
}

static Value number_value(const Store *store, const double *number) {
    return value_with(store, *number, formula_of(store->history, number));
}

static void append(Value *list, Value value) {
    if (value.expression && !list->expression) {
        list->expression = cJSON_CreateArray();
        for (int i = cJSON_GetArraySize(list->plain); i > 0; i--)
            cJSON_AddItemToArray(list->expression, cJSON_CreateNull());
    }
    if (list->expression)
        cJSON_AddItemToArray(list->expression, value.expression ? value.expression : cJSON_CreateNull());
    cJSON_AddItemToArray(list->plain, value.plain);
}

static Value point_value(const Store *store, const Vec3 *point, int dimensions) {
    Value list = {cJSON_CreateArray(), NULL};
    append(&list, number_value(store, &point->x));
    append(&list, number_value(store, &point->y));
    if (dimensions == 3) append(&list, number_value(store, &point->z));
    return list;
}

static Value points_value(const Store *store, const Vec3 *points, int count, int dimensions) {
    Value list = {cJSON_CreateArray(), NULL};
    for (int i = 0; i < count; i++) append(&list, point_value(store, &points[i], dimensions));
    return list;
}

static void put_expression(cJSON *json, const char *key, cJSON *expression) {
    cJSON *all = cJSON_DetachItemFromObjectCaseSensitive(json, "expressions"); // they stay behind the numbers
    if (expression && !all) all = cJSON_CreateObject();
    if (expression) cJSON_AddItemToObject(all, key, expression);
    if (all) cJSON_AddItemToObject(json, "expressions", all);
}

static void put(cJSON *json, const char *key, Value value) {
    cJSON_AddItemToObject(json, key, value.plain);
    put_expression(json, key, value.expression);
}

// For a number that follows from the plain ones.
static void put_derived(cJSON *json, const char *key, Value value) {
    cJSON_Delete(value.plain);
    put_expression(json, key, value.expression);
}

static cJSON *direction_json(Vec3 d, int dimensions) {
    return cJSON_CreateDoubleArray((double[]){written_component(d.x), written_component(d.y), written_component(d.z)},
                                   dimensions);
}

static void add_frame(const Store *store, cJSON *json, const char *key, const Frame *frame) {
    cJSON *entry = cJSON_AddObjectToObject(json, key);
    const Value origin = point_value(store, &frame->origin, 3);
    cJSON_AddItemToObject(entry, "origin", origin.plain);
    cJSON_AddItemToObject(entry, "x", direction_json(frame->x, 3));
    cJSON_AddItemToObject(entry, "normal", direction_json(frame->z, 3));
    put_expression(entry, "origin", origin.expression);
}

static cJSON *segment_json(const Store *store, const Segment *segment, int dimensions, bool with_start) {
    cJSON *json = cJSON_CreateObject();
    const Vec3 *points = segment->points.at;
    const int count = segment->points.count;
    cJSON_AddStringToObject(json, "type", SEGMENT_WORDS[segment->kind]);
    if (stands_alone(segment)) {
        put(json, "center", point_value(store, points, dimensions));
        put(json, segment->kind == SEGMENT_CIRCLE ? "diameter" : "width", number_value(store, &segment->width));
        if (segment->kind == SEGMENT_RECTANGLE) put(json, "height", number_value(store, &segment->height));
        return json;
    }
    if (with_start) put(json, "from", point_value(store, points, dimensions));
    if (segment->kind == SEGMENT_ARC) put(json, "through", point_value(store, points + 1, dimensions));
    if (segment->kind == SEGMENT_SPLINE) put(json, "through", points_value(store, points + 1, count - 2, dimensions));
    put(json, "to", point_value(store, last_point(segment), dimensions));
    if (segment->kind == SEGMENT_ARC) {
        put_derived(json, "center", point_value(store, &segment->centre, 2));
        put_derived(json, "radius", number_value(store, &segment->radius));
    }
    if (segment->kind == SEGMENT_SPLINE && !is_closed_spline(segment)) {
        cJSON *tangents = cJSON_AddArrayToObject(json, "tangents");
        for (int end = 0; end < 2; end++)
            cJSON_AddItemToArray(tangents, direction_json(segment->tangents[end], dimensions));
    }
    return json;
}

static cJSON *contour_json(const Store *store, const Contour *contour, int dimensions) {
    cJSON *list = cJSON_CreateArray();
    EACH (segment, *contour)
        cJSON_AddItemToArray(list, segment_json(store, segment, dimensions, dimensions == 3 && segment == contour->at));
    return list;
}

static void add_constraints(const Store *store, cJSON *json, const Sketch *sketch) {
    const Constraints constraints = sketch_constraints(store->arena, store->history, sketch);
    cJSON *list = constraints.count ? cJSON_AddArrayToObject(json, "constraints") : NULL;
    EACH (constraint, constraints) {
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddItemToArray(list, entry);
        const int *on = constraint->segments;
        cJSON_AddItemToObject(entry, CONSTRAINT_WORDS[constraint->kind], cJSON_CreateIntArray(on, 1 + (on[1] >= 0)));
        if (constraint->is) cJSON_AddStringToObject(entry, "is", constraint->is);
    }
}

static cJSON *add_sketch(const Store *store, cJSON *json, const Sketch *sketch) {
    add_frame(store, json, "plane", &sketch->plane);
    cJSON *profiles = sketch->profiles.count ? cJSON_AddArrayToObject(json, "profiles") : NULL;
    EACH (profile, sketch->profiles) {
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddItemToArray(profiles, entry);
        cJSON_AddItemToObject(entry, "outline", contour_json(store, &profile->at[0], 2));
        cJSON *holes = profile->count > 1 ? cJSON_AddArrayToObject(entry, "holes") : NULL;
        for (int i = 1; i < profile->count; i++) cJSON_AddItemToArray(holes, contour_json(store, &profile->at[i], 2));
    }
    if (!store->brief) add_constraints(store, json, sketch);
    return json;
}

static void add_sources(const Features *all, cJSON *json, const Feature *feature) {
    if (feature->kind == FEATURE_PATTERN) cJSON_AddStringToObject(json, "feature", original_of(all, feature)->name);
    if (feature->kind != FEATURE_MIRROR) return;
    cJSON *names = cJSON_AddArrayToObject(json, "features");
    EACH (source, feature->sources) cJSON_AddItemToArray(names, cJSON_CreateString(all->at[*source].name));
}

static void add_sizes(const Store *store, cJSON *json, const Feature *feature) {
    for (SizeKind s = 0; s < SIZE_KINDS; s++) {
        const double *size = &feature->size[s];
        // A changed depth must show, since it ends "through".
        const char *formula = feature->through && s == SIZE_DEPTH ? number_text(store->arena, store->history, size)
                                                                  : formula_of(store->history, size);
        if (*size != 0) put(json, SIZE_RULES[s].key, value_with(store, *size, formula));
    }
    if (feature->through || (feature->kind == FEATURE_HOLE && feature->size[SIZE_DEPTH] == 0))
        cJSON_AddTrueToObject(json, "through");
}

static cJSON *feature_json(const Store *store, const Feature *feature) {
    const Features *all = &store->history->features;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "type", FEATURE_WORDS[feature->kind]);
    cJSON_AddStringToObject(json, "name", feature->name);
    if (all->at[0].body != all->at[all->count - 1].body) cJSON_AddNumberToObject(json, "body", feature->body);
    if (is_sketched(feature)) cJSON_AddStringToObject(json, "operation", OPERATION_WORDS[feature->operation]);
    if (feature->kind == FEATURE_TRIM) cJSON_AddStringToObject(json, "surface", TRIM_WORDS[feature->surface]);
    add_sources(all, json, feature);
    add_sizes(store, json, feature);
    if (feature->places.count)
        put(json, places_key(feature),
            points_value(store, feature->places.at, feature->places.count, is_dressing(feature) ? 3 : 2));
    if (feature->kind == FEATURE_LOFT) {
        cJSON *sections = cJSON_AddArrayToObject(json, "sections");
        EACH (section, feature->sections)
            cJSON_AddItemToArray(sections, add_sketch(store, cJSON_CreateObject(), section));
    } else if (!is_dressing(feature) && !feature->step) {
        add_sketch(store, json, &feature->sketch);
    }
    if (feature->kind == FEATURE_SWEEP) cJSON_AddItemToObject(json, "path", contour_json(store, &feature->path, 3));
    if (feature->faces.count)
        cJSON_AddItemToObject(json, "faces", cJSON_CreateIntArray(feature->faces.at, feature->faces.count));
    if (feature->step) cJSON_AddStringToObject(json, "step", feature->step);
    return json;
}

cJSON *parameters_json(Parameters parameters) {
    cJSON *json = cJSON_CreateObject();
    EACH (parameter, parameters) cJSON_AddNumberToObject(json, parameter->name, parameter->value);
    return json;
}

// A replay from a file is compared with nothing, so it can only be known to be wrong.
void add_verdict(cJSON *json, const History *history, const char *reason) {
    if (reason || !history->replayed) cJSON_AddBoolToObject(json, "complete", !reason);
    if (reason) cJSON_AddStringToObject(json, "reason", reason);
    if (history->replayed) return;
    cJSON *faces = cJSON_AddArrayToObject(json, "unexplained_faces");
    for (int f = 0; f < history->makers.count; f++) {
        const int feature = history->makers.at[f].feature;
        if (feature < 0 || history->features.at[feature].step) cJSON_AddItemToArray(faces, cJSON_CreateNumber(f + 1));
    }
}

static const char *stored(const Store *store) {
    const History *history = store->history;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "version", HISTORY_VERSION);
    cJSON_AddStringToObject(json, "name", history->name);
    cJSON_AddItemToObject(json, "parameters", parameters_json(history->parameters));
    // A breakage would outlast its repair; each replay finds it anew.
    if (!store->brief) add_verdict(json, history, history->shortfall);
    if (history->solids) cJSON_AddNumberToObject(json, "solids", history->solids);
    cJSON_AddNumberToObject(json, "tolerance", history->fuzz);
    add_frame(store, json, "placement", &history->placement);
    cJSON *features = cJSON_AddArrayToObject(json, "features");
    EACH (feature, history->features) cJSON_AddItemToArray(features, feature_json(store, feature));
    const char *text = json_text(store->arena, json, !store->brief);
    cJSON_Delete(json);
    return text;
}

Bytes history_json(Arena *arena, const History *history) {
    const char *text = arena_format(arena, "%s\n", stored(&(Store){.arena = arena, .history = history}));
    return (Bytes){text, strlen(text)};
}

const char *history_brief(Arena *arena, const History *history) {
    return stored(&(Store){.arena = arena, .history = history, .brief = true});
}
