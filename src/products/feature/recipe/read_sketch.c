#include "products/feature/recipe/read_sketch.h"

static Status read_tangents(Reader *reader, const cJSON *json, int dimensions, Segment *segment) {
    Places tangents;
    TRY(read_points(reader, plain_entry(json, "tangents"), dimensions, 0, &tangents));
    if (tangents.count != 2 || norm(tangents.at[0]) == 0 || norm(tangents.at[1]) == 0)
        return FAIL(reader->run, "\"tangents\" must be two directions");
    for (int end = 0; end < 2; end++) segment->tangents[end] = unit(tangents.at[end]);
    return STATUS_OK;
}

static Status read_shape(Reader *reader, const cJSON *json, Segment *shape) {
    const bool round = shape->kind == SEGMENT_CIRCLE;
    TRY(read_number(reader, entry_of(reader, json, round ? "diameter" : "width"), 0, LONGEST_LENGTH, &shape->width));
    if (!round) TRY(read_number(reader, entry_of(reader, json, "height"), 0, LONGEST_LENGTH, &shape->height));
    return read_point(reader, entry_of(reader, json, "center"), 2, shape->points.at);
}

// The start is left for the caller. `alone` says that the segment is a whole outline.
static Status read_segment(Reader *reader, const cJSON *json, int dimensions, bool alone, Segment *segment) {
    int kind;
    TRY(read_word(reader->run, json, "type", SEGMENT_WORDS, SEGMENT_KINDS, &kind));
    segment->kind = (SegmentKind)kind;
    const int count = stands_alone(segment) ? 1 : kind == SEGMENT_ARC ? 3 : 2;
    Places *points = &segment->points;
    *points = (Places){NEW(reader->run->arena, Vec3, count), count, count};
    if (stands_alone(segment))
        return alone ? read_shape(reader, json, segment)
                     : FAIL(reader->run, "a %s must be a whole outline", SEGMENT_WORDS[kind]);
    if (alone && kind != SEGMENT_SPLINE) return FAIL(reader->run, "one %s is no closed outline", SEGMENT_WORDS[kind]);
    const Entry through = entry_of(reader, json, "through");
    if (kind == SEGMENT_ARC) TRY(read_point(reader, through, dimensions, &points->at[1]));
    if (kind == SEGMENT_SPLINE) TRY(read_points(reader, through, dimensions, 1, points));
    if (kind == SEGMENT_SPLINE && (!alone || item(json, "tangents")))
        TRY(read_tangents(reader, json, dimensions, segment));
    return read_point(reader, entry_of(reader, json, "to"), dimensions, last_point(segment));
}

static Status read_arc_formulas(Reader *reader, const cJSON *json, Segment *arc) {
    measure_arc(arc);
    const Entry centre = entry_of(reader, json, "center");
    TRY(read_formula(reader, entry_at(centre, 0), &arc->centre.x));
    TRY(read_formula(reader, entry_at(centre, 1), &arc->centre.y));
    return read_formula(reader, entry_of(reader, json, "radius"), &arc->radius);
}

Status read_contour(Reader *reader, const cJSON *list, const char *key, int dimensions, Contour *contour) {
    const int count = cJSON_IsArray(list) ? cJSON_GetArraySize(list) : 0;
    if (!count) return FAIL(reader->run, "\"%s\" must list segments", key);
    *contour = (Contour){NEW(reader->run->arena, Segment, count), 0, count};
    const cJSON *json;
    cJSON_ArrayForEach(json, list)
        TRY(read_segment(reader, json, dimensions, dimensions == 2 && count == 1, &contour->at[contour->count++]));
    for (int i = 0; i < count; i++) contour->at[i].points.at[0] = segment_end(&contour->at[(i + count - 1) % count]);
    if (dimensions == 3) return read_point(reader, entry_of(reader, list->child, "from"), 3, contour->at[0].points.at);
    json = list->child;
    for (Segment *segment = contour->at; json; segment++, json = json->next)
        if (segment->kind == SEGMENT_ARC) TRY(read_arc_formulas(reader, json, segment));
    return STATUS_OK;
}

Status read_sketch(Reader *reader, const cJSON *json, bool single, Sketch *sketch) {
    Run *run = reader->run;
    const cJSON *profiles = item(json, "profiles"), *entry, *hole;
    TRY(read_frame(reader, json, "plane", &sketch->plane));
    TRY(read_list(run, profiles, "profiles", 1));
    cJSON_ArrayForEach(entry, profiles) {
        Contour contour;
        TRY(read_contour(reader, item(entry, "outline"), "outline", 2, &contour));
        Profile profile = profile_of(run->arena, contour);
        const cJSON *holes = item(entry, "holes");
        if (holes) TRY(read_list(run, holes, "holes", 0));
        cJSON_ArrayForEach(hole, holes) {
            TRY(read_contour(reader, hole, "holes", 2, &contour));
            PUSH(run->arena, profile, contour);
        }
        if (single && (profile.count > 1 || sketch->profiles.count)) return FAIL(run, "it takes one outline a sketch");
        PUSH(run->arena, sketch->profiles, profile);
    }
    return STATUS_OK;
}

static bool has_turned(const Segment *before, const Segment *after) {
    const Vec3 *old = before->points.at, *now = after->points.at;
    if (before->kind == SEGMENT_ARC) return is_anticlockwise(old) != is_anticlockwise(now);
    return before->kind == SEGMENT_LINE && dot(sub(old[1], old[0]), sub(now[1], now[0])) < 0;
}

bool turns_over(const Sketch *before, const Sketch *after) {
    for (int p = 0; p < before->profiles.count; p++)
        for (int c = 0; c < before->profiles.at[p].count; c++) {
            const Contour *old = &before->profiles.at[p].at[c], *now = &after->profiles.at[p].at[c];
            for (int s = 0; s < old->count; s++)
                if (has_turned(&old->at[s], &now->at[s])) return true;
        }
    return false;
}
