// Tells a mesh whose vertices have moved from an exact one with free-form faces. In both, much is left over when the
// exact faces are found. But only in the first do seeds there grow into primitives that end clearly.
#include "recognise/fit/labelling.h"

enum { SEEDS = 24 };
// What is left over counts only if it is this share of what the exact faces cover.
static const double LEFT_SHARE = 0.4;
// Vertices are on their surface if they miss it by less than this share of the sag, and were only rounded if by less
// than the second.
static const double ON_SURFACE = 0.03, ROUNDED = 0.15;
// A face ends clearly if the facets beyond miss it by this many times what its own do, but for this share of them.
static const double CONTRAST = 6, UNCLEAR = 0.15;
// A smaller piece of any smooth surface fits a primitive.
static const double LEAST_TURN = 35 * DEGREE;

// What the exact labelling has found.
typedef struct {
    int faces, covered; // the curved faces that are sure, and their facets
    Ints left;          // the other facets that may belong to curved faces
    int polygons;       // among those
} Census;

static bool is_sure(Labelling *l, int label, bool even) {
    const Label *own = &l->labels.at[label];
    if (!is_curved(own->is.surface.kind)) return false;
    if (own->is.proved) return own->count >= FEW_FACETS || l->witnesses[own->first].polygon;
    const double fine =
        even ? 0 : greater(ON_SURFACE * facet_sag(l, &own->is.surface, own->first), l->errors.noise / 4);
    return own->count >= FEW_FACETS && level_of(l, label) < greater(2 * l->errors.floor, fine);
}

static Census take_census(Labelling *l, bool even) {
    Census census = {0};
    for (int label = 0; label < l->labels.count; label++) {
        const Label *own = &l->labels.at[label];
        if (!own->count) continue;
        const bool sure = is_sure(l, label, even);
        census.faces += sure;
        census.covered += sure * own->count;
        for (int f = own->first; f >= 0 && !sure; f = l->next[f]) {
            const Witness *w = &l->witnesses[f];
            if (own->is.surface.kind == SURFACE_PLANE && !(w->sag > 0 && w->contrast < WIDER)) continue;
            PUSH(l->arena, census.left, f);
            census.polygons += w->polygon;
        }
    }
    return census;
}

static bool is_moved_face(Labelling *l, int label, double least_level, double share_of_sag) {
    const Label *own = &l->labels.at[label];
    if (!is_curved(own->is.surface.kind) || own->count < FEW_FACETS) return false;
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
    return level > least_level && level < share_of_sag * facet_sag(l, &own->is.surface, own->first) &&
           unclear <= UNCLEAR * border && turn > LEAST_TURN;
}

// An exporter puts no vertices inside a plane. Without any, a facet has fewer triangles than vertices, or few more.
static bool has_inner_vertices(const Labelling *l) {
    for (const Facet *facet = l->facets; facet < l->facets + l->facet_count; facet++)
        if (facet->triangles.count > UNLIKE * facet->vertices.count + FEW_FACETS) return true;
    return false;
}

// Lettering has arcs that are nearly circles too. It has polygons, which of all reworking only rounding leaves.
bool is_reworked(Labelling *exact, Labelling *loose) {
    const bool even = has_even_triangles(exact->mesh);
    const Census census = take_census(exact, even);
    const int left = census.left.count, seeds = min_int(left, SEEDS);
    if (left < FEW_FACETS || left < LEFT_SHARE * census.covered) return false;
    guess_errors(loose, even ? MESH_REMESHED : MESH_SIMPLIFIED);
    if (even && left > census.covered && has_inner_vertices(exact)) return true;
    sow_wide_planes(loose);
    for (int i = 0; i < seeds; i++) sow_at(loose, census.left.at[spread_pick(i, seeds, left)]);
    Marks judged = marks_new(loose->arena, loose->labels.count), moved = marks_new(loose->arena, loose->labels.count);
    int hits = 0, faces = 0;
    for (int i = 0; i < seeds; i++) {
        const int label = loose->owner[census.left.at[spread_pick(i, seeds, left)]];
        if (mark(&judged, label) &&
            is_moved_face(loose, label, 2 * exact->errors.floor, 3 * census.polygons > left ? ROUNDED : 1))
            faces += mark(&moved, label);
        hits += marked(&moved, label);
    }
    const double share = (double)hits / seeds;
    if (hits < 2 || share * left <= LEFT_SHARE * census.covered) return false;
    return faces * (share > 0.75 ? 3 : 1) >= census.faces || (left > 10 * census.covered && share > UNCLEAR);
}
