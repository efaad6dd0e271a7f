// A history as JSON, and its entry in the report.
#include "products/feature/recipe.h"

#include <string.h>

static cJSON *point_json(Vec3 p, int dimensions) {
    return cJSON_CreateDoubleArray((double[]){written_length(p.x), written_length(p.y), written_length(p.z)},
                                   dimensions);
}

static cJSON *direction_json(Vec3 d, int dimensions) {
    return cJSON_CreateDoubleArray((double[]){written_component(d.x), written_component(d.y), written_component(d.z)},
                                   dimensions);
}

static cJSON *points_json(const Vec3 *points, int count, int dimensions) {
    cJSON *list = cJSON_CreateArray();
    for (int i = 0; i < count; i++) cJSON_AddItemToArray(list, point_json(points[i], dimensions));
    return list;
}

static void add_frame(cJSON *json, const char *key, const Frame *frame) {
    cJSON *entry = cJSON_AddObjectToObject(json, key);
    cJSON_AddItemToObject(entry, "origin", point_json(frame->origin, 3));
    cJSON_AddItemToObject(entry, "x", direction_json(frame->x, 3));
    cJSON_AddItemToObject(entry, "normal", direction_json(frame->z, 3));
}

static cJSON *segment_json(const Segment *segment, int dimensions, bool with_start) {
    cJSON *json = cJSON_CreateObject();
    const Places *points = &segment->points;
    cJSON_AddStringToObject(json, "type", SEGMENT_WORDS[segment->kind]);
    if (stands_alone(segment)) {
        cJSON_AddItemToObject(json, "center", point_json(points->at[0], dimensions));
        cJSON_AddNumberToObject(json, segment->kind == SEGMENT_CIRCLE ? "diameter" : "width",
                                written_length(segment->width));
        if (segment->kind == SEGMENT_RECTANGLE)
            cJSON_AddNumberToObject(json, "height", written_length(segment->height));
        return json;
    }
    if (with_start) cJSON_AddItemToObject(json, "from", point_json(points->at[0], dimensions));
    if (segment->kind == SEGMENT_ARC) cJSON_AddItemToObject(json, "through", point_json(points->at[1], dimensions));
    if (segment->kind == SEGMENT_SPLINE)
        cJSON_AddItemToObject(json, "through", points_json(points->at + 1, points->count - 2, dimensions));
    cJSON_AddItemToObject(json, "to", point_json(segment_end(segment), dimensions));
    if (segment->kind == SEGMENT_SPLINE && !is_closed_spline(segment)) {
        cJSON *tangents = cJSON_AddArrayToObject(json, "tangents");
        for (int end = 0; end < 2; end++)
            cJSON_AddItemToArray(tangents, direction_json(segment->tangents[end], dimensions));
    }
    return json;
}

static cJSON *contour_json(const Contour *contour, int dimensions) {
    cJSON *list = cJSON_CreateArray();
    EACH (segment, *contour)
        cJSON_AddItemToArray(list, segment_json(segment, dimensions, dimensions == 3 && segment == contour->at));
    return list;
}

static cJSON *add_sketch(cJSON *json, const Sketch *sketch) {
    add_frame(json, "plane", &sketch->plane);
    cJSON *profiles = sketch->profiles.count ? cJSON_AddArrayToObject(json, "profiles") : NULL;
    EACH (profile, sketch->profiles) {
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddItemToArray(profiles, entry);
        cJSON_AddItemToObject(entry, "outline", contour_json(&profile->at[0], 2));
        cJSON *holes = profile->count > 1 ? cJSON_AddArrayToObject(entry, "holes") : NULL;
        for (int i = 1; i < profile->count; i++) cJSON_AddItemToArray(holes, contour_json(&profile->at[i], 2));
    }
    return json;
}

static cJSON *feature_json(const Feature *feature, const Features *all) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "type", FEATURE_WORDS[feature->kind]);
    cJSON_AddStringToObject(json, "name", feature->name);
    if (is_sketched(feature)) cJSON_AddStringToObject(json, "operation", OPERATION_WORDS[feature->operation]);
    if (feature->kind == FEATURE_TRIM) cJSON_AddStringToObject(json, "surface", TRIM_WORDS[feature->surface]);
    if (feature->kind == FEATURE_PATTERN) cJSON_AddStringToObject(json, "feature", all->at[feature->source].name);
    for (SizeKind s = 0; s < SIZE_KINDS; s++)
        if (feature->size[s] != 0) cJSON_AddNumberToObject(json, SIZE_RULES[s].key, written_length(feature->size[s]));
    if (feature->kind == FEATURE_HOLE && feature->size[SIZE_DEPTH] == 0) cJSON_AddTrueToObject(json, "through");
    if (feature->kind == FEATURE_LOFT) {
        cJSON *sections = cJSON_AddArrayToObject(json, "sections");
        EACH (section, feature->sections) cJSON_AddItemToArray(sections, add_sketch(cJSON_CreateObject(), section));
    } else if (!is_blend(feature)) {
        add_sketch(json, &feature->sketch);
    }
    if (feature->kind == FEATURE_SWEEP) cJSON_AddItemToObject(json, "path", contour_json(&feature->path, 3));
    if (feature->places.count)
        cJSON_AddItemToObject(json, is_blend(feature) ? "edges" : "centers",
                              points_json(feature->places.at, feature->places.count, is_blend(feature) ? 3 : 2));
    return json;
}

// A replay from a file is compared with nothing, so it can only be known to be wrong.
static void add_verdict(cJSON *json, const History *history, const char *reason) {
    if (reason || !history->replayed) cJSON_AddBoolToObject(json, "complete", !reason);
    if (reason) cJSON_AddStringToObject(json, "reason", reason);
    if (history->replayed) return;
    cJSON *faces = cJSON_AddArrayToObject(json, "unexplained_faces");
    EACH (id, history->unexplained) cJSON_AddItemToArray(faces, cJSON_CreateNumber(*id));
}

Bytes history_json(Arena *arena, const History *history) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "version", HISTORY_VERSION);
    cJSON_AddStringToObject(json, "name", history->name);
    add_verdict(json, history, history->shortfall); // a breakage would outlast its repair; each replay finds it anew
    if (history->solids) cJSON_AddNumberToObject(json, "solids", history->solids);
    cJSON_AddNumberToObject(json, "tolerance", history->fuzz);
    add_frame(json, "placement", &history->placement);
    cJSON *features = cJSON_AddArrayToObject(json, "features");
    EACH (feature, history->features) cJSON_AddItemToArray(features, feature_json(feature, &history->features));
    const char *text = arena_format(arena, "%s\n", json_text(arena, json, true));
    cJSON_Delete(json);
    return (Bytes){text, strlen(text)};
}

cJSON *history_report(const History *history) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "features", history->features.count);
    add_verdict(json, history, history_flaw(history));
    if (!history->replayed) cJSON_AddNumberToObject(json, "max_deviation", history->deviation);
    return json;
}

const char *history_shortfall(Arena *arena, const History *history) {
    if (!history->shortfall) return history->breakage;
    const char *remedy = history->replayed ? "once you have finished it, take \"complete\" out of the file"
                                           : "finish it by hand, or ask for no history or script";
    const char *lack = arena_format(arena, "the history is not complete: %s; %s", history->shortfall, remedy);
    return history->breakage ? arena_format(arena, "%s; and %s", history->breakage, lack) : lack;
}
