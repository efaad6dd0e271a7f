#include "products/feature/compare.h"

#include "exchange/kernel/kernel.h"
#include "exchange/step/step.h"
#include "products/feature/tiling.h"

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
    int own; // the face's number in the part, or -1 if it is the replay's
} Match;

static bool matches(void *context, int triangle, double away) {
    Match *match = context;
    const Tiling *tiling = match->tiling;
    const Face *other = triangle_face(tiling, triangle);
    const bool freeform = match->freeform[match->own < 0 ? tiling->face_of.at[triangle] : match->own];
    const double limit = match->limit * (freeform ? FREEFORM_LIMITS : 1);
    if (away > limit + tiling->sag + 2 * tiling->stray[tiling->face_of.at[triangle]]) return false;
    if (!freeform && other->surface.kind != match->face->surface.kind) return false;
    match->away = face_distance(other, match->point, away);
    const Vec3 normal = freeform ? triangle_vector(&tiling->mesh, triangle) : outward_normal(other, match->point);
    return match->away <= limit && angle_between(normal, match->normal) < (freeform ? PI / 2 : SAME_NORMAL);
}

static bool is_other_face(void *context, int triangle, double away) {
    const Match *match = context;
    return away < match->limit + match->tiling->sag && triangle_face(match->tiling, triangle) != match->face;
}

// How far a face of one solid is from the other solid; infinite if that has no such face.
static double face_deviation(Arena *scratch, const Tiling *own, int f, const Tiling *other, const Standard *standard,
                             bool of_part) {
    const double limit = standard->limit;
    const ArenaMark mark = arena_mark(scratch);
    const Face *face = &own->faces.at[f];
    const Vec3 *points = tiling_points(scratch, own, f, POINTS_A_FACE);
    double worst = 0;
    int matched = 0;
    for (int i = 0; i < POINTS_A_FACE && isfinite(worst); i++) {
        Match match = {other, face, points[i],          outward_normal(face, points[i]),
                       limit, 0,    standard->freeform, of_part ? f : -1};
        const double reach = FREEFORM_LIMITS * limit + other->sag + 2 * other->widest;
        if (tiling_touches(other, points[i], reach, matches, &match)) {
            worst = greater(worst, match.away);
            matched++;
            continue;
        }
        // Next to an edge, the point may have crossed over to the neighbouring face.
        const bool at_edge =
            tiling_touches(own, points[i], reach, is_other_face, &(Match){.tiling = own, .face = face, .limit = limit});
        if (!at_edge || !tiling_touches(other, points[i], reach, NULL, NULL)) worst = INFINITY;
    }
    arena_rewind(scratch, mark);
    return 2 * matched > POINTS_A_FACE ? worst : INFINITY;
}

int solid_count(const Model *model) {
    int count = 0;
    EACH (shell, model->shells) count += shell->cavity_of < 0;
    return count;
}

// STEP drops the tolerances that the booleans have widened, so a solid that is valid here may not be in a file.
static Status check_written(Run *run, const Model *replay) {
    const Config config = config_default();
    ReadBack found;
    TRY(kernel_read_faults(run, step_file(run->arena, replay, &config.output), 0, &found));
    return found.valid ? STATUS_OK : FAIL(run, "it is not valid when read back from STEP");
}

Status compare_replay(Run *run, const Model *replay, const Standard *standard, Findings *found) {
    const Tiling *part, *tiling;
    TRY(tiling_build(run, &standard->model, standard->sag, &part));
    TRY(tiling_build(run, replay, standard->sag, &tiling));
    found->faces = tiling->faces.count;
    found->volume = mesh_volume(&tiling->mesh) / mesh_volume(&part->mesh);
    for (int f = 0; f < part->faces.count; f++) {
        const double away = face_deviation(run->scratch, part, f, tiling, standard, true);
        // A facet stands for a curved face, which a history that copies the facet has not explained.
        if (isfinite(away) && (standard->freeform[f] || !part->faces.at[f].reason))
            PUSH(run->arena, found->explained, f);
        if (isfinite(away)) found->deviation = greater(found->deviation, away);
    }
    for (int f = 0; f < tiling->faces.count; f++) {
        const double away = face_deviation(run->scratch, tiling, f, part, standard, false);
        if (isfinite(away)) found->deviation = greater(found->deviation, away);
        found->stray += !isfinite(away);
    }
    return found->stray ? STATUS_OK : check_written(run, replay);
}
