// A history from JSON that a user may have edited.
#include "products/feature/recipe.h"

#include <string.h>

static const double FARTHEST = 1e8; // millimetres, as for the sizes
static const double DEFAULT_FUZZ = 1e-6;
enum { MOST_COPIES = 10000, MOST_SOLIDS = 1000000 };

static const cJSON *item(const cJSON *json, const char *key) { return cJSON_GetObjectItemCaseSensitive(json, key); }

static Status read_number(Run *run, const cJSON *json, const char *key, double above, double most, double *value) {
    *value = cJSON_GetNumberValue(item(json, key));
    if (*value > above && *value <= most) return STATUS_OK;
    return FAIL(run, "\"%s\" must be a number above %g and at most %g", key, above, most);
}

static Status read_word(Run *run, const cJSON *json, const char *key, const char *const *words, int count, int *index) {
    const char *word = cJSON_GetStringValue(item(json, key)), *all = words[0];
    for (*index = 0; word && *index < count; ++*index)
        if (strcmp(word, words[*index]) == 0) return STATUS_OK;
    for (int i = 1; i < count; i++) all = arena_format(run->arena, "%s, %s", all, words[i]);
    return FAIL(run, "\"%s\" must be one of %s", key, all);
}

static Status read_list(Run *run, const cJSON *json, const char *key, int least, const cJSON **list) {
    *list = item(json, key);
    if (cJSON_IsArray(*list) && cJSON_GetArraySize(*list) >= least) return STATUS_OK;
    return FAIL(run, "\"%s\" must be a list of at least %d", key, least);
}

static Status read_point(Run *run, const cJSON *json, const char *key, int dimensions, Vec3 *point) {
    double at[3] = {0};
    bool good = cJSON_IsArray(json) && cJSON_GetArraySize(json) == dimensions;
    for (int i = 0; good && i < dimensions; i++) {
        at[i] = cJSON_GetNumberValue(cJSON_GetArrayItem(json, i));
        good = fabs(at[i]) <= FARTHEST;
    }
    *point = vec3(at[0], at[1], at[2]);
    return good ? STATUS_OK : FAIL(run, "\"%s\" must give %d coordinates", key, dimensions);
}

static Status append_point(Run *run, const cJSON *json, const char *key, int dimensions, Places *places) {
    PUSH(run->arena, *places, vec3(0, 0, 0));
    return read_point(run, json, key, dimensions, &places->at[places->count - 1]);
}

static Status append_points(Run *run, const cJSON *json, const char *key, int dimensions, Places *places) {
    const cJSON *list, *point;
    TRY(read_list(run, json, key, 1, &list));
    cJSON_ArrayForEach(point, list) TRY(append_point(run, point, key, dimensions, places));
    return STATUS_OK;
}

static Status read_frame(Run *run, const cJSON *parent, const char *key, Frame *frame) {
    const cJSON *json = item(parent, key);
    if (!cJSON_IsObject(json)) return FAIL(run, "\"%s\" must have an \"origin\", an \"x\" and a \"normal\"", key);
    Vec3 origin, x, normal;
    TRY(read_point(run, item(json, "origin"), "origin", 3, &origin));
    TRY(read_point(run, item(json, "x"), "x", 3, &x));
    TRY(read_point(run, item(json, "normal"), "normal", 3, &normal));
    if (norm(cross(unit(x), unit(normal))) < sin(DEGREE))
        return FAIL(run, "\"x\" and \"normal\" of \"%s\" must be two different directions", key);
    *frame = frame_with(origin, unit(normal), x);
    return STATUS_OK;
}

static Status read_tangents(Run *run, const cJSON *json, int dimensions, Segment *segment) {
    Places tangents = {0};
    TRY(append_points(run, json, "tangents", dimensions, &tangents));
    if (tangents.count != 2 || norm(tangents.at[0]) == 0 || norm(tangents.at[1]) == 0)
        return FAIL(run, "\"tangents\" must be two directions");
    for (int end = 0; end < 2; end++) segment->tangents[end] = unit(tangents.at[end]);
    return STATUS_OK;
}

// The start is left for the caller. `alone` says that the segment is a whole outline.
static Status read_segment(Run *run, const cJSON *json, int dimensions, bool alone, Segment *segment) {
    int kind;
    TRY(read_word(run, json, "type", SEGMENT_WORDS, SEGMENT_KINDS, &kind));
    *segment = (Segment){.kind = (SegmentKind)kind};
    if (stands_alone(segment)) {
        if (!alone) return FAIL(run, "a %s must be a whole outline", SEGMENT_WORDS[kind]);
        TRY(read_number(run, json, kind == SEGMENT_CIRCLE ? "diameter" : "width", 0, FARTHEST, &segment->width));
        if (kind == SEGMENT_RECTANGLE) TRY(read_number(run, json, "height", 0, FARTHEST, &segment->height));
        return append_point(run, item(json, "center"), "center", dimensions, &segment->points);
    }
    if (alone && kind != SEGMENT_SPLINE) return FAIL(run, "one %s is no closed outline", SEGMENT_WORDS[kind]);
    PUSH(run->arena, segment->points, vec3(0, 0, 0));
    if (kind == SEGMENT_ARC) TRY(append_point(run, item(json, "through"), "through", dimensions, &segment->points));
    if (kind == SEGMENT_SPLINE) TRY(append_points(run, json, "through", dimensions, &segment->points));
    if (kind == SEGMENT_SPLINE && (!alone || item(json, "tangents")))
        TRY(read_tangents(run, json, dimensions, segment));
    return append_point(run, item(json, "to"), "to", dimensions, &segment->points);
}

// An outline has two dimensions and is closed. A path has three and says where it starts.
static Status read_contour(Run *run, const cJSON *list, const char *key, int dimensions, Contour *contour) {
    const int count = cJSON_IsArray(list) ? cJSON_GetArraySize(list) : 0;
    if (!count) return FAIL(run, "\"%s\" must list segments", key);
    *contour = (Contour){NEW(run->arena, Segment, count), 0, count};
    const cJSON *json;
    cJSON_ArrayForEach(json, list)
        TRY(read_segment(run, json, dimensions, dimensions == 2 && count == 1, &contour->at[contour->count++]));
    for (int i = 0; i < count; i++) contour->at[i].points.at[0] = segment_end(&contour->at[(i + count - 1) % count]);
    return dimensions == 2 ? STATUS_OK
                           : read_point(run, item(list->child, "from"), "from", 3, contour->at[0].points.at);
}

static Status read_sketch(Run *run, const cJSON *json, bool single, Sketch *sketch) {
    const cJSON *profiles, *entry, *hole;
    TRY(read_frame(run, json, "plane", &sketch->plane));
    TRY(read_list(run, json, "profiles", 1, &profiles));
    cJSON_ArrayForEach(entry, profiles) {
        Contour contour;
        TRY(read_contour(run, item(entry, "outline"), "outline", 2, &contour));
        Profile profile = profile_of(run->arena, contour);
        const cJSON *holes = NULL;
        if (item(entry, "holes")) TRY(read_list(run, entry, "holes", 0, &holes));
        cJSON_ArrayForEach(hole, holes) {
            TRY(read_contour(run, hole, "holes", 2, &contour));
            PUSH(run->arena, profile, contour);
        }
        if (single && (profile.count > 1 || sketch->profiles.count)) return FAIL(run, "it takes one outline a sketch");
        PUSH(run->arena, sketch->profiles, profile);
    }
    return STATUS_OK;
}

static int edge_count(const Sketch *section) {
    const Contour *outline = section->profiles.at[0].at;
    return outline->at[0].kind == SEGMENT_RECTANGLE ? 4 : outline->count;
}

static Status read_sketched(Run *run, const cJSON *json, Feature *feature) {
    int operation;
    TRY(read_word(run, json, "operation", OPERATION_WORDS, OPERATION_KINDS, &operation));
    feature->operation = (Operation)operation;
    if (feature->kind == FEATURE_SWEEP) TRY(read_contour(run, item(json, "path"), "path", 3, &feature->path));
    if (feature->kind != FEATURE_LOFT) return read_sketch(run, json, feature->kind == FEATURE_SWEEP, &feature->sketch);
    const cJSON *sections, *section;
    TRY(read_list(run, json, "sections", 2, &sections));
    cJSON_ArrayForEach(section, sections) {
        Sketch sketch = {0};
        TRY(read_sketch(run, section, true, &sketch));
        PUSH(run->arena, feature->sections, sketch);
        if (edge_count(&sketch) != edge_count(feature->sections.at))
            return FAIL(run, "each section must have as many segments as the first");
    }
    return STATUS_OK;
}

static Status together(Run *run, const Feature *feature, SizeKind a, SizeKind b) {
    if ((feature->size[a] != 0) == (feature->size[b] != 0)) return STATUS_OK;
    return FAIL(run, "\"%s\" and \"%s\" go together", SIZE_RULES[a].key, SIZE_RULES[b].key);
}

static Status read_hole(Run *run, const cJSON *json, Feature *hole) {
    const double *size = hole->size, mouth = size[SIZE_BORE_DIAMETER] + size[SIZE_SINK_DIAMETER];
    hole->operation = OPERATION_CUT;
    TRY(together(run, hole, SIZE_BORE_DIAMETER, SIZE_BORE_DEPTH));
    TRY(together(run, hole, SIZE_SINK_DIAMETER, SIZE_SINK_ANGLE));
    if (cJSON_IsTrue(item(json, "through")) == (size[SIZE_DEPTH] > 0))
        return FAIL(run, "it needs either a \"depth\" or \"through\": true");
    if (size[SIZE_BORE_DIAMETER] > 0 && size[SIZE_SINK_DIAMETER] > 0)
        return FAIL(run, "it cannot have both a counterbore and a countersink");
    if (mouth > 0 && mouth <= size[SIZE_DIAMETER])
        return FAIL(run, "its counterbore or countersink must be wider than it");
    const Places outline = hole_outline(run->arena, hole, FARTHEST);
    if (outline.at[outline.count - 3].y >= outline.at[outline.count - 2].y)
        return FAIL(run, "it must be deeper than its counterbore or countersink");
    return append_points(run, json, "centers", 2, &hole->places);
}

static Status read_pattern(Run *run, const cJSON *json, const Features *earlier, Feature *pattern) {
    const double *size = pattern->size;
    TRY(together(run, pattern, SIZE_ROWS, SIZE_ROW_SPACING));
    if (is_circular(pattern) ? size[SIZE_SPACING] + size[SIZE_ROWS] > 0 : size[SIZE_SPACING] == 0)
        return FAIL(run, "it needs either an \"angle\", or a \"spacing\" and perhaps \"rows\"");
    if (size[SIZE_COUNT] != round(size[SIZE_COUNT]) || size[SIZE_ROWS] != round(size[SIZE_ROWS]) ||
        size[SIZE_COUNT] * size[SIZE_ROWS] > MOST_COPIES)
        return FAIL(run, "\"count\" and \"rows\" must be whole numbers, and give at most %d copies", MOST_COPIES);
    const char *name = cJSON_GetStringValue(item(json, "feature"));
    EACH (source, *earlier) {
        pattern->source = (int)(source - earlier->at);
        if (name && strcmp(name, source->name) == 0 && (is_sketched(source) || source->kind == FEATURE_HOLE))
            return STATUS_OK;
    }
    return FAIL(run, "\"feature\" must name an earlier extrusion, revolution, sweep, loft or hole");
}

static Status read_trim(Run *run, const cJSON *json, Feature *trim) {
    int surface;
    TRY(read_word(run, json, "surface", TRIM_WORDS, TRIM_KINDS, &surface));
    trim->surface = (TrimSurface)surface;
    trim->operation = OPERATION_INTERSECT;
    if ((surface == TRIM_PLANE) == (trim->size[SIZE_DIAMETER] == 0)) return STATUS_OK;
    return FAIL(run, "a cylinder and a sphere need a \"diameter\", and a plane has none");
}

// A misspelt size would otherwise be left out without a word.
static Status read_sizes(Run *run, const cJSON *json, Feature *feature) {
    const unsigned bit = 1U << feature->kind;
    const cJSON *entry;
    cJSON_ArrayForEach(entry, json) {
        bool known = false;
        for (SizeKind s = 0; s < SIZE_KINDS; s++)
            known |= (SIZE_RULES[s].allowed_in & bit) && strcmp(entry->string, SIZE_RULES[s].key) == 0;
        if (cJSON_IsNumber(entry) && !known) return FAIL(run, "it has no size called \"%s\"", entry->string);
    }
    for (SizeKind s = 0; s < SIZE_KINDS; s++) {
        const SizeRule *rule = &SIZE_RULES[s];
        if ((rule->needed_by & bit) || ((rule->allowed_in & bit) && item(json, rule->key)))
            TRY(read_number(run, json, rule->key, rule->above, rule->most, &feature->size[s]));
    }
    return STATUS_OK;
}

static Status read_feature(Run *run, const cJSON *json, const Features *earlier, Feature *feature) {
    int kind;
    TRY(read_word(run, json, "type", FEATURE_WORDS, FEATURE_KINDS, &kind));
    feature->kind = (FeatureKind)kind;
    EACH (other, *earlier)
        if (strcmp(other->name, feature->name) == 0) return FAIL(run, "an earlier feature has the same name");
    TRY(read_sizes(run, json, feature));
    if (is_sketched(feature)) TRY(read_sketched(run, json, feature));
    if (!earlier->count && !(is_sketched(feature) && feature->operation == OPERATION_ADD))
        return FAIL(run, "the first feature must add material");
    if (is_sketched(feature)) return STATUS_OK;
    if (is_blend(feature)) return append_points(run, json, "edges", 3, &feature->places);
    TRY(read_frame(run, json, "plane", &feature->sketch.plane));
    if (kind == FEATURE_PATTERN) return read_pattern(run, json, earlier, feature);
    return kind == FEATURE_HOLE ? read_hole(run, json, feature) : read_trim(run, json, feature);
}

static const char *name_in(Arena *arena, const cJSON *json, const char *otherwise) {
    const char *name = cJSON_GetStringValue(item(json, "name"));
    return name && *name ? text_as_utf8(arena, name) : otherwise;
}

// What the search found out about the part, which a replay cannot see for itself.
static Status read_verdict(Run *run, const cJSON *json, History *history) {
    const char *reason = cJSON_GetStringValue(item(json, "reason"));
    if (cJSON_IsFalse(item(json, "complete")))
        history->shortfall = reason && *reason ? text_as_utf8(run->arena, reason) : "its file says so";
    if (!item(json, "solids")) return STATUS_OK;
    double solids;
    TRY(read_number(run, json, "solids", 0, MOST_SOLIDS, &solids));
    history->solids = (int)solids;
    return solids == round(solids) ? STATUS_OK : FAIL(run, "\"solids\" must be a whole number");
}

Status read_history(Run *run, const cJSON *json, History *history) {
    if (cJSON_GetNumberValue(item(json, "version")) != HISTORY_VERSION)
        return FAIL(run, "it is not a history of \"version\" %d", HISTORY_VERSION);
    *history = (History){.name = name_in(run->arena, json, "part"), .placement = WORLD, .fuzz = DEFAULT_FUZZ};
    if (item(json, "placement")) TRY(read_frame(run, json, "placement", &history->placement));
    if (item(json, "tolerance")) TRY(read_number(run, json, "tolerance", 0, FARTHEST, &history->fuzz));
    TRY(read_verdict(run, json, history));
    const cJSON *features, *entry;
    TRY(read_list(run, json, "features", history->shortfall ? 0 : 1, &features));
    cJSON_ArrayForEach(entry, features) {
        const int number = history->features.count + 1;
        Feature feature = {.name = name_in(run->arena, entry, arena_format(run->arena, "feature%d", number))};
        if (read_feature(run, entry, &history->features, &feature) != STATUS_OK)
            return FAIL(run, "feature %d (%s): %s", number, feature.name, run->error);
        PUSH(run->arena, history->features, feature);
    }
    return STATUS_OK;
}
