// Compares the replay of a history with the converted solid, both ways.
#include "feature/search.h"

enum { POINTS_A_FACE = 48 };
// A sweep or a loft is fitted to faces that were fitted themselves, so it gets this many times the limit.
static const double FREEFORM_LIMITS = 6;
// The normals of two faces that count as the same differ by less.
static const double SAME_NORMAL = 20 * DEGREE;
// A replay may split a face where the model has not, but not many.
static const double MOST_FACES = 1.2;

typedef struct {
    const Tiling *tiling;
    const Face *face;
    Vec3 point, normal;
    double limit, away;
} Match;

static bool matches(void *context, int f, double away) {
    Match *match = context;
    const Face *other = match->tiling->faces.at[f];
    const bool freeform = surface_is_freeform(&other->surface) || surface_is_freeform(&match->face->surface);
    const double limit = match->limit * (freeform ? FREEFORM_LIMITS : 1);
    if (away > limit + 3 * match->tiling->sag || (!freeform && other->surface.kind != match->face->surface.kind))
        return false;
    match->away = surface_distance(&other->surface, match->point);
    return match->away <= limit && angle_between(outward_normal(other, match->point), match->normal) < SAME_NORMAL;
}

static bool is_other_face(void *context, int f, double away) {
    const Match *match = context;
    return away >= 0 && match->tiling->faces.at[f] != match->face;
}

// How far a face of one solid is from the other solid; infinite if that has no such face.
static double face_deviation(Arena *scratch, const Tiling *own, int f, const Tiling *other, double limit) {
    const ArenaMark mark = arena_mark(scratch);
    const Face *face = own->faces.at[f];
    const Vec3 *points = tiling_points(scratch, own, f, POINTS_A_FACE);
    double worst = 0;
    int matched = 0;
    for (int i = 0; i < POINTS_A_FACE && isfinite(worst); i++) {
        Match match = {other, face, points[i], outward_normal(face, points[i]), limit, 0};
        const double reach = FREEFORM_LIMITS * limit + 3 * other->sag;
        if (tiling_touches(other, points[i], reach, matches, &match)) {
            worst = greater(worst, match.away);
            matched++;
            continue;
        }
        // Next to an edge, the point may have crossed over to the neighbouring face.
        const bool at_edge =
            tiling_touches(own, points[i], reach, is_other_face, &(Match){.tiling = own, .face = face});
        if (!at_edge || !tiling_touches(other, points[i], reach, NULL, NULL)) worst = INFINITY;
    }
    arena_rewind(scratch, mark);
    return 2 * matched > POINTS_A_FACE ? worst : INFINITY;
}

static int solid_count(const Model *model) {
    int count = 0;
    EACH (shell, model->shells) count += shell->cavity_of < 0;
    return count;
}

// A facet stands for a curved face, which a history that copies the facet has not explained.
static void compare(Run *run, const Part *part, const Model *model, const Tiling *tiling, double limit,
                    History *history) {
    Arena *arena = run->arena;
    for (int f = 0; f < part->faces.count; f++) {
        const double away = face_deviation(run->scratch, part->tiling, f, tiling, limit);
        if (isfinite(away)) history->deviation = greater(history->deviation, away);
        if (!isfinite(away) || part->faces.at[f].face->reason) PUSH(arena, history->unexplained, f + 1);
    }
    int stray = 0;
    for (int f = 0; f < tiling->faces.count; f++) {
        const double away = face_deviation(run->scratch, tiling, f, part->tiling, limit);
        if (isfinite(away)) history->deviation = greater(history->deviation, away);
        stray += !isfinite(away);
    }
    if (history->unexplained.count)
        history->shortfall =
            arena_format(arena, "%d of %d faces are unexplained", history->unexplained.count, part->faces.count);
    else if (stray)
        history->shortfall = arena_format(arena, "its replay leaves the part in %d faces", stray);
    else if (solid_count(model) != solid_count(&part->model) ||
             tiling->faces.count > MOST_FACES * part->faces.count + 1)
        history->shortfall = arena_format(arena, "its replay is in other pieces than the part: %d faces in %d solids",
                                          tiling->faces.count, solid_count(model));
}

void verify_history(Run *run, const Part *part, double limit, History *history) {
    Model model = {0};
    const Tiling *tiling = NULL;
    Status status =
        history->features.count ? build_history(run, history, &WORLD, &model) : FAIL(run, "no feature was found");
    if (status == STATUS_OK) status = tiling_build(run, &model, part->tiling->sag, &tiling);
    if (status == STATUS_OK) {
        compare(run, part, &model, tiling, limit, history);
        return;
    }
    history->shortfall = arena_format(run->arena, "its replay fails: %s", run->error);
    for (int f = 0; f < part->faces.count; f++) PUSH(run->arena, history->unexplained, f + 1);
}
