#include "products/report/report.h"

#include <string.h>

enum { LISTED_HOLES = 10, LISTED_FALLBACKS = 10, LISTED_DOUBTS = 10, LISTED_OPENINGS = 3, LISTED_PLACES = 5 };

static const char *counted(Arena *arena, int count, const char *one, const char *many) {
    return arena_format(arena, "%d %s", count, count == 1 ? one : many);
}

const char *report_openings(Arena *arena, Openings openings) {
    const char *text = arena_format(arena, "the mesh is open in %s", counted(arena, openings.count, "place", "places"));
    for (int i = 0; i < min_int(openings.count, LISTED_OPENINGS); i++) {
        const Vec3 at = box_centre(openings.at[i].box);
        text = arena_format(arena, "%s%s %.4g mm around %s", text, i ? "; one of" : " (a rim of", openings.at[i].length,
                            text_of_place(arena, at));
    }
    return arena_format(arena, "%s%s)", text, openings.count > LISTED_OPENINGS ? "; --report lists all" : "");
}

static const char *listed(Arena *arena, const int counts[TYPE_COUNT]) {
    static const char *const plurals[TYPE_COUNT] = {"planes", "cylinders", "cones", "spheres",
                                                    "tori",   "freeform",  "facets"};
    const char *text = "";
    for (FaceType type = 0; type < TYPE_COUNT; type++)
        if (counts[type])
            text = arena_format(arena, "%s%s%s", text, *text ? ", " : ": ",
                                counted(arena, counts[type], face_type_name(type), plurals[type]));
    return text;
}

static const char *primitives_summary(Arena *arena, const Outcome *outcome) {
    int counts[TYPE_COUNT] = {0};
    EACH (primitive, outcome->primitives) counts[surface_type(primitive->surface.kind)]++;
    return arena_format(arena, "%s%s; %d of %d triangles replaced",
                        counted(arena, outcome->primitives.count, "primitive", "primitives"), listed(arena, counts),
                        recovered_triangles(outcome), outcome->triangles);
}

// A plate is as thick as the whole part.
static const char *size_summary(Arena *arena, const Dimensions *d) {
    const double same = 0.01;
    const char *text = arena_format(arena, "%.4g x %.4g x %.4g mm", d->overall[0], d->overall[1], d->overall[2]);
    if (d->wall > 0)
        text = arena_format(arena, "%s, %s %.3g mm", text, d->wall > (1 - same) * d->overall[2] ? "plate" : "walls",
                            d->wall);
    int holes = 0;
    EACH (hole, d->holes) holes += hole->kind == HOLE_ROUND;
    return holes ? arena_format(arena, "%s, %s", text, counted(arena, holes, "hole", "holes")) : text;
}

static const char *model_summary(Arena *arena, const Outcome *outcome) {
    const Totals totals = model_totals(&outcome->model);
    const char *text = counted(arena, totals.solids, "solid", "solids");
    if (totals.open_shells)
        text = arena_format(arena, "%s, %s", text, counted(arena, totals.open_shells, "open shell", "open shells"));
    return arena_format(arena, "%s%s; largest deviation %.2g mm; %.3g%% of the area left as facets; %s", text,
                        listed(arena, totals.faces), totals.max_deviation, 100 * totals.facet_area_fraction,
                        size_summary(arena, &outcome->dimensions));
}

const char *report_doubts(Arena *arena, Doubts doubts) {
    const char *first = doubt_text(arena, doubts.at);
    if (doubts.count == 1) return first;
    return arena_format(arena, "%s, and -v lists %s", first,
                        counted(arena, doubts.count - 1, "more doubt", "more doubts"));
}

const char *report_summary(Arena *arena, const Outcome *outcome) {
    const Doubts doubts = outcome->judgement.doubts;
    return arena_format(arena, "%s; %s%s%s",
                        (outcome->without_model ? primitives_summary : model_summary)(arena, outcome),
                        verdict_name(verdict_of(&outcome->judgement)), doubts.count ? ": " : "",
                        doubts.count ? report_doubts(arena, doubts) : "");
}

// The remedy is given once for each kind.
static const char *doubt_lines(Arena *arena, const Outcome *outcome) {
    const Doubts doubts = outcome->judgement.doubts;
    const char *text = "";
    for (int i = 0; i < min_int(doubts.count, LISTED_DOUBTS); i++) {
        const Doubt *doubt = &doubts.at[i];
        const bool fresh = i == 0 || doubt[-1].kind != doubt->kind;
        text = arena_format(arena, "%s  doubt: %s.%s%s\n", text, doubt_text(arena, doubt), fresh ? " " : "",
                            fresh ? doubt_remedy(doubt, outcome->grain.noise > 0) : "");
    }
    if (doubts.count <= LISTED_DOUBTS) return text;
    return arena_format(arena, "%s  and %d lesser doubts, which --report lists\n", text, doubts.count - LISTED_DOUBTS);
}

static const char *thread_lines(Arena *arena, const Model *model) {
    const char *text = "";
    EACH (shell, model->shells)
        EACH (thread, shell->threads) {
            const char *standard = thread_standard(arena, thread);
            const Vec3 at = thread->frame.origin;
            text = arena_format(arena, "%s  %s%s thread%s%s: diameter %.4g mm, pitch %.4g mm, %.4g mm long from %s\n",
                                text, thread->lead < 0 ? "left-handed " : "", thread->internal ? "inner" : "outer",
                                standard ? " " : "", standard ? standard : "", 2 * thread->major, thread_pitch(thread),
                                thread->length, text_of_place(arena, at));
        }
    return text;
}

// Equal holes are in a row, and share a line.
static const char *hole_lines(Arena *arena, Holes holes) {
    Text text = {.arena = arena};
    int done = 0;
    for (int line = 0; done < holes.count && line < LISTED_HOLES; line++) {
        const char *label = hole_label(arena, &holes.at[done]);
        const int first = done++;
        while (done < holes.count && strcmp(hole_label(arena, &holes.at[done]), label) == 0) done++;
        text_add(&text, "  %d x %s\n", done - first, label);
    }
    if (done < holes.count) text_add(&text, "  and %d more, which --holes lists\n", holes.count - done);
    return text_bytes(&text).at;
}

// The deepest first.
static const char *place_lines(Arena *arena, ScanPlaces places) {
    static const char *const words[] = {[PLACE_DEPARTURE] = "the part departs from its faces",
                                        [PLACE_MISSED] = "assumed: the faces go on where the scan has a hole",
                                        [PLACE_BASE] = "assumed: the part lay on a flat side",
                                        [PLACE_HIDDEN] = "assumed: the faces go on where the scanner saw little"};
    Ranked *order = NEW(arena, Ranked, places.count);
    for (int i = 0; i < places.count; i++) order[i] = (Ranked){-fabs(places.at[i].depth), i};
    sort_ranked(order, places.count);
    const char *text = "";
    for (int i = 0; i < min_int(places.count, LISTED_PLACES); i++) {
        const ScanPlace *place = &places.at[order[i].index];
        const Vec3 at = place->face ? place->at : box_centre(place->box);
        text = arena_format(arena, "%s  %s%s around %s\n", text, words[place->kind],
                            place->face ? arena_format(arena, ", off by %+.2g mm", place->depth) : "",
                            text_of_place(arena, at));
    }
    if (places.count <= LISTED_PLACES) return text;
    return arena_format(arena, "%s  and %d more such places, which --report lists\n", text,
                        places.count - LISTED_PLACES);
}

static const char *scan_lines(Arena *arena, const Outcome *outcome) {
    const Scatter *scatter = &outcome->judgement.scatter;
    const char *text =
        arena_format(arena, "  a scan with noise of %.2g mm and points %.2g mm apart",
                     outcome->without_model ? outcome->grain.noise : scatter->noise, outcome->grain.spacing);
    if (outcome->without_model) return arena_format(arena, "%s\n", text);
    return arena_format(arena, "%s, warped by %.2g mm, with %.2g%% outliers\n%s%s", text, scatter->warp,
                        100 * scatter->outliers, place_lines(arena, scatter->departures),
                        place_lines(arena, scatter->assumed));
}

const char *report_details(Arena *arena, const Outcome *outcome, bool timings) {
    const char *text =
        arena_format(arena, "  %d triangles, tolerance %.2g mm, widest gap %.2g mm, faces within %.2g mm of the mesh\n",
                     outcome->triangles, outcome->scale.tolerance, model_totals(&outcome->model).max_gap,
                     outcome->judgement.point.distance);
    if (outcome->grain.noise > 0) text = arena_format(arena, "%s%s", text, scan_lines(arena, outcome));
    for (RepairKind kind = 0; kind < REPAIR_KINDS; kind++)
        if (outcome->repairs[kind])
            text = arena_format(arena, "%s  repaired %s: %d\n", text, repair_name(kind), outcome->repairs[kind]);
    text = arena_format(arena, "%s%s%s%s", text, hole_lines(arena, outcome->dimensions.holes),
                        thread_lines(arena, &outcome->model), doubt_lines(arena, outcome));
    const Fallbacks fallbacks = model_fallbacks(arena, &outcome->model);
    for (int i = 0; i < min_int(fallbacks.count, LISTED_FALLBACKS); i++) {
        const Fallback *fallback = &fallbacks.at[i];
        const Vec3 at = box_centre(fallback->box);
        text = arena_format(arena, "%s  %s around %s: %s\n", text, counted(arena, fallback->facets, "facet", "facets"),
                            text_of_place(arena, at), fallback->reason);
    }
    if (fallbacks.count > LISTED_FALLBACKS)
        text = arena_format(arena, "%s  and %d smaller places, which --report lists\n", text,
                            fallbacks.count - LISTED_FALLBACKS);
    if (!timings) return text;
    text = arena_format(arena, "%s  seconds:", text);
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        text = arena_format(arena, "%s %s %.3f", text, stage_name(stage), outcome->seconds[stage]);
    return arena_format(arena, "%s\n", text);
}
