// Tells a mesh whose vertices have moved from an exact one with free-form faces. In both, much is left over when the
// exact faces are found. But only in the first do seeds there grow into primitives that end clearly.
#include "recognise/fit/labelling.h"

enum { SEEDS = 24 }; // among the facets that are left over
// Moved faces count only if they are the first share of what the exact ones cover. Below the second, none is looked
// for.
static const double LEFT_SHARE = 0.4, LEAST_SHARE = 0.15;
// Vertices are on their surface if they miss it by less than this share of the sag, and were only rounded if by less
// than the second.
static const double ON_SURFACE = 0.03, ROUNDED = 0.15;
// A face ends clearly if the facets beyond miss it by this many times what its own do, but for this share of them.
static const double CONTRAST = 6, UNCLEAR = 0.15;
// Triangles that differ by less than this share are copies.
static const double SAME_SIZE = 1e-5;
// A smaller piece of any smooth surface fits a primitive.
static const double LEAST_TURN = 35 * DEGREE;

// The more of the seeds have found moved faces, the more such faces no seed has fallen on: so many times as many.
static const struct { double above_share, times; } UNSEEN[] = {{0.6, 1.5}, {0.75, 3}};
// With so many times as many facets left over as covered, the number of faces does not matter.
enum { MOSTLY_LEFT = 10 };

// What the exact labelling has found.
typedef struct {
    Ints sure;    // the labels of the curved faces that are beyond doubt
    int covered;  // their facets
    Ints left;    // the other facets that may belong to curved faces
    int polygons; // among those
} Census;

// A face that is nearly exact is sure only if it is whole: not one fragment among others.
static bool is_sure(Labelling *l, int label, bool even) {
    const Label *own = &l->labels.at[label];
    if (!is_curved(own->is.surface.kind)) return false;
    if (own->is.proved) return own->count >= FEW_FACETS || l->evidence[own->first].polygon;
    const double fine =
        even ? 0 : greater(ON_SURFACE * facet_sag(l, &own->is.surface, own->first), l->errors.noise / 4);
    if (own->count < FEW_FACETS) return false;
    const double level = level_of(l, label);
    if (level >= fine) return level < 2 * l->errors.floor;
    const ArenaMark start = arena_mark(l->scratch);
    const Ranking beside = neighbours_of(l, facets_of(l, label), true);
    bool whole = true;
    EACH (next, beside) whole &= !is_free(l, next->index) && kind_of(l, next->index) != own->is.surface.kind;
    arena_rewind(l->scratch, start);
    return whole || level < 2 * l->errors.floor;
}

static Census take_census(Labelling *l, bool even) {
    Census census = {0};
    for (int label = 0; label < l->labels.count; label++) {
        const Label *own = &l->labels.at[label];
        if (!own->count) continue;
        const bool sure = is_sure(l, label, even);
        if (sure) PUSH(l->arena, census.sure, label);
        census.covered += sure * own->count;
        for (int f = own->first; f >= 0 && !sure; f = l->next[f]) {
            const Evidence *w = &l->evidence[f];
            if (own->is.surface.kind == SURFACE_PLANE && !(w->sag > 0 && w->contrast < WIDER)) continue;
            PUSH(l->arena, census.left, f);
            census.polygons += w->polygon;
        }
    }
    return census;
}

// Noise differs from one vertex to the next as much as over the whole face. What a spline leaves changes slowly.
static bool is_rough(const Labelling *l, const Label *own, double least_level) {
    double sum = 0, squares = 0, steps = 0;
    for (int f = own->first; f >= 0; f = l->next[f]) {
        const int h = longest_edge(l->mesh, l->facets[f].triangles.at[0]);
        const double from = surface_foot(&own->is.surface, corner_point(l->mesh, previous_edge(h))).distance;
        sum += from / own->count;
        squares += from * from / own->count;
        steps += squared(surface_foot(&own->is.surface, corner_point(l->mesh, h)).distance - from) / own->count;
    }
    return steps > greater((squares - sum * sum) / 2, squared(2 * least_level));
}

// With its probes set in, even an exact face seems to miss.
static bool fits_exactly(Labelling *l, int label, double least_level) {
    const ArenaMark start = arena_mark(l->scratch);
    Proposal *is = &l->labels.at[label].is;
    const Proposal before = *is;
    const double inset = l->errors.inset;
    l->errors.inset = 0;
    refit_proposal(l, facets_of(l, label), is, 4 * SEEDS);
    const bool exact = level_of(l, label) <= least_level;
    l->errors.inset = inset;
    *is = before;
    arena_rewind(l->scratch, start);
    return exact;
}

// The triangles of a thread or a twist repeat to the last digit, as none do whose vertices have moved.
static bool repeats_triangles(const Labelling *l, const Label *own, double least_level) {
    const ArenaMark start = arena_mark(l->scratch);
    LIST(double) sizes = {0};
    for (int f = own->first; f >= 0; f = l->next[f])
        if (l->facets[f].triangles.count == 1) PUSH(l->scratch, sizes, sqrt(l->facets[f].area));
    sort_doubles(sizes.at, sizes.count);
    int repeats = 0;
    for (int i = 2, counted = 0; i < sizes.count; i++) {
        if (!(sizes.at[i] - sizes.at[i - 2] < lesser(least_level, SAME_SIZE * sizes.at[i]))) continue;
        repeats += i + 1 - max_int(counted, i - 2);
        counted = i + 1;
    }
    arena_rewind(l->scratch, start);
    return repeats == own->count;
}

static bool is_moved_face(Labelling *l, int label, double least_level, bool lettered) {
    const Label *own = &l->labels.at[label];
    if (!is_curved(own->is.surface.kind) || own->count < FEW_FACETS) return false;
    const double sag = facet_sag(l, &own->is.surface, own->first);
    if (repeats_triangles(l, own, least_level) || fits_exactly(l, label, least_level)) return false;
    const double level = level_of(l, label);
    double border = 0, unclear = 0, turn = 0;
    for (int f = own->first; f >= 0; f = l->next[f]) {
        turn = greater(turn, angle_between(l->facets[f].normal, l->facets[own->first].normal));
        EACH (link, l->facets[f].links) {
            if (l->owner[link->facet] == label) continue;
            border++;
            unclear += is_gentle(l, f, link) && facet_miss(l, &own->is.surface, link->facet) < CONTRAST * level;
        }
    }
    // A piece of any blend is a torus.
    if (own->is.surface.kind == SURFACE_TORUS && unclear > 2 * UNCLEAR * border) return false;
    if (own->count > 2 * border && turn > LEAST_TURN && !lettered && is_rough(l, own, least_level)) return true;
    return level < (lettered ? ROUNDED * sag : greater(sag, l->errors.sag)) && unclear <= UNCLEAR * border &&
           turn > LEAST_TURN;
}

// An exporter puts no vertices inside a plane. Without any, a facet has fewer triangles than vertices, or few more.
static bool has_inner_vertices(const Labelling *l) {
    for (const Facet *facet = l->facets; facet < l->facets + l->facet_count; facet++)
        if (facet->triangles.count > UNLIKE * facet->vertices.count + FEW_FACETS) return true;
    return false;
}

// What the seeds have grown into.
typedef struct {
    Marks moved, rough; // labels
    int faces;          // that are moved
    double share;       // of the seeds that lie on those
    double tiled;       // and of those that lie on other tori
    bool alone;         // one of them has only sharp edges
} Grown;

// Lettering has arcs that are nearly circles too. It has polygons, which of all reworking only rounding leaves.
static Grown seed_leftovers(const Labelling *exact, const Census *census, Labelling *loose) {
    const int left = census->left.count, seeds = min_int(left, SEEDS);
    const bool lettered = 3 * census->polygons > left;
    seed_wide_planes(loose);
    for (int i = 0; i < seeds; i++) seed_at(loose, census->left.at[spread_pick(i, seeds, left)]);
    Marks judged = marks_new(loose->arena, loose->labels.count);
    Grown grown = {.moved = marks_new(loose->arena, loose->labels.count),
                   .rough = marks_new(loose->arena, loose->labels.count)};
    for (int i = 0; i < seeds; i++) {
        const int label = loose->owner[census->left.at[spread_pick(i, seeds, left)]];
        if (mark(&judged, label) && is_moved_face(loose, label, 2 * exact->errors.floor, lettered)) {
            grown.faces += mark(&grown.moved, label);
            grown.alone |= !neighbours_of(loose, facets_of(loose, label), true).count;
            if (!lettered && is_rough(loose, &loose->labels.at[label], exact->errors.noise / 2))
                mark(&grown.rough, label);
        }
        grown.share += (double)marked(&grown.moved, label) / seeds;
        grown.tiled += (double)(!marked(&grown.moved, label) && kind_of(loose, label) == SURFACE_TORUS) / seeds;
    }
    return grown;
}

// A simplifier leaves patches of a face untouched. They are exact, but no sign that the mesh is.
bool is_reworked(Labelling *exact, Labelling *loose) {
    const bool even = has_even_triangles(exact->mesh);
    const Census census = take_census(exact, even);
    const int left = census.left.count;
    if (left < FEW_FACETS || left < LEAST_SHARE * census.covered) return false;
    guess_errors(loose, even ? MESH_REMESHED : MESH_SIMPLIFIED);
    if (even && left > census.covered && has_inner_vertices(exact)) return true;
    const Grown grown = seed_leftovers(exact, &census, loose);
    int faces = 0, covered = 0;
    EACH (label, census.sure) {
        const Label *own = &exact->labels.at[*label];
        if (marked(&grown.rough, loose->owner[own->first])) continue;
        faces++;
        covered += own->count;
    }
    const bool one_seed = grown.share * SEEDS < 1.5; // at most
    if (one_seed || grown.share * left <= LEFT_SHARE * covered) return false;
    // An exporter moves the border of a blend too.
    if (!grown.alone && (grown.share < UNCLEAR || (grown.faces == 1 && grown.tiled > grown.share))) return false;
    double unseen = 1;
    for (size_t i = 0; i < sizeof UNSEEN / sizeof *UNSEEN; i++)
        if (grown.share > UNSEEN[i].above_share) unseen = UNSEEN[i].times;
    return grown.faces * unseen >= faces || (left > MOSTLY_LEFT * covered && grown.share > UNCLEAR);
}
