#include "products/feature/replay/compare.h"

#include "exchange/kernel/kernel.h"
#include "exchange/step/step.h"
#include "model/move.h"
#include "products/feature/replay/tiling.h"

enum { POINTS_A_FACE = 48 };
// A sweep or a loft is fitted to faces that were fitted themselves, so it gets this many times the limit.
static const double FREEFORM_LIMITS = 6;
// The normals of two faces that count as the same differ by less.
static const double SAME_NORMAL = 20 * DEGREE;

typedef struct {
    const Tiling *tiling;
    const Face *face;
    Vec3 point, normal;
    double limit, away;
    const bool *freeform;
    bool loose; // any face will do
    int found;  // the other face
    int own;    // the face's number in the part, or -1 if it is the replay's
} Match;

static bool matches(void *context, int triangle, double away) {
    Match *match = context;
    const Tiling *tiling = match->tiling;
    const Face *other = triangle_face(tiling, triangle);
    const bool freeform = match->freeform[match->own < 0 ? tiling->face_of.at[triangle] : match->own];
    const double limit = match->limit * (freeform ? FREEFORM_LIMITS : 1);
    if (away > limit + tiling->sag + 2 * tiling->stray[tiling->face_of.at[triangle]]) return false;
    if (!freeform && !match->loose && other->surface.kind != match->face->surface.kind) return false;
    match->found = tiling->face_of.at[triangle];
    match->away = face_distance(other, match->point, away);
    const Vec3 normal = freeform ? triangle_vector(&tiling->mesh, triangle) : outward_normal(other, match->point);
    return match->away <= limit &&
           (match->loose || angle_between(normal, match->normal) < (freeform ? PI / 2 : SAME_NORMAL));
}

static bool is_other_face(void *context, int triangle, double away) {
    const Match *match = context;
    return away < match->limit + match->tiling->sag && triangle_face(match->tiling, triangle) != match->face;
}

typedef struct {
    Run *run;
    const Standard *standard;
    const Tiling *part, *replay;
    Findings *found;
} Comparison;

// The face of the other solid that a face lies on, or -1.
static int counterpart(const Comparison *comparison, bool of_part, int f) {
    Arena *scratch = comparison->run->scratch;
    const Tiling *own = of_part ? comparison->part : comparison->replay;
    const Tiling *other = of_part ? comparison->replay : comparison->part;
    const double limit = comparison->standard->limit, reach = FREEFORM_LIMITS * limit + other->sag + 2 * other->widest;
    Findings *found = comparison->found;
    const ArenaMark mark = arena_mark(scratch);
    const Face *face = &own->faces.at[f];
    const Vec3 *points = tiling_points(scratch, own, f, POINTS_A_FACE);
    double worst = 0;
    int matched = 0, missed = 0, astray = 0, like = -1;
    for (int i = 0; i < POINTS_A_FACE; i++) {
        Match match = {.tiling = other,
                       .face = face,
                       .point = points[i],
                       .normal = outward_normal(face, points[i]),
                       .limit = limit,
                       .freeform = comparison->standard->freeform,
                       .found = -1,
                       .own = of_part ? f : -1};
        if (tiling_touches(other, points[i], reach, matches, &match)) {
            worst = greater(worst, match.away);
            if (!matched++) like = match.found;
            continue;
        }
        PUSH(comparison->run->arena, found->misses, (Miss){match.point, match.normal});
        match.loose = true;
        if (tiling_touches(other, points[i], reach, matches, &match)) {
            worst = greater(worst, match.away);
            if (!matched) like = match.found;
        } else {
            astray++;
        }
        // Next to an edge, the point may have crossed over to the neighbouring face.
        const bool at_edge =
            tiling_touches(own, points[i], reach, is_other_face, &(Match){.tiling = own, .face = face, .limit = limit});
        missed += !at_edge || !tiling_touches(other, points[i], reach, NULL, NULL);
    }
    arena_rewind(scratch, mark);
    const bool odd = missed || 2 * matched <= POINTS_A_FACE;
    if (odd && astray) return -1;
    found->odd += odd;
    found->deviation = greater(found->deviation, worst);
    return like;
}

// STEP drops the tolerances that the booleans have widened, so a solid that is valid here may not be in a file.
static Status check_written(Run *run, const Model *replay) {
    const Config config = config_default();
    ReadBack found;
    TRY(kernel_read_faults(run, step_file(run->arena, replay, &config.output), 0, &found));
    return found.valid ? STATUS_OK : FAIL(run, "it is not valid when read back from STEP");
}

Status compare_replay(Run *run, const Built *replay, const Frame *placement, const Standard *standard,
                      Findings *found) {
    Comparison comparison = {.run = run, .standard = standard, .found = found};
    TRY(tiling_build(run, &standard->model, standard->sag, &comparison.part));
    TRY(tiling_build(run, &replay->model, standard->sag, &comparison.replay));
    found->faces = comparison.replay->faces.count;
    for (int f = 0; f < comparison.part->faces.count; f++) {
        const int like = counterpart(&comparison, true, f);
        PUSH(run->arena, found->makers, like < 0 ? -1 : replay->makers.at[like]);
    }
    for (int f = 0; f < found->faces; f++)
        found->stray += !group_at(&comparison.replay->triangles_of, f).count || counterpart(&comparison, false, f) < 0;
    const Model placed = model_moved(run->arena, &replay->model, placement);
    return found->stray ? STATUS_OK : check_written(run, &placed);
}
