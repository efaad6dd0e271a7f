// Holes, trims, patterns and mirrors become the kernel's extrusions and revolutions.
#include "products/feature/replay/build.h"

#include "exchange/kernel/operations.h"
#include "model/move.h"
#include "products/feature/replay/pairs.h"

// As a share of the size: a tenth of what a history may be off by default.
static const double ROUGH_ACCURACY = 1e-5;

typedef struct {
    Feature tool;
    Placements placements;
} PlacedTool;

static Contour polygon(Arena *arena, Places corners) {
    Contour contour = {0};
    for (int i = 0; i < corners.count; i++)
        PUSH(arena, contour,
             segment_through(arena, SEGMENT_LINE, (Vec3[]){corners.at[i], corners.at[(i + 1) % corners.count]}, 2));
    return contour;
}

// The revolution of an outline about the normal of a plane.
static Feature turned(Arena *arena, const Frame *plane, Contour outline, Operation operation) {
    Feature tool = {.kind = FEATURE_REVOLVE, .operation = operation, .size[SIZE_ANGLE] = 360};
    tool.sketch.plane = (Frame){plane->origin, plane->x, plane->z, scale(plane->y, -1)};
    PUSH(arena, tool.sketch.profiles, profile_of(arena, outline));
    return tool;
}

static PlacedTool drill(Arena *arena, const Feature *hole, double reach) {
    const Frame *plane = &hole->sketch.plane;
    PlacedTool placed = {.tool = turned(arena, plane, polygon(arena, hole_outline(arena, hole, reach)), OPERATION_CUT)};
    EACH (place, hole->places) {
        Frame shift = WORLD;
        shift.origin = frame_direction(plane, *place);
        PUSH(arena, placed.placements, shift);
    }
    return placed;
}

// What a trim keeps.
static Feature trim_tool(Arena *arena, const Feature *trim, double reach) {
    const double radius = trim->surface == TRIM_PLANE ? reach : trim->size[SIZE_DIAMETER] / 2;
    const double top = trim->surface == TRIM_PLANE ? 0 : reach;
    Vec3 corners[] = {{0, -reach, 0}, {radius, -reach, 0}, {radius, top, 0}, {0, top, 0}};
    Contour outline = polygon(arena, (Places){corners, 4, 4});
    if (trim->surface == TRIM_SPHERE) {
        const Vec3 half[] = {{0, -radius, 0}, {radius, 0, 0}, {0, radius, 0}, {0, -radius, 0}};
        outline.at[0] = segment_through(arena, SEGMENT_ARC, half, 3);
        outline.at[1] = segment_through(arena, SEGMENT_LINE, half + 2, 2);
        outline.count = 2;
    }
    return turned(arena, &trim->sketch.plane, outline, OPERATION_INTERSECT);
}

static Status place_tool(Run *run, const Workpiece *piece, const Feature *feature, PlacedTool *placed) {
    *placed = (PlacedTool){.tool = *feature};
    if (feature->through || feature->kind == FEATURE_HOLE || feature->kind == FEATURE_TRIM) {
        Box box;
        TRY(workpiece_box(run, piece, &box));
        const double reach = box_diagonal(&box) + distance(feature->sketch.plane.origin, box_centre(box));
        if (feature->through)
            placed->tool.size[SIZE_DEPTH] = reach;
        else if (feature->kind == FEATURE_HOLE)
            *placed = drill(run->scratch, feature, reach + feature->size[SIZE_BORE_DEPTH]);
        else
            placed->tool = trim_tool(run->scratch, feature, reach);
    }
    if (!placed->placements.count) PUSH(run->scratch, placed->placements, WORLD);
    return STATUS_OK;
}

static Status repeat(Run *run, Workpiece *piece, const Feature *source, const Feature *feature) {
    PlacedTool placed;
    TRY(place_tool(run, piece, source, &placed));
    if (feature->kind == FEATURE_PATTERN) {
        const Placements copies = pattern_placements(run->scratch, feature), originals = placed.placements;
        placed.placements = (Placements){0};
        EACH (copy, copies)
            EACH (original, originals) PUSH(run->scratch, placed.placements, frame_moved(original, copy));
    }
    return workpiece_combine(run, piece, &placed.tool, placed.placements.at, placed.placements.count,
                             feature->kind == FEATURE_MIRROR ? &feature->sketch.plane : NULL);
}

static Status apply(Run *run, Workpiece *piece, const Features *features, const Feature *feature) {
    if (is_dressing(feature)) return workpiece_dress(run, piece, feature);
    EACH (source, feature->sources) TRY(repeat(run, piece, &features->at[*source], feature));
    return feature->sources.count ? STATUS_OK : repeat(run, piece, feature, feature);
}

// Takes the features from `*next` on that are of one body.
static Status build_body(Run *run, Workpiece *piece, const History *history, FeatureBegun *begun, int *next,
                         Built *built) {
    const Features *features = &history->features;
    const int first = *next, earlier = built->damage.solids;
    for (int f = first; f == first || (f < features->count && !starts_body(features, &features->at[f])); f = *next) {
        int solids;
        bool valid;
        begun(f);
        workpiece_begin(piece, f);
        if (apply(run, piece, features, &features->at[f]) != STATUS_OK ||
            workpiece_check(run, piece, &solids, &valid) != STATUS_OK)
            return FAIL(run, "%s", about_feature(run->arena, history, f, run->error));
        judge_step(history, f, solids ? earlier + solids : 0, valid, &built->damage);
        if (is_ruin(&built->damage)) return STATUS_OK;
        *next = f + 1;
    }
    if (!features->at[*next - 1].step) TRY(workpiece_tidy(run, piece));
    const int shells = built->model.shells.count;
    TRY(workpiece_model(run, piece, history->rough ? ROUGH_ACCURACY : IMPORT_ACCURACY, &built->model, &built->makers));
    for (int s = shells; s < built->model.shells.count; s++)
        if (!pair_edges(run->arena, &built->model.shells.at[s]))
            judge_step(history, *next - 1, built->damage.solids, false, &built->damage);
    return STATUS_OK;
}

static void name_solids(Arena *arena, const char *name, Model *model) {
    int count = 0;
    model->name = name;
    EACH (shell, model->shells)
        if (shell->cavity_of < 0) shell->name = count++ ? arena_format(arena, "%s %d", name, count) : name;
}

Status build_history(Run *run, const History *history, FeatureBegun *begun, Built *built) {
    Status status = STATUS_OK;
    for (int next = 0; next < history->features.count && status == STATUS_OK && !is_ruin(&built->damage);) {
        const ArenaMark mark = arena_mark(run->scratch);
        Workpiece *piece = workpiece_new(history->fuzz);
        status = build_body(run, piece, history, begun, &next, built);
        workpiece_free(piece);
        arena_rewind(run->scratch, mark);
    }
    if (is_ruin(&built->damage)) *built = (Built){.damage = built->damage};
    name_solids(run->arena, history->name, &built->model);
    return status;
}
