#include "base/json.h"
#include "base/text.h"
#include "products/feature/write/write.h"
#include "products/report/report.h"

enum { REPORT_VERSION = 1 };

static void add_text(Arena *arena, cJSON *json, const char *key, const char *text) {
    if (text) cJSON_AddStringToObject(json, key, text_as_utf8(arena, text));
}

static void add_points(cJSON *json, FacePoints points) {
    cJSON *list = cJSON_AddArrayToObject(json, "points");
    EACH (point, points) cJSON_AddItemToArray(list, json_vector(*point));
}

static cJSON *add_entry(cJSON *list) {
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddItemToArray(list, entry);
    return entry;
}

static void add_surface(cJSON *json, const Face *face) {
    const Surface *s = &face->surface;
    if (surface_is_freeform(s)) cJSON_AddStringToObject(json, "surface", freeform_name(s));
    if (s->construction == CONSTRUCTION_BLEND) cJSON_AddNumberToObject(json, "radius", s->radius);
    if (s->construction == CONSTRUCTION_HELIX) cJSON_AddNumberToObject(json, "lead", s->lead);
    if (s->kind == SURFACE_SPLINE && s->construction != CONSTRUCTION_HELIX) return;
    json_add_vector(json, "origin", s->frame.origin);
    if (s->kind != SURFACE_SPHERE) json_add_vector(json, "axis", s->frame.z);
    if (s->kind == SURFACE_PLANE || surface_is_freeform(s)) return;
    cJSON_AddNumberToObject(json, "radius", s->radius);
    if (s->kind == SURFACE_CONE) cJSON_AddNumberToObject(json, "half_angle", s->angle / DEGREE);
    if (s->kind == SURFACE_TORUS) cJSON_AddNumberToObject(json, "minor_radius", s->tube);
    cJSON_AddBoolToObject(json, "concave", face->reversed);
}

// A short arc says little of its radius: that changes by much more than the arc moves.
static void add_uncertainty(cJSON *json, const Shell *shell, const Face *face) {
    cJSON_AddNumberToObject(json, "uncertainty", face->uncertainty);
    if (face->surface.kind == SURFACE_PLANE) return;
    for (int direction = 0; direction < 1 + (face->surface.kind == SURFACE_TORUS); direction++) {
        const Vec2 range = face_range(shell, face, direction);
        const double sag = 1 - cos(lesser(range.v - range.u, PI) / 2);
        cJSON_AddNumberToObject(json, direction ? "minor_radius_uncertainty" : "radius_uncertainty",
                                face->uncertainty / sag);
    }
}

static void add_faces(Arena *arena, cJSON *json, const Model *model, const History *history) {
    cJSON *list = cJSON_AddArrayToObject(json, "face_list");
    int id = 0;
    EACH (shell, model->shells)
        EACH (face, shell->faces) {
            cJSON *entry = add_entry(list);
            cJSON_AddNumberToObject(entry, "id", ++id);
            cJSON_AddStringToObject(entry, "type", face_type_name(face_type(face)));
            add_surface(entry, face);
            if (face_type(face) == TYPE_FREEFORM) add_points(entry, points_inside(arena, shell, face));
            cJSON_AddNumberToObject(entry, "area", face->area);
            cJSON_AddNumberToObject(entry, "deviation", face->deviation);
            if (face->uncertainty > 0) add_uncertainty(entry, shell, face);
            if (history) add_maker(entry, history, id - 1);
        }
}

static void add_fallbacks(Arena *arena, cJSON *json, const Model *model) {
    cJSON *list = cJSON_AddArrayToObject(json, "fallbacks");
    const Fallbacks fallbacks = model_fallbacks(arena, model);
    EACH (fallback, fallbacks) {
        cJSON *entry = add_entry(list);
        cJSON_AddStringToObject(entry, "reason", fallback->reason);
        cJSON_AddNumberToObject(entry, "facets", fallback->facets);
        cJSON_AddNumberToObject(entry, "area", fallback->area);
        json_add_vector(entry, "low", fallback->box.low);
        json_add_vector(entry, "high", fallback->box.high);
    }
}

static void add_judgement(Arena *arena, cJSON *json, const Outcome *outcome) {
    cJSON_AddStringToObject(json, "verdict", verdict_name(verdict_of(&outcome->judgement)));
    cJSON *list = cJSON_AddArrayToObject(json, "doubts");
    EACH (doubt, outcome->judgement.doubts) {
        cJSON *entry = add_entry(list);
        cJSON_AddStringToObject(entry, "kind", doubt_name(doubt->kind));
        cJSON_AddStringToObject(entry, "text", doubt_text(arena, doubt));
        json_add_vector(entry, "low", doubt->box.low);
        json_add_vector(entry, "high", doubt->box.high);
        cJSON_AddNumberToObject(entry, "size", doubt->size);
        cJSON *faces = cJSON_AddArrayToObject(entry, "faces");
        EACH (face, doubt->faces) cJSON_AddItemToArray(faces, cJSON_CreateNumber(*face));
        cJSON_AddStringToObject(entry, "remedy", doubt_remedy(doubt, outcome->grain.noise > 0));
    }
}

static void add_openings(cJSON *json, Openings openings) {
    cJSON *list = cJSON_AddArrayToObject(json, "openings");
    EACH (opening, openings) {
        cJSON *entry = add_entry(list);
        cJSON_AddNumberToObject(entry, "edges", opening->edges);
        cJSON_AddNumberToObject(entry, "length", opening->length);
        json_add_vector(entry, "low", opening->box.low);
        json_add_vector(entry, "high", opening->box.high);
    }
}

static void add_thread(Arena *arena, cJSON *entry, const Thread *thread) {
    cJSON_AddNumberToObject(entry, "diameter", 2 * thread->major);
    cJSON_AddNumberToObject(entry, "minor_diameter", 2 * thread->minor);
    cJSON_AddNumberToObject(entry, "pitch", thread_pitch(thread));
    cJSON_AddNumberToObject(entry, "starts", thread->starts);
    json_add_vector(entry, "origin", thread->frame.origin);
    json_add_vector(entry, "axis", thread->frame.z);
    cJSON_AddNumberToObject(entry, "length", thread->length);
    cJSON_AddBoolToObject(entry, "internal", thread->internal);
    cJSON_AddBoolToObject(entry, "left_handed", thread->lead < 0);
    add_text(arena, entry, "standard", thread_standard(arena, thread));
}

static void add_threads(Arena *arena, cJSON *json, const Model *model) {
    cJSON *list = cJSON_AddArrayToObject(json, "threads");
    EACH (shell, model->shells)
        EACH (thread, shell->threads) add_thread(arena, add_entry(list), thread);
}

static void add_countersink(cJSON *json, const char *key, Countersink sink) {
    if (sink.diameter == 0) return;
    cJSON *entry = cJSON_AddObjectToObject(json, key);
    cJSON_AddNumberToObject(entry, "diameter", sink.diameter);
    cJSON_AddNumberToObject(entry, "angle", sink.angle / DEGREE);
}

static void add_hole(Arena *arena, cJSON *entry, const Hole *hole, int faces_before) {
    cJSON_AddStringToObject(entry, "kind", hole_kind_name(hole->kind));
    json_add_vector(entry, "origin", hole->frame.origin);
    json_add_vector(entry, "axis", hole->frame.z);
    cJSON_AddNumberToObject(entry, "diameter", hole->diameter);
    cJSON_AddNumberToObject(entry, "depth", hole->depth);
    cJSON_AddNumberToObject(entry, "wall_depth", hole->wall);
    cJSON_AddBoolToObject(entry, "through", hole->through);
    if (hole->kind == HOLE_SLOT) cJSON_AddNumberToObject(entry, "length", hole->length);
    if (hole->kind != HOLE_ROUND && hole->kind != HOLE_PARTIAL) json_add_vector(entry, "direction", hole->frame.x);
    if (hole->counterbore.diameter > 0) {
        cJSON *bore = cJSON_AddObjectToObject(entry, "counterbore");
        cJSON_AddNumberToObject(bore, "diameter", hole->counterbore.diameter);
        cJSON_AddNumberToObject(bore, "depth", hole->counterbore.depth);
    }
    add_countersink(entry, "countersink", hole->countersink);
    add_countersink(entry, "far_countersink", hole->far_countersink);
    if (hole->thread) add_thread(arena, cJSON_AddObjectToObject(entry, "thread"), hole->thread);
    add_text(arena, entry, "standard", hole_standard(arena, hole));
    cJSON_AddStringToObject(entry, "label", hole_label(arena, hole));
    cJSON *faces = cJSON_AddArrayToObject(entry, "faces");
    EACH (face, hole->faces) cJSON_AddItemToArray(faces, cJSON_CreateNumber(faces_before + *face + 1));
}

static void add_dimensions(Arena *arena, cJSON *json, const Model *model, const Dimensions *dimensions) {
    cJSON_AddItemToObject(json, "overall", cJSON_CreateDoubleArray(dimensions->overall, 3));
    cJSON *axes = cJSON_AddArrayToObject(json, "overall_axes");
    for (int i = 0; i < 3; i++) cJSON_AddItemToArray(axes, json_vector(dimensions->axes[i]));
    cJSON_AddItemToObject(json, "wall",
                          dimensions->wall > 0 ? cJSON_CreateNumber(dimensions->wall) : cJSON_CreateNull());
    cJSON *holes = cJSON_AddArrayToObject(json, "holes"), *cutouts = cJSON_AddArrayToObject(json, "cutouts");
    int shell = 0, faces_before = 0;
    EACH (hole, dimensions->holes) {
        while (shell < hole->shell) faces_before += model->shells.at[shell++].faces.count;
        cJSON *entry = add_entry(hole->kind == HOLE_ROUND ? holes : cutouts);
        cJSON_AddNumberToObject(entry, "id", (double)(hole - dimensions->holes.at + 1));
        cJSON_AddStringToObject(entry, "body", model->shells.at[shell].name);
        add_hole(arena, entry, hole, faces_before);
    }
}

static void add_bodies(cJSON *json, const Model *model) {
    cJSON *list = cJSON_AddArrayToObject(json, "bodies");
    EACH (shell, model->shells) {
        if (shell->cavity_of >= 0) continue;
        cJSON *entry = add_entry(list);
        cJSON_AddStringToObject(entry, "name", shell->name);
        cJSON_AddBoolToObject(entry, "closed", shell->closed);
        if (shell->repeats) cJSON_AddStringToObject(entry, "instance_of", model->shells.at[shell->original].name);
    }
}

static void add_model(Arena *arena, cJSON *json, const Outcome *outcome) {
    const Totals totals = model_totals(&outcome->model);
    cJSON_AddNumberToObject(json, "solids", totals.solids);
    cJSON_AddBoolToObject(json, "closed", totals.open_shells == 0);
    cJSON_AddNumberToObject(json, "volume", totals.volume);
    cJSON *faces = cJSON_AddObjectToObject(json, "faces");
    for (FaceType type = 0; type < TYPE_COUNT; type++)
        cJSON_AddNumberToObject(faces, face_type_name(type), totals.faces[type]);
    cJSON_AddNumberToObject(json, "facet_area_fraction", totals.facet_area_fraction);
    cJSON_AddNumberToObject(json, "max_deviation", totals.max_deviation);
    cJSON_AddNumberToObject(json, "surface_deviation", outcome->judgement.point.distance);
    cJSON_AddNumberToObject(json, "max_gap", totals.max_gap);
    add_bodies(json, &outcome->model);
    add_openings(json, outcome->openings);
    add_fallbacks(arena, json, &outcome->model);
    add_threads(arena, json, &outcome->model);
    add_dimensions(arena, json, &outcome->model, &outcome->dimensions);
    add_faces(arena, json, &outcome->model, outcome->history);
}

static void add_alignment(cJSON *json, const Frame *motion) {
    cJSON *rows = cJSON_AddArrayToObject(json, "alignment");
    for (int i = 0; i < 3; i++) {
        const double row[] = {component(motion->x, i) + 0, component(motion->y, i) + 0, component(motion->z, i) + 0,
                              component(motion->origin, i) + 0};
        cJSON_AddItemToArray(rows, cJSON_CreateDoubleArray(row, 4));
    }
    cJSON_AddItemToArray(rows, cJSON_CreateDoubleArray((double[]){0, 0, 0, 1}, 4));
}

static void add_places(cJSON *list, ScanPlaces places) {
    EACH (place, places) {
        cJSON *entry = add_entry(list);
        if (place->kind != PLACE_DEPARTURE) cJSON_AddStringToObject(entry, "kind", place_name(place->kind));
        json_add_vector(entry, "low", place->box.low);
        json_add_vector(entry, "high", place->box.high);
        if (!place->face) continue;
        cJSON_AddNumberToObject(entry, "points", place->points);
        json_add_vector(entry, "at", place->at);
        cJSON_AddNumberToObject(entry, "depth", place->depth);
        cJSON_AddNumberToObject(entry, "face", place->face);
    }
}

static void add_scan(cJSON *json, const Outcome *outcome) {
    const Scatter *scatter = &outcome->judgement.scatter;
    cJSON_AddNumberToObject(json, "noise", outcome->without_model ? outcome->grain.noise : scatter->noise);
    cJSON_AddNumberToObject(json, "spacing", outcome->grain.spacing);
    if (outcome->without_model) return;
    cJSON_AddNumberToObject(json, "warp", scatter->warp);
    cJSON_AddNumberToObject(json, "outliers", scatter->outliers);
    add_places(cJSON_AddArrayToObject(json, "departures"), scatter->departures);
    add_places(cJSON_AddArrayToObject(json, "assumed"), scatter->assumed);
}

static void add_result(Arena *arena, cJSON *json, const Outcome *outcome) {
    add_judgement(arena, json, outcome);
    cJSON_AddNumberToObject(json, "triangles", outcome->triangles);
    if (outcome->with_primitives) cJSON_AddNumberToObject(json, "recovered_triangles", recovered_triangles(outcome));
    cJSON_AddNumberToObject(json, "tolerance", outcome->scale.tolerance);
    if (outcome->grain.noise > 0) add_scan(cJSON_AddObjectToObject(json, "scan"), outcome);
    if (outcome->alignment) add_alignment(json, outcome->alignment);
    cJSON *repairs = cJSON_AddObjectToObject(json, "repairs");
    for (RepairKind kind = 0; kind < REPAIR_KINDS; kind++)
        cJSON_AddNumberToObject(repairs, repair_name(kind), outcome->repairs[kind]);
    if (!outcome->without_model) add_model(arena, json, outcome);
    if (outcome->history) cJSON_AddItemToObject(json, "history", history_report(outcome->history));
}

const char *report_json(const Run *run, const Outcome *outcome, bool timings) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "version", REPORT_VERSION);
    add_text(run->arena, json, "input", outcome->input);
    add_text(run->arena, json, "output", outcome->output);
    cJSON_AddStringToObject(json, "status", outcome->error ? "error" : outcome->unmet ? "unmet" : "ok");
    add_text(run->arena, json, "error", outcome->error);
    if (!outcome->error) {
        add_text(run->arena, json, "unmet", outcome->unmet);
        if (outcome->differences.count)
            cJSON_AddItemToObject(json, "differences",
                                  cJSON_CreateStringArray(outcome->differences.at, outcome->differences.count));
        add_result(run->arena, json, outcome);
    }
    cJSON *warnings = cJSON_AddArrayToObject(json, "warnings");
    EACH (warning, run->warnings)
        cJSON_AddItemToArray(warnings, cJSON_CreateString(text_as_utf8(run->arena, *warning)));
    if (timings) {
        cJSON *seconds = cJSON_AddObjectToObject(json, "seconds");
        for (Stage stage = 0; stage < STAGE_COUNT; stage++)
            cJSON_AddNumberToObject(seconds, stage_name(stage), outcome->seconds[stage]);
    }
    const char *text = json_text(run->arena, json, false);
    cJSON_Delete(json);
    return text;
}
