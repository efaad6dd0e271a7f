// Some tiles of a free-form face are too good to melt. They are marked, so that a free-form face may still take their
// place where one is found around them.
#include "mesh/pleats.h"
#include "recognise/fit/labelling.h"

// A border fades if the facets beyond miss the surface by less than this many times its own do.
static const double CONTRAST = 40;
// Between two faces of a design, the curvature jumps by at least this share.
static const double LEAST_JUMP = 0.3;
// Faces are tangent below the first angle. Designers seldom leave a kink between that and the second.
static const double TANGENT = 0.1 * DEGREE, KINK = 8 * DEGREE;
// Shares of a label's gentle border: so much tangency vouches for it, and so much of kinks or of free-form neighbours
// speaks against it.
static const double TANGENT_SHARE = 0.25, KINKED_SHARE = 0.3, FREE_SHARE = 0.6;
// Doubt spreads over so many tiles in a row.
enum { DOUBT_ROUNDS = 3 };
// A surface that is proved by so many facets is no chance, nor is one that has this many times more.
enum { MANY_FACETS = 40, UNPROVED = 4 };
// No spline follows a circle until the arc is this many times as high as its misses.
static const double SURE_ARC = 3e4;
// A piece of any blend that turns by less than this is a torus.
static const double SHORT_TURN = 20 * DEGREE;
// A plane was meant if it is parallel to one of so many of the largest, which is this many times as large.
enum { LARGE_PLANES = 64, MOST_CORNERS = 6 };
static const double LARGER = 3;

// Shares of a label's gentle border.
typedef struct {
    double tangent, kinked, free;
    int links;
} Surround;

static Surround surround_of(const Labelling *l, const bool *free, int label) {
    const Label *own = &l->labels.at[label];
    Surround sum = {0};
    double length = 0;
    for (int f = own->first; f >= 0; f = l->next[f])
        EACH (link, l->facets[f].links) {
            const int other = l->owner[link->facet];
            if (other == label || !is_gentle(l, f, link)) continue;
            const Vec3 point = link_end(l, link, 0);
            const double angle = free[other] ? NAN
                                             : angle_between(outward_normal(&own->is, point),
                                                             outward_normal(&l->labels.at[other].is, point));
            sum.tangent += (angle <= TANGENT) * link->length;
            sum.kinked += (angle > TANGENT && angle < KINK) * link->length;
            sum.free += free[other] * link->length;
            sum.links++;
            length += link->length;
        }
    return sum.links ? (Surround){sum.tangent / length, sum.kinked / length, sum.free / length, sum.links} : sum;
}

static bool is_parallel_to_larger(const Labelling *l, const Facet *facet, Ranking planes) {
    for (int i = 0; i < min_int(planes.count, LARGE_PLANES); i++) {
        const Facet *large = &l->facets[planes.at[i].index];
        if (large->area > LARGER * facet->area &&
            norm(cross(large->normal, facet->normal)) < ROUNDING * l->errors.floor / facet->width)
            return true;
    }
    return false;
}

static Standing standing_of_plane(const Labelling *l, const Label *own, Surround surround, Ranking planes) {
    const Facet *facet = &l->facets[own->first];
    if (surround.tangent > TANGENT_SHARE || surround.links <= own->count || is_parallel_to_larger(l, facet, planes))
        return STANDING_SURE;
    bool chord = own->count <= 2;
    for (int f = own->first; f >= 0; f = l->next[f])
        chord &= l->facets[f].corners.count <= MOST_CORNERS && l->facets[f].links.count <= 2 * MOST_CORNERS;
    const bool narrow = chord && l->evidence[own->first].contrast < WIDER + 1;
    if (surround.kinked > KINKED_SHARE && (narrow || surround.links > 2)) return STANDING_KINKED;
    return narrow || (chord && surround.links > 2 && surround.free > FREE_SHARE) ? STANDING_DOUBTFUL : STANDING_SURE;
}

// How far the corner beyond a link misses the surface, over how far that drops from its tangent there. It is the share
// by which the curvature jumps. NAN if the triangle is too askew to tell.
static double jump_across(const Labelling *l, const Surface *surface, const Link *link) {
    const Vec3 start = link_end(l, link, 0), along = edge_vector(l->mesh, link->edge);
    const Vec3 corner = corner_point(l->mesh, previous_edge(l->mesh->twin[link->edge]));
    const double share = dot(sub(corner, start), along) / dot(along, along);
    const Vec3 foot = surface_project(surface, add_scaled(start, along, share));
    const Vec3 straight_on = add(foot, reject(sub(corner, foot), surface_foot(surface, foot).normal));
    return fabs(share - 0.5) < 1
               ? surface_distance(surface, corner) / (surface_distance(surface, straight_on) + l->errors.floor)
               : NAN;
}

// Whether it goes on into a neighbour: the facets there nearly lie on it, or have its curvature. An exact one can go on
// only into a free-form area, and an exact cylinder not at all.
static bool goes_on(Labelling *l, const bool *free, int label, double level, bool exact) {
    const Surface *surface = &l->labels.at[label].is.surface;
    const Ints facets = facets_of(l, label);
    const Ranking beside = neighbours_of(l, facets, true);
    EACH (next, beside) {
        if (exact && (surface->kind == SURFACE_CYLINDER || !free[next->index])) continue;
        LIST(double) misses = {0}, jumps = {0};
        EACH (f, facets)
            EACH (link, l->facets[*f].links) {
                if (l->owner[link->facet] != next->index || !is_gentle(l, *f, link)) continue;
                PUSH(l->scratch, misses, facet_miss(l, surface, link->facet));
                const double jump = jump_across(l, surface, link);
                if (isfinite(jump)) PUSH(l->scratch, jumps, jump);
            }
        if ((!exact && quantile(misses.at, misses.count, 0.5) < CONTRAST * greater(level, l->errors.floor / 2)) ||
            (jumps.count && quantile(jumps.at, jumps.count, 0.5) < LEAST_JUMP))
            return true;
    }
    return false;
}

static bool is_short_torus(const Labelling *l, const Label *own) {
    const Frame *axis = &own->is.surface.frame;
    const Vec3 first = reject(sub(l->facets[own->first].centre, axis->origin), axis->z);
    for (int f = own->first; f >= 0 && own->is.surface.kind == SURFACE_TORUS; f = l->next[f])
        if (angle_between(first, reject(sub(l->facets[f].centre, axis->origin), axis->z)) > SHORT_TURN / 2)
            return false;
    return own->is.surface.kind == SURFACE_TORUS;
}

static Standing standing_of_curved(Labelling *l, const bool *free, int label, Surround surround) {
    const Label *own = &l->labels.at[label];
    if (own->is.drawn) return surround.free > FREE_SHARE ? STANDING_DOUBTFUL : STANDING_SURE;
    const bool weak = surround.tangent <= TANGENT_SHARE && own->count < (own->is.proved ? 1 : UNPROVED) * MANY_FACETS;
    if (weak && surround.kinked > KINKED_SHARE) return STANDING_KINKED;
    if (!surround.links) return STANDING_SURE;
    const double level = level_of(l, label);
    if (level < l->errors.floor && arc_over_level(l, label, level) > SURE_ARC) return STANDING_SURE;
    const bool exact = own->is.proved && level < l->errors.floor;
    const bool doubtful = (weak && surround.free > FREE_SHARE) || goes_on(l, free, label, level, exact) ||
                          ((!exact || surround.free > 0) && is_short_torus(l, own));
    return doubtful ? STANDING_DOUBTFUL : STANDING_SURE;
}

Standing *find_tiles(Labelling *l) {
    Standing *standings = NEW(l->arena, Standing, l->labels.count);
    const ArenaMark start = arena_mark(l->scratch);
    Ranking planes = {0};
    for (int f = 0; f < l->facet_count; f++)
        if (kind_of(l, l->owner[f]) == SURFACE_PLANE) PUSH(l->scratch, planes, (Ranked){-l->facets[f].area, f});
    sort_ranked(planes.at, planes.count);
    bool *free = NEW(l->scratch, bool, l->labels.count), *beside = NEW(l->scratch, bool, l->labels.count);
    for (int label = 0; label < l->labels.count; label++) free[label] = is_free(l, label);
    // A curved tile of a free-form area is as good as free-form to the one beyond it.
    for (int round = 0, news = is_exact(l); round < DOUBT_ROUNDS && news; round++) {
        for (int label = 0; label < l->labels.count; label++) {
            const Label *own = &l->labels.at[label];
            if (!own->count || free[label] || (round && own->is.surface.kind == SURFACE_PLANE)) continue;
            const Surround surround = surround_of(l, free, label);
            beside[label] = surround.free > 0;
            if (standings[label] != STANDING_SURE || (round && !beside[label])) continue;
            if (own->is.drawn && own->is.surface.kind == SURFACE_PLANE) continue;
            standings[label] = own->is.surface.kind == SURFACE_PLANE ? standing_of_plane(l, own, surround, planes)
                                                                     : standing_of_curved(l, free, label, surround);
        }
        news = 0;
        for (int label = 0; label < l->labels.count; label++)
            if (!free[label] && beside[label] && standings[label] != STANDING_SURE && is_curved(kind_of(l, label)))
                news = free[label] = true;
    }
    arena_rewind(l->scratch, start);
    return standings;
}

void melt_pleats(Labelling *l) {
    const int free = add_label(l, free_form(l));
    for (int f = 0; f < l->facet_count; f++) {
        if (l->facets[f].triangles.count > 1 || label_at(l, f)->count > 1) continue;
        EACH (link, l->facets[f].links)
            if (is_pleat(l->mesh, link->edge)) relabel(l, f, free);
    }
    end_trial(l, INFINITY);
}
