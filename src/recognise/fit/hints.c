// Where only the user knows what a face is. A hint comes after recognition, so it changes nothing elsewhere.
#include "recognise/fit/labelling.h"

// With a hint even a triangular hole is a cylinder.
static const double HINTED_SPAN = 125 * DEGREE;
// The facets of a coarse face bend by the same angle, to within this share.
static const double SAME_BEND = 0.1;
enum { MOST_SEED_FACETS = 64 };

typedef enum { ACROSS_SMOOTH, ACROSS_SAME_BEND, ACROSS_PARALLEL } Way;

typedef struct {
    Proposal is;
    Ints facets;
} Candidate;

static bool is_open(const Labelling *l, int f, int first) {
    return l->owner[f] == l->owner[first] || !is_curved(kind_of(l, l->owner[f]));
}

// The sides of a square hole bend like its rims, so they are told by their parallel borders instead.
static bool leads_on(const Labelling *l, Way way, int first, const Link *model, const Link *link) {
    switch (way) {
    case ACROSS_SMOOTH: return is_smooth(l->patches, link);
    case ACROSS_SAME_BEND:
        return fabsf(link->angle - model->angle) <= SAME_BEND * link_bend(model) &&
               l->facets[link->facet].corners.count <= 2 * l->facets[first].corners.count;
    case ACROSS_PARALLEL: break;
    }
    return link->angle * model->angle > 0 &&
           norm(cross(unit(edge_vector(l->mesh, link->edge)), unit(edge_vector(l->mesh, model->edge)))) < DEGREE;
}

static Ints gather(Labelling *l, Way way, int first, const Link *model) {
    Ints facets = {0};
    PUSH(l->scratch, facets, first);
    mark_facets(l, facets);
    for (int i = 0; i < facets.count && facets.count < MOST_SEED_FACETS; i++)
        EACH (link, l->facets[facets.at[i]].links)
            if (leads_on(l, way, first, model, link) && is_open(l, link->facet, first) && mark(&l->asked, link->facet))
                PUSH(l->scratch, facets, link->facet);
    return facets;
}

// A facet belongs if it costs no more than two planes would.
static Ints grow(Labelling *l, const Proposal *proposal, int first) {
    Ints facets = {0};
    if (facet_cost(l, proposal, first) < surface_price(l, 4)) PUSH(l->scratch, facets, first);
    mark_facets(l, facets);
    for (int i = 0; i < facets.count; i++)
        EACH (link, l->facets[facets.at[i]].links)
            if (is_open(l, link->facet, first) && mark(&l->asked, link->facet) &&
                facet_cost(l, proposal, link->facet) < surface_price(l, 4))
                PUSH(l->scratch, facets, link->facet);
    return facets;
}

static void consider(Labelling *l, SurfaceKind kind, int first, Ints seed, Candidate *best) {
    for (; seed.count >= 2 && seed.count > best->facets.count / 2; seed.count = seed.count * 2 / 3) {
        Proposal proposal;
        if (!propose_kind(l, seed, kind, &proposal)) continue;
        proposal.span = HINTED_SPAN;
        proposal.sag = facet_sag(l, &proposal.surface, first);
        const Ints facets = grow(l, &proposal, first);
        if (facets.count > max_int(best->facets.count, 1)) *best = (Candidate){proposal, facets};
        return;
    }
}

static void force_surface(Labelling *l, int f, SurfaceKind kind) {
    if (kind_of(l, l->owner[f]) == kind) return;
    Candidate best = {0};
    if (is_curved(kind_of(l, l->owner[f]))) consider(l, kind, f, facets_of(l, l->owner[f]), &best);
    consider(l, kind, f, gather(l, ACROSS_SMOOTH, f, NULL), &best);
    EACH (link, l->facets[f].links) {
        consider(l, kind, f, gather(l, ACROSS_PARALLEL, f, link), &best);
        consider(l, kind, f, gather(l, ACROSS_SAME_BEND, f, link), &best);
    }
    const int label = add_label(l, best.is);
    EACH (member, best.facets) relabel(l, *member, label);
}

// It holds for the whole of a curved face, and otherwise for the one facet.
static void force_flat(Labelling *l, int f, FaceType type) {
    if (type == TYPE_PLANE && kind_of(l, l->owner[f]) == SURFACE_PLANE) return;
    const Ints facets = is_curved(kind_of(l, l->owner[f])) ? facets_of(l, l->owner[f]) : (Ints){&f, 1, 1};
    EACH (member, facets) {
        const Facet *facet = &l->facets[*member];
        const Proposal plane = {surface_plane(facet->centre, facet->normal), .sense = 1};
        relabel(l, *member, add_label(l, type == TYPE_PLANE ? plane : free_form(l)));
        l->as_facets[*member] = type == TYPE_FACET;
    }
}

// The cells of a scan are no faces of their own, so a hint holds for all that have this one's label.
static void force_on_scan(Labelling *l, int f, FaceType type) {
    if (is_free(l, l->owner[f]) || surface_type(kind_of(l, l->owner[f])) == type) return;
    const Ints cells = facets_of(l, l->owner[f]);
    Proposal is = free_form(l);
    for (SurfaceKind kind = 0; kind <= SURFACE_TORUS; kind++)
        if (surface_type(kind) == type && !propose_kind(l, cells, kind, &is)) return;
    const int label = add_label(l, is);
    EACH (cell, cells) relabel(l, *cell, label);
}

static void force_on_facet(Labelling *l, int f, FaceType type) {
    for (SurfaceKind kind = SURFACE_SPHERE; kind <= SURFACE_TORUS; kind++)
        if (surface_type(kind) == type) {
            force_surface(l, f, kind);
            return;
        }
    force_flat(l, f, type);
}

void follow_hints(Labelling *l, PlacedHints hints) {
    EACH (hint, hints) {
        const ArenaMark start = arena_mark(l->scratch);
        const int f = l->patches->facets.of_triangle[hint->triangle];
        (is_scanned(l) ? force_on_scan : force_on_facet)(l, f, hint->type);
        end_trial(l, INFINITY);
        arena_rewind(l->scratch, start);
    }
}
