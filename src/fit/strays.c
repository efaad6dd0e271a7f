// The last word on single facets: those that belong to a piece although they miss it, and the reverse.
#include "fit/fitter.h"

// Facets whose spans differ by less than this share are steps of one division of a circle.
static const double SAME_STEP = 0.02;
// A lone facet that spans this many steps was no step.
static const double FLAT_STEPS = 1.3;
enum { LEAST_STEPS = 4 };

static int shared_vertices_on(const Fitter *fitter, const Piece *piece, int f) {
    int count = 0;
    EACH (v, fitter->facets[f].vertices)
        count += surface_distance(&piece->surface, vertex_point(fitter, *v)) <= piece->tolerance;
    return count;
}

// How badly a facet suits a piece, or infinity if it cannot be part of it.
static double misfit(const Fitter *fitter, const Piece *piece, int f, double reach) {
    const Facet *facet = &fitter->facets[f];
    Match match = match_facet(fitter, piece, f, reach);
    if (!(match.off <= reach)) return INFINITY;
    const double tilt = match.tilt;
    // A sliver along a curve stands in that curve's plane, however the surface lies.
    if (facet->width <= 2 * greater(piece->sag, match.off) && facet->vertices.count == 3 &&
        shared_vertices_on(fitter, piece, f) + (match.off < facet->width / 4) >= 3)
        match.tilt = 0;
    match.sag = greater(match.sag - match.off, 0);
    if (!is_plausible(fitter, piece, &match)) return INFINITY;
    return match.off + match.sag + sin(lesser(tilt, PI / 2)) * facet->width;
}

void absorb_strays(Fitter *fitter, double reach) {
    const ArenaMark start = arena_mark(fitter->scratch);
    Ranking heap = {0};
    int *suitor = ints_filled(fitter->scratch, fitter->facet_count, -1);
    double *least = NEW(fitter->scratch, double, fitter->facet_count);
    for (int f = 0; f < fitter->facet_count; f++)
        if (fitter->owner[f] >= 0) heap_push(fitter->scratch, &heap, (Ranked){-1, f});
    while (heap.count) {
        const Ranked next = heap_pop(&heap);
        if (next.key >= 0 && fitter->owner[next.index] >= 0) continue;
        if (next.key >= 0) {
            fitter->owner[next.index] = suitor[next.index];
            PUSH(fitter->arena, fitter->pieces.at[suitor[next.index]].facets, next.index);
        }
        const int owner = fitter->owner[next.index];
        EACH (link, fitter->facets[next.index].links) {
            const int f = link->facet;
            if (fitter->owner[f] >= 0 || suitor[f] == owner) continue;
            const double cost = misfit(fitter, &fitter->pieces.at[owner], f, reach);
            if (cost == INFINITY || (suitor[f] >= 0 && cost >= least[f])) continue;
            suitor[f] = owner;
            least[f] = cost;
            heap_push(fitter->scratch, &heap, (Ranked){cost, f});
        }
    }
    arena_rewind(fitter->scratch, start);
}

static void release_flats_of(Fitter *fitter, int p, double *span_of) {
    Piece *piece = &fitter->pieces.at[p];
    const int count = piece->facets.count;
    double *spans = NEW(fitter->scratch, double, count);
    for (int i = 0; i < count; i++)
        span_of[piece->facets.at[i]] = spans[i] = match_facet(fitter, piece, piece->facets.at[i], INFINITY).span;
    const double step = quantile(spans, count, 0.5);
    int steps = 0, kept = 0;
    for (int i = 0; i < count; i++) steps += fabs(spans[i] - step) <= SAME_STEP * step;
    if (steps < LEAST_STEPS || 2 * steps < count) return;
    EACH (f, piece->facets) {
        bool flat = span_of[*f] > FLAT_STEPS * step && fitter->facets[*f].vertices.count > 3;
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
        const Piece *piece = &fitter->pieces.at[p];
        if (piece->facets.count && piece->surface.kind == SURFACE_CYLINDER) release_flats_of(fitter, p, span_of);
    }
    arena_rewind(fitter->scratch, start);
}
