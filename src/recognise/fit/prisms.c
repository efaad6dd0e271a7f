// OpenSCAD and its like draw a circle as a regular polygon, and cut that. What is left of one may be a few lands that
// lie apart, or a hole of five sides. Two of its creases give the whole polygon away.
#include "recognise/fit/labelling.h"

// So many creases do not lie on one polygon by chance.
enum { LEAST_CREASES = 4 };
// Among this many creases that bend like it, each is paired with the nearest few.
enum { CANDIDATES = 512, PARTNERS = 12 };
// OpenSCAD's defaults: $fs in millimetres, 360 degrees over $fa, and its least number of sides.
static const double DEFAULT_SIDE = 2;
enum { MOST_SIDES = 30, FEWEST_SIDES = 5 };
// A diameter that was typed is a multiple of this many millimetres. That of a hexagon across its corners is not.
static const double TYPED_STEP = 0.05;

typedef struct {
    int facets[2];
    Vec3 point, along, inward; // towards the axis
    double step;               // of its polygon: negative in a hole
} Crease;

typedef LIST(Crease) Creases;

// The sides of a prism may have been taken for planes, or for a cylinder that misses their cut corners.
static bool is_open(const Labelling *l, int f) {
    const Label *label = label_at(l, f);
    const SurfaceKind kind = label->is.surface.kind;
    const bool doubtful = label->is.proved ? label->is.step == 0 && label->count < FEW_FACETS : true;
    return l->evidence[f].polygon && (!is_curved(kind) || (kind == SURFACE_CYLINDER && doubtful));
}

static bool has_default_sides(const Proposal *cylinder) {
    return round(TURN / cylinder->step) ==
           ceil(clamp(TURN * cylinder->surface.radius / DEFAULT_SIDE, FEWEST_SIDES, MOST_SIDES));
}

// False if most of the circles that were found have some other number of sides.
static bool may_use_defaults(const Labelling *l) {
    int votes = 0;
    EACH (label, l->labels)
        if (label->count && label->is.proved && label->is.step > 0) votes += has_default_sides(&label->is) ? 1 : -1;
    return votes >= 0 && allows_coarse(l);
}

static bool is_meant_round(const Labelling *l, const Proposal *prism, bool defaults) {
    return prism->step <= max_span(l) || (defaults && has_default_sides(prism) &&
                                          fabs(remainder(2 * prism->surface.radius, TYPED_STEP)) < 2 * l->errors.noise);
}

static bool prism_through(const Labelling *l, const Crease *a, const Crease *b, Proposal *prism) {
    const double step = fabs(a->step), apart = angle_between(a->inward, b->inward) / step;
    if (norm(cross(a->along, b->along)) > EVEN * step || round(apart) < 1 || fabs(apart - round(apart)) > EVEN)
        return false;
    const Vec3 turn = sub(a->inward, b->inward), chord = reject(sub(b->point, a->point), a->along);
    const double radius = dot(chord, turn) / dot(turn, turn);
    if (!(radius > 0) || distance(chord, scale(turn, radius)) > l->errors.noise) return false;
    const Frame axis = frame_about(add_scaled(a->point, a->inward, radius), a->along);
    *prism = (Proposal){.surface = {SURFACE_CYLINDER, axis, .radius = radius},
                        .sense = copysign(1, a->step),
                        .price = surface_price(l, 3),
                        .span = greater((1 + EVEN) * step, max_span(l)),
                        .sag = radius * (1 - cos(step / 2)),
                        .step = step,
                        .proved = true,
                        .drawn = true};
    return true;
}

// A side that has lost both its creases is taken too, if it adjoins a face that those with creases do.
static bool try_prism(Labelling *l, Creases alike, const Proposal *prism) {
    Ints sides = {0};
    EACH (crease, alike)
        for (int k = 0; k < 2 && is_side_of(l, prism, crease->facets[0]) && is_side_of(l, prism, crease->facets[1]);
             k++)
            PUSH(l->scratch, sides, crease->facets[k]);
    if (sides.count < 2 * LEAST_CREASES) return false;
    const int label = add_label(l, *prism);
    EACH (f, sides) relabel(l, *f, label);
    EACH (cap, l->facets[sides.at[0]].links)
        EACH (link, l->facets[cap->facet].links)
            if (is_open(l, link->facet) && is_side_of(l, prism, link->facet)) relabel(l, link->facet, label);
    return end_trial(l, 0);
}

// Those that bend by a whole part of a turn, in the order of that part.
static Creases find_creases(Labelling *l) {
    Creases found = {0}, sorted = {0};
    Ranking order = {0};
    for (int f = 0; f < l->facet_count; f++)
        EACH (link, l->facets[f].links) {
            const double sides = round(TURN / link_bend(link)), step = copysign(TURN / sides, link->angle);
            if (link->facet < f || !is_open(l, f) || !is_open(l, link->facet) || sides < FEWEST_SIDES ||
                !(fabs(link->angle / step - 1) < EVEN / 8))
                continue;
            const Vec3 outward = unit(add(l->facets[f].normal, l->facets[link->facet].normal));
            PUSH(l->scratch, order, (Ranked){step, found.count});
            PUSH(l->scratch, found,
                 (Crease){{f, link->facet},
                          link_end(l, link, 0),
                          unit(edge_vector(l->mesh, link->edge)),
                          scale(outward, -copysign(1, step)),
                          step});
        }
    sort_ranked(order.at, order.count);
    EACH (next, order) PUSH(l->scratch, sorted, found.at[next->index]);
    return sorted;
}

static void seed_from(Labelling *l, const Crease *crease, Creases alike, bool defaults) {
    const ArenaMark start = arena_mark(l->scratch);
    Ranking near = {0};
    EACH (other, alike)
        if (other != crease)
            PUSH(l->scratch, near,
                 (Ranked){distance(l->facets[other->facets[0]].centre, l->facets[crease->facets[0]].centre),
                          (int)(other - alike.at)});
    sort_ranked(near.at, near.count);
    Proposal prism;
    for (int k = 0; k < min_int(near.count, PARTNERS); k++)
        if (prism_through(l, crease, &alike.at[near.at[k].index], &prism) && is_meant_round(l, &prism, defaults) &&
            try_prism(l, alike, &prism))
            break;
    arena_rewind(l->scratch, start);
}

void seed_prisms(Labelling *l) {
    if (!l->config->enabled) return;
    const ArenaMark start = arena_mark(l->scratch);
    const Creases creases = find_creases(l);
    const bool defaults = may_use_defaults(l);
    for (int first = 0, end = 0; first < creases.count; first = end) {
        while (end < creases.count && creases.at[end].step == creases.at[first].step) end++;
        for (int i = first; i < end && end - first >= LEAST_CREASES && !out_of_time(l->run); i++) {
            const int low = max_int(first, i - CANDIDATES / 2), count = min_int(end - low, CANDIDATES);
            if (is_open(l, creases.at[i].facets[0]))
                seed_from(l, &creases.at[i], (Creases){creases.at + low, count, count}, defaults);
        }
    }
    arena_rewind(l->scratch, start);
}
