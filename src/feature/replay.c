// Builds the solid of a history. Holes, trims and patterns become the kernel's extrusions and revolutions.
#include "feature/recipe.h"
#include "kernel/operations.h"
#include "model/move.h"

// As a share of the size: a tenth of what a history may be off by default.
static const double ROUGH_ACCURACY = 1e-5;

typedef struct {
    Feature tool;
    Placements placements;
} Stroke;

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

static Stroke drill(Arena *arena, const Feature *hole, double reach) {
    const Frame *plane = &hole->sketch.plane;
    Stroke stroke = {.tool = turned(arena, plane, polygon(arena, hole_outline(arena, hole, reach)), OPERATION_CUT)};
    EACH (place, hole->places) {
        Frame shift = WORLD;
        shift.origin = frame_direction(plane, *place);
        PUSH(arena, stroke.placements, shift);
    }
    return stroke;
}

// What a trim keeps.
static Feature keeper(Arena *arena, const Feature *trim, double reach) {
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

static Status stroke_of(Run *run, const Workpiece *piece, const Feature *feature, Stroke *stroke) {
    *stroke = (Stroke){.tool = *feature};
    if (!is_sketched(feature)) {
        Box box;
        TRY(workpiece_box(run, piece, &box));
        const double reach = box_diagonal(&box) + distance(feature->sketch.plane.origin, mix(box.low, box.high, 0.5));
        if (feature->kind == FEATURE_HOLE)
            *stroke = drill(run->scratch, feature, reach + feature->size[SIZE_BORE_DEPTH]);
        else
            stroke->tool = keeper(run->scratch, feature, reach);
    }
    if (!stroke->placements.count) PUSH(run->scratch, stroke->placements, WORLD);
    return STATUS_OK;
}

static Status apply(Run *run, Workpiece *piece, const Features *features, const Feature *feature) {
    if (is_blend(feature)) return workpiece_blend(run, piece, feature);
    Stroke stroke;
    const bool repeats = feature->kind == FEATURE_PATTERN;
    TRY(stroke_of(run, piece, repeats ? &features->at[feature->source] : feature, &stroke));
    if (repeats) {
        const Placements copies = pattern_placements(run->scratch, feature), originals = stroke.placements;
        stroke.placements = (Placements){0};
        EACH (copy, copies)
            EACH (original, originals) PUSH(run->scratch, stroke.placements, frame_moved(original, copy));
    }
    return workpiece_combine(run, piece, &stroke.tool, stroke.placements.at, stroke.placements.count);
}

static Status apply_all(Run *run, Workpiece *piece, const Features *features, bool check_each, int *progress) {
    EACH (feature, *features) {
        *progress = (int)(feature - features->at);
        Status status = apply(run, piece, features, feature);
        if (status == STATUS_OK && check_each) status = workpiece_check(run, piece);
        if (status != STATUS_OK) return FAIL(run, "feature %d (%s): %s", *progress + 1, feature->name, run->error);
    }
    return STATUS_OK;
}

static void name_solids(Arena *arena, const char *name, Model *model) {
    int count = 0;
    model->name = name;
    EACH (shell, model->shells)
        if (shell->cavity_of < 0) shell->name = count++ ? arena_format(arena, "%s %d", name, count) : name;
}

Status build_history(Run *run, const History *history, const Frame *placement, Model *model, int *progress) {
    const ArenaMark mark = arena_mark(run->scratch);
    Workpiece *piece = workpiece_new(history->fuzz);
    // A user who edits a history needs to know which feature broke it. For a trial, the end result is enough.
    Status status = apply_all(run, piece, &history->features, history->replayed, progress);
    arena_rewind(run->scratch, mark);
    if (status == STATUS_OK) status = workpiece_tidy(run, piece);
    if (status == STATUS_OK && !history->replayed) status = workpiece_check(run, piece);
    if (status == STATUS_OK)
        status = workpiece_model(run, piece, placement, history->rough ? ROUGH_ACCURACY : IMPORT_ACCURACY, model);
    workpiece_free(piece);
    name_solids(run->arena, history->name, model);
    return status;
}
