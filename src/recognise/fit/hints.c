// Where only the user knows what a face is. A hint comes after recognition, so it changes nothing elsewhere.
#include "recognise/fit/fitter.h"

// With a hint even a triangular hole is a cylinder.
static const double HINTED_SPAN = 125 * DEGREE;
// The facets of a coarse face bend by the same angle, to within this share.
static const double SAME_BEND = 0.1;
enum { MOST_SEED_FACETS = 64 };

// The free facets that are reached from `first` across borders that bend like `model`, or across any smooth ones.
static Ints gather_by_bend(Fitter *fitter, int first, const Link *model) {
    Ints facets = {0};
    marks_clear(&fitter->inside);
    mark(&fitter->inside, first);
    PUSH(fitter->scratch, facets, first);
    for (int i = 0; i < facets.count && facets.count < MOST_SEED_FACETS; i++)
        EACH (link, fitter->facets[facets.at[i]].links) {
            const bool alike =
                model ? fabs(link->angle - model->angle) <= SAME_BEND * fabs(model->angle) &&
                            fitter->facets[link->facet].corners.count <= 2 * fitter->facets[first].corners.count
                      : is_smooth(fitter->patches, link);
            if (alike && fitter->owner[link->facet] < 0 && mark(&fitter->inside, link->facet))
                PUSH(fitter->scratch, facets, link->facet);
        }
    return facets;
}

// The sides of a square hole bend like its rims, so they are told by their parallel borders instead.
static Ints gather_by_direction(Fitter *fitter, int first, const Link *model) {
    const Vec3 direction = unit(edge_vector(fitter->mesh, model->edge));
    Ints facets = {0};
    marks_clear(&fitter->inside);
    mark(&fitter->inside, first);
    PUSH(fitter->scratch, facets, first);
    for (int i = 0; i < facets.count && facets.count < MOST_SEED_FACETS; i++)
        EACH (link, fitter->facets[facets.at[i]].links)
            if (norm(cross(unit(edge_vector(fitter->mesh, link->edge)), direction)) < DEGREE &&
                link->angle * model->angle > 0 && fitter->owner[link->facet] < 0 && mark(&fitter->inside, link->facet))
                PUSH(fitter->scratch, facets, link->facet);
    return facets;
}

static void consider(Fitter *fitter, SurfaceKind kind, Ints seed, Piece *best) {
    for (; seed.count >= 2 && seed.count > best->facets.count / 2; seed.count = seed.count * 2 / 3) {
        Piece piece = {.tolerance = fitter->loosest,
                       .facets = {seed.at, seed.count, seed.count},
                       .evidence = EVIDENCE_STRONG,
                       .settled = true,
                       .hinted = true};
        if (!fit_piece(fitter, kind, &piece)) continue;
        grow_piece(fitter, &piece);
        if (piece.facets.count > best->facets.count) *best = piece;
        return;
    }
}

static void force_surface(Fitter *fitter, int f, SurfaceKind kind) {
    const int owner = fitter->owner[f];
    const Piece before = owner < 0 ? (Piece){0} : fitter->pieces.at[owner];
    if (owner >= 0 && before.surface.kind == kind) {
        fitter->pieces.at[owner].hinted = true;
        return;
    }
    if (owner >= 0) dissolve_piece(fitter, owner);
    const double max_span = fitter->max_span;
    fitter->max_span = HINTED_SPAN;
    Piece best = {0};
    consider(fitter, kind, before.facets, &best);
    consider(fitter, kind, gather_by_bend(fitter, f, NULL), &best);
    EACH (link, fitter->facets[f].links) {
        consider(fitter, kind, gather_by_direction(fitter, f, link), &best);
        consider(fitter, kind, gather_by_bend(fitter, f, link), &best);
    }
    fitter->max_span = max_span;
    if (best.facets.count || owner >= 0) claim_piece(fitter, best.facets.count ? &best : &before);
}

static void force_flat(Fitter *fitter, int f, FaceType type) {
    const int owner = fitter->owner[f];
    fitter->hinted[f] = type;
    if (owner < 0) return;
    EACH (member, fitter->pieces.at[owner].facets) fitter->hinted[*member] = type;
    dissolve_piece(fitter, owner);
}

void follow_hints(Fitter *fitter, PlacedHints hints) {
    EACH (hint, hints) {
        const ArenaMark start = arena_mark(fitter->scratch);
        const int f = fitter->patches->facets.of_triangle[hint->triangle];
        switch (hint->type) {
        case TYPE_CYLINDER: force_surface(fitter, f, SURFACE_CYLINDER); break;
        case TYPE_CONE: force_surface(fitter, f, SURFACE_CONE); break;
        case TYPE_SPHERE: force_surface(fitter, f, SURFACE_SPHERE); break;
        case TYPE_TORUS: force_surface(fitter, f, SURFACE_TORUS); break;
        default: force_flat(fitter, f, hint->type); break;
        }
        arena_rewind(fitter->scratch, start);
    }
}
