#include "recognise/fit/fitter.h"

enum { REFITTED_POINTS = 150, MOST_ROUNDS = 12 };

// A surface fitted to a few facets may miss the next by this many tolerances and still be the right one.
static const double EXTRAPOLATION = 40;
// Facets that miss by up to this many times as much as the nearest are tried together with it.
static const double ALIKE = 2;

typedef struct {
    Fitter *fitter;
    Piece *piece;
    Ints frontier; // facets that adjoin the piece and have not joined it
    int expanded;  // how many of the piece's facets have put their neighbours there
} Growth;

static bool is_available(const Fitter *fitter, const Piece *piece, int f) {
    if (fitter->owner[f] < 0) return true;
    const Piece *owner = &fitter->pieces.at[fitter->owner[f]];
    return !owner->settled && (owner->band || owner->facets.count < piece->facets.count);
}

static void expand(Growth *g) {
    Fitter *fitter = g->fitter;
    for (; g->expanded < g->piece->facets.count; g->expanded++)
        EACH (link, fitter->facets[g->piece->facets.at[g->expanded]].links)
            if (mark(&fitter->asked, link->facet)) PUSH(fitter->scratch, g->frontier, link->facet);
}

static void join(Growth *g, int f, const Match *match) {
    mark(&g->fitter->inside, f);
    PUSH(g->fitter->scratch, g->piece->facets, f);
    widen_piece(g->fitter, g->piece, match);
}

static bool may_join(const Growth *g, int f, double reach, Match *match) {
    if (marked(&g->fitter->inside, f) || !is_available(g->fitter, g->piece, f)) return false;
    *match = match_facet(g->fitter, g->piece, f, reach);
    return is_plausible(g->fitter, g->piece, match);
}

static bool flood(Growth *g) {
    const int before = g->piece->facets.count;
    int kept = 0;
    expand(g);
    for (int i = 0; i < g->frontier.count; i++) {
        const int f = g->frontier.at[i];
        Match match;
        if (may_join(g, f, g->piece->tolerance, &match)) {
            join(g, f, &match);
            expand(g);
        } else if (!marked(&g->fitter->inside, f))
            g->frontier.at[kept++] = f;
    }
    g->frontier.count = kept;
    return g->piece->facets.count > before;
}

// Refits to the piece and to some further facets. Keeps the new surface if it passes through them all.
static bool refit(Growth *g, Ranking further) {
    Fitter *fitter = g->fitter;
    const ArenaMark start = arena_mark(fitter->scratch);
    Sample sample = sample_of(fitter, g->piece->facets, REFITTED_POINTS);
    EACH (f, further)
        EACH (v, fitter->facets[f->index].corners)
            if (mark(&fitter->seen_vertices, *v)) PUSH(fitter->scratch, sample.points, vertex_point(fitter, *v));
    Surface surface = g->piece->surface;
    const bool fits = refine_surface(&surface, &sample, ANY_CHANGE, g->piece->tolerance) <= g->piece->tolerance;
    if (fits) g->piece->surface = surface;
    arena_rewind(fitter->scratch, start);
    return fits;
}

// Tries the facets that the surface misses most narrowly: first together, then the nearest alone.
static bool reach_out(Growth *g) {
    Ranking near = {0};
    Match match;
    EACH (f, g->frontier)
        if (may_join(g, *f, EXTRAPOLATION * g->piece->tolerance, &match))
            PUSH(g->fitter->scratch, near, (Ranked){match.off, *f});
    if (!near.count) return false;
    sort_ranked(near.at, near.count);
    while (near.at[near.count - 1].key > ALIKE * greater(near.at[0].key, g->piece->tolerance)) near.count--;
    if (refit(g, near)) return true;
    const bool several = near.count > 1;
    near.count = 1;
    return several && refit(g, near);
}

void grow_piece(Fitter *fitter, Piece *piece) {
    Growth g = {.fitter = fitter, .piece = piece};
    mark_inside(fitter, piece->facets);
    marks_clear(&fitter->asked);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!flood(&g) && !(reach_out(&g) && flood(&g))) break;
        refit(&g, (Ranking){0});
    }
}
