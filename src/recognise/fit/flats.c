// The corners of a flat that was cut into a cylinder lie on that cylinder. Only its width gives it away.
#include "recognise/fit/fitter.h"

// Facets whose spans differ by less than this share are steps of one division of a circle.
static const double SAME_STEP = 0.02;
// A lone facet that spans this many steps was no step.
static const double FLAT_STEPS = 1.3;
enum { LEAST_STEPS = 4 };

static void release_flats_of(Fitter *fitter, int p, double *span_of) {
    Piece *piece = &fitter->pieces.at[p];
    const int count = piece->facets.count;
    double *spans = NEW(fitter->scratch, double, count);
    for (int i = 0; i < count; i++)
        span_of[piece->facets.at[i]] = spans[i] = match_facet(fitter, piece, piece->facets.at[i], INFINITY).span;
    const double step = quantile(spans, count, 0.5);
    int steps = 0, kept = 0;
    for (int i = 0; i < count; i++) steps += fabs(spans[i] - step) <= SAME_STEP * step;
    if (steps < LEAST_STEPS || 3 * steps < 2 * count) return;
    EACH (f, piece->facets) {
        bool flat = span_of[*f] > FLAT_STEPS * step && fitter->facets[*f].vertices.count > 3;
        // A mesher that halves its facets until they are flat enough may leave one unhalved.
        flat &= fabs(span_of[*f] - 2 * step) > SAME_STEP * step;
        EACH (link, fitter->facets[*f].links)
            flat &= fitter->owner[link->facet] != p || span_of[link->facet] * FLAT_STEPS < span_of[*f];
        if (flat)
            fitter->owner[*f] = -1;
        else
            piece->facets.at[kept++] = *f;
    }
    piece->facets.count = kept;
}

void release_flats(Fitter *fitter) {
    const ArenaMark start = arena_mark(fitter->scratch);
    double *span_of = NEW(fitter->scratch, double, fitter->facet_count);
    for (int p = 0; p < fitter->pieces.count; p++) {
        Piece *piece = &fitter->pieces.at[p];
        const int before = piece->facets.count;
        if (before && piece->surface.kind == SURFACE_CYLINDER) release_flats_of(fitter, p, span_of);
        if (piece->facets.count < before) measure_piece(fitter, piece);
    }
    arena_rewind(fitter->scratch, start);
}

// The rim of a true cylinder or cone runs along a few faces. Each side of a polygon can have a neighbour of its own.
static bool has_many_neighbours(Fitter *fitter, const Piece *piece) {
    int beside = 0;
    marks_clear(&fitter->asked);
    EACH (f, piece->facets)
        EACH (link, fitter->facets[*f].links)
            beside += fitter->owner[link->facet] < 0 && mark(&fitter->asked, link->facet);
    return beside >= piece->facets.count;
}

// The sides of a prism are polygons, and those of a pyramid fit exactly. A scrap of a free-form area is neither.
static bool has_true_sides(const Fitter *fitter, const Piece *piece) {
    int polygons = 0;
    EACH (f, piece->facets) polygons += fitter->facets[*f].vertices.count > 3;
    return 2 * polygons > piece->facets.count || piece->tolerance <= fitter->scale.tolerance;
}

// Wide and narrow sides in strict turn are a polygon with chamfered corners. No exporter divides a circle so.
static bool alternates(const Fitter *fitter, int p) {
    const Piece *piece = &fitter->pieces.at[p];
    EACH (f, piece->facets) {
        const double span = match_facet(fitter, piece, *f, INFINITY).span;
        if (fitter->facets[*f].vertices.count < 4) return false;
        EACH (link, fitter->facets[*f].links) {
            if (fitter->owner[link->facet] != p) continue;
            const double other = match_facet(fitter, piece, link->facet, INFINITY).span;
            if (greater(span, other) < greater((1 - SAME_STEP) * piece->span, FLAT_STEPS * lesser(span, other)))
                return false;
        }
    }
    return true;
}

void release_polygons(Fitter *fitter) {
    for (int p = 0; p < fitter->pieces.count; p++) {
        const Piece *piece = &fitter->pieces.at[p];
        if (!is_ruled(piece) || piece->facets.count <= LEAST_STEPS || !has_true_sides(fitter, piece)) continue;
        if (!(piece->coarse && has_many_neighbours(fitter, piece)) && !alternates(fitter, p)) continue;
        EACH (f, piece->facets) fitter->hinted[*f] = TYPE_PLANE;
        dissolve_piece(fitter, p);
    }
}
