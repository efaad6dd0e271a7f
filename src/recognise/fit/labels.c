// From labels, which are made of facets, to regions, which are made of triangles.
#include "recognise/fit/labelling.h"

enum { POLISHED_FACETS = 1500 };     // of a label, for its last fit
enum { MOST_SHARED_TRIANGLES = 32 }; // of a facet that is shared between two faces
// However many facets a curved face of a reworked mesh has, it keeps this share of their error.
static const double LEAST_ERROR = 0.4;

// The vertices of a small blend do not decide its surface: its neighbours did.
static void polish(Labelling *l, const Proposal *is, Ints facets, Region *region) {
    const bool flat = is->surface.kind == SURFACE_PLANE;
    Sample sample = {0};
    marks_clear(&l->seen_vertices);
    for (int i = 0, taken = min_int(facets.count, POLISHED_FACETS); i < taken; i++) {
        const Facet *facet = &l->facets[facets.at[spread_pick(i, taken, facets.count)]];
        const Ints vertices = flat ? facet->vertices : facet->corners;
        EACH (v, vertices) {
            const Vec3 point = l->mesh->points.at[*v];
            const bool cut = !flat && is->proved && surface_distance(&is->surface, point) > l->errors.noise;
            if (mark(&l->seen_vertices, *v) && !cut) PUSH(l->scratch, sample.points, point);
        }
    }
    region->noise = l->errors.floor;
    if (!sample.points.count) return;
    if (flat ? sample.points.count > 3 : min_int(facets.count, sample.points.count) > 2 * FEW_FACETS)
        refine_robustly(l->scratch, &region->surface, &sample, l->errors.floor);
    region->noise = noise_of(l->scratch, &region->surface, &sample, l->errors.floor);
}

// How well a surface of a reworked mesh is known: the more facets the better, though they err alike.
// A plane has stayed exact unless simplifying has bent its rim.
static double uncertainty(Labelling *l, const Surface *surface, Ints facets) {
    double squares = 0;
    EACH (f, facets) {
        const Evidence *w = &l->evidence[*f];
        for (int k = 0; k < w->count; k++)
            squares += squared(lesser(surface_distance(surface, probe_point(l, *f, k)), w->reach)) / w->count;
    }
    const bool sure = surface->kind == SURFACE_PLANE && (l->errors.inset == 0 || !neighbours_of(l, facets, true).count);
    const double error = 2 * greater(sqrt(squares / facets.count), sure ? l->errors.floor / 2 : l->errors.noise);
    return surface->kind == SURFACE_PLANE ? error
                                          : error * clamp(sqrt(3.0 * FEW_FACETS / facets.count), LEAST_ERROR, 1);
}

static Region region_of(Labelling *l, int label) {
    const ArenaMark start = arena_mark(l->scratch);
    const Proposal *is = &l->labels.at[label].is;
    Region region = {.surface = is->surface, .reversed = is->sense < 0};
    if (is->surface.kind == SURFACE_PLANE && region.reversed)
        region = (Region){.surface = plane_turned_over(&is->surface)};
    if (is_exact(l))
        polish(l, is, facets_of(l, label), &region);
    else
        region.noise = uncertainty(l, &region.surface, facets_of(l, label));
    region.tolerance = region.noise;
    arena_rewind(l->scratch, start);
    return region;
}

// The curved neighbour that a triangle of the facet lies on, or -1.
static int region_under(const Labelling *l, const Regions *regions, const Facet *facet, int t) {
    EACH (link, facet->links) {
        const int r = regions->of_triangle[l->mesh->twin[link->edge] / 3];
        const Region *region = &regions->list.at[r];
        if (region->surface.kind != SURFACE_PLANE && link_bend(link) < max_span(l) &&
            deviation_of(l->mesh, (Ints){&t, 1, 1}, &region->surface) < ROUNDING * region->noise)
            return r;
    }
    return -1;
}

// Where a face that bends one way meets one that bends the other, their last chords can lie in one plane.
static void split_inflection(const Labelling *l, int f, Regions *regions) {
    const Facet *facet = &l->facets[f];
    const SurfaceKind kind = kind_of(l, l->owner[f]);
    const int count = facet->triangles.count;
    if (count < 2 || count > MOST_SHARED_TRIANGLES || l->as_facets[f]) return;
    if (is_curved(kind) ? l->cost[f] < l->evidence[f].free_cost / 2
                        : kind == SURFACE_PLANE && label_at(l, f)->count > 1)
        return;
    int under[MOST_SHARED_TRIANGLES];
    bool shared = false;
    for (int i = 0; i < count; i++) {
        under[i] = region_under(l, regions, facet, facet->triangles.at[i]);
        if (under[i] < 0) return;
        shared |= under[i] != under[0];
    }
    for (int i = 0; i < count && shared; i++) regions->of_triangle[facet->triangles.at[i]] = under[i];
}

static void add_stand_ins(const Labelling *l, Run *run, Regions *regions) {
    for (int f = 0; f < l->facet_count; f++) {
        const Facet *facet = &l->facets[f];
        if (regions->of_triangle[facet->triangles.at[0]] != FREE_REGION) continue;
        EACH (t, facet->triangles) regions->of_triangle[*t] = regions->list.count;
        PUSH(run->arena, regions->list,
             flat_region(facet->centre, facet->normal, l->scale.tolerance,
                         l->as_facets[f] ? "a hint asks for facets" : REASON_UNRECOGNISED));
    }
}

// A wild triangle says nothing about the others.
static double deepest_sag(const Labelling *l) {
    double deepest = 0;
    for (int f = 0; f < l->facet_count; f++) {
        const Proposal *is = &label_at(l, f)->is;
        if (is_curved(is->surface.kind))
            deepest =
                greater(deepest, lesser(DEEPEST * facet_sag(l, &is->surface, f), greater(4 * l->errors.sag, is->sag)));
    }
    return deepest;
}

void make_regions(Labelling *l, Run *run, Regions *regions) {
    *regions = (Regions){.of_triangle = NEW(run->arena, int, triangle_count(l->mesh)),
                         .sag = is_exact(l) ? deepest_sag(l) : l->errors.sag};
    PUSH(run->arena, regions->list, free_region());
    const Standing *standings = find_tiles(l);
    for (int label = 0; label < l->labels.count; label++) {
        if (!l->labels.at[label].count || is_free(l, label)) continue;
        for (int f = l->labels.at[label].first; f >= 0; f = l->next[f])
            EACH (t, l->facets[f].triangles) regions->of_triangle[*t] = regions->list.count;
        Region region = region_of(l, label);
        region.standing = standings[label];
        PUSH(run->arena, regions->list, region);
    }
    if (!is_exact(l)) return;
    for (int f = 0; f < l->facet_count; f++) split_inflection(l, f, regions);
    add_stand_ins(l, run, regions);
    tidy_regions(run, l->mesh, regions);
    widen_tolerances(l->mesh, regions);
}
