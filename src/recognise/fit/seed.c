// Finds pieces from seeds. A seed works only if all its facets lie on one face, and nothing says where a face ends
// at a tangent border. So seeds of several shapes are tried, from every facet: one hit in a face is enough.
#include "recognise/fit/fitter.h"

#include <limits.h>

// How a seed chooses its next facet: by the least sum of these costs.
typedef struct {
    int vertices;      // it stops at this many
    double step;       // for each facet crossed on the way
    double unlike;     // for the logarithms of the ratios of area and of curvature
    double short_edge; // for crossing a border that is shorter than the facet's longest
    bool ruled_only;
    bool flattest; // instead, it always crosses the least bend
} Shape;

static const Shape SHAPES[] = {
    {INT_MAX, 1, 0, 0, false, false}, // all that is left of a patch
    {24, 1, 1.5, 0, false, false},    // a disc
    {14, 0.1, 0.2, 4, true, false},   // a strip of long facets
    {14, 0.15, 3, 0, false, false},   // a run of equal facets
    {12, 1, 0.5, 0, false, false},    // a small disc
    {8, 0.1, 0.5, 4, true, false},    // a short strip
    {14, 0, 0, 0, true, true},        // a band between gentle creases
};

enum { SHAPE_COUNT = sizeof SHAPES / sizeof *SHAPES };

// A facet with more corners than this is a plane far more often than not, and would spoil the seed.
enum { MOST_CORNERS = 12 };

// Among this many free facets of like width, a face has room for many seeds, so fewer are tried. It is most likely a
// free-form area, where every one of them is wasted.
enum { CROWD = 150 };
static const double LIKE_WIDTH = 3;

static double log_ratio(double a, double b) { return fabs(log((fabs(a) + 1e-300) / (fabs(b) + 1e-300))); }

static double unlikeness(const Fitter *fitter, int a, int b) {
    return log_ratio(fitter->facets[a].area, fitter->facets[b].area) +
           lesser(log_ratio(fitter->curvature[a].most, fitter->curvature[b].most), 2) / 2;
}

static void offer_neighbours(Fitter *fitter, const Shape *shape, Ranked from, Ranking *heap) {
    const Facet *facet = &fitter->facets[from.index];
    double longest = 0;
    EACH (link, facet->links) longest = greater(longest, link->length);
    EACH (link, facet->links) {
        if (!(is_smooth(fitter->patches, link) || fabs(link->angle) <= fitter->max_span) ||
            fitter->owner[link->facet] >= 0)
            continue;
        if (marked(&fitter->inside, link->facet)) continue;
        double cost = shape->step + shape->short_edge * (1 - link->length / longest);
        if (shape->unlike > 0) {
            if (fitter->facets[link->facet].corners.count > MOST_CORNERS) continue;
            cost += shape->unlike * unlikeness(fitter, from.index, link->facet);
        }
        heap_push(fitter->scratch, heap, (Ranked){shape->flattest ? fabs(link->angle) : from.key + cost, link->facet});
    }
}

static Ints gather(Fitter *fitter, const Shape *shape, int seed, int most_facets, int *vertices) {
    Ints facets = {0};
    Ranking heap = {0};
    marks_clear(&fitter->inside);
    marks_clear(&fitter->seen_vertices);
    heap_push(fitter->scratch, &heap, (Ranked){0, seed});
    for (*vertices = 0; heap.count && *vertices < shape->vertices && facets.count < most_facets;) {
        const Ranked next = heap_pop(&heap);
        if (!mark(&fitter->inside, next.index)) continue;
        PUSH(fitter->scratch, facets, next.index);
        EACH (v, fitter->facets[next.index].corners) *vertices += mark(&fitter->seen_vertices, *v);
        offer_neighbours(fitter, shape, next, &heap);
    }
    return facets;
}

Ints gather_alike(Fitter *fitter, int seed, int most) {
    static const Shape alike = {INT_MAX, 0.3, 1, 2, false, false};
    int vertices = 0;
    return gather(fitter, &alike, seed, most, &vertices);
}

// The simplest kind that fits, grown. False if none leads to a piece that is worth keeping.
static bool sprout(Fitter *fitter, const Shape *shape, Ints seed, int vertices, double *nearest) {
    static const SurfaceKind kinds[] = {SURFACE_CYLINDER, SURFACE_CONE, SURFACE_SPHERE, SURFACE_TORUS};
    for (int k = 0; k < (shape->ruled_only ? 2 : 4); k++) {
        Piece piece = {.tolerance = fitter->tolerance, .facets = {seed.at, seed.count, seed.count}};
        if (vertices < parameter_count(kinds[k]) + 2) continue;
        const bool fits = fit_piece(fitter, kinds[k], &piece);
        *nearest = lesser(*nearest, piece.off);
        if (!fits) continue;
        grow_piece(fitter, &piece);
        weigh_piece(fitter, &piece);
        // A row of facets round a tube fits a sphere. It is kept for now, so that merging can find the torus.
        const bool row = kinds[k] == SURFACE_SPHERE && piece.band && piece.facets.count >= 4;
        if (piece.evidence != EVIDENCE_STRONG && !row) continue;
        claim_piece(fitter, &piece);
        return true;
    }
    return false;
}

static void seed_with(Fitter *fitter, int s, Marks *tried) {
    const Shape *shape = &SHAPES[s];
    marks_clear(tried);
    count_crowds(fitter);
    for (int f = 0; f < fitter->facet_count; f++) {
        const bool crowded = fitter->crowd[f] > CROWD && s > 0;
        float *missed_by = fitter->missed_by + (size_t)s * fitter->facet_count;
        if (fitter->owner[f] >= 0 || marked(tried, f) || (crowded && missed_by[f] > fitter->tolerance)) continue;
        if (out_of_time(fitter->run)) return;
        const ArenaMark start = arena_mark(fitter->scratch);
        int vertices = 0;
        double nearest = INFINITY;
        const Ints seed = gather(fitter, shape, f, INT_MAX, &vertices);
        // Seeds from the nearest facets would be much the same.
        const int alike = vertices < shape->vertices || crowded ? seed.count : seed.count / 4;
        if (seed.count < 3 || !sprout(fitter, shape, seed, vertices, &nearest))
            for (int i = 0; i < alike; i++)
                if (mark(tried, seed.at[i])) missed_by[seed.at[i]] = (float)nearest;
        arena_rewind(fitter->scratch, start);
    }
}

void count_crowds(Fitter *fitter) {
    const ArenaMark start = arena_mark(fitter->scratch);
    int *sets = sets_new(fitter->scratch, fitter->facet_count), *size = NEW(fitter->scratch, int, fitter->facet_count);
    for (int f = 0; f < fitter->facet_count; f++)
        for (int i = 0; i < fitter->facets[f].links.count && fitter->owner[f] < 0; i++) {
            const Link *link = &fitter->facets[f].links.at[i];
            const double ratio = fitter->facets[f].width / fitter->facets[link->facet].width;
            if (fitter->owner[link->facet] < 0 && is_smooth(fitter->patches, link) && ratio >= 1 && ratio < LIKE_WIDTH)
                sets_join(sets, f, link->facet);
        }
    for (int f = 0; f < fitter->facet_count; f++) size[sets_root(sets, f)]++;
    for (int f = 0; f < fitter->facet_count; f++) fitter->crowd[f] = size[sets_root(sets, f)];
    arena_rewind(fitter->scratch, start);
}

void seed_pieces(Fitter *fitter) {
    if (!fitter->missed_by) fitter->missed_by = NEW(fitter->arena, float, (size_t)SHAPE_COUNT * fitter->facet_count);
    const ArenaMark start = arena_mark(fitter->scratch);
    Marks tried = marks_new(fitter->scratch, fitter->facet_count);
    for (int s = 0; s < SHAPE_COUNT; s++) seed_with(fitter, s, &tried);
    seed_with(fitter, 0, &tried);
    arena_rewind(fitter->scratch, start);
}
