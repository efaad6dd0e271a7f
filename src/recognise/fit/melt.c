// A small piece of any smooth surface fits a primitive, and then saves no more than a spline would. Such tiles are
// told by their borders, which nothing marks. So a vague border costs a label a share of what it has saved, and a group
// of labels that cannot pay for its borders becomes one free-form area.
#include "recognise/fit/labelling.h"

// In an exact mesh a border fades if the facet beyond misses the surface by less than this many times its own do.
// It is beyond doubt at the second number.
static const double CONTRAST = 8, SURE_CONTRAST = 100;
// How many times over a label would lose its savings if its whole border were like this:
static const double FADING = 10;    // it fades from a surface that is not quite exact
static const double ROW = 2.5;      // it is a crease like those between a mesher's rows
static const double INEXACT = 1.8;  // it is clear, but the surface is not exact
static const double FINE = 1.3;     // it fades from an exact one, as where the mesh is very fine
static const double CONTINUOUS = 3; // in a reworked mesh, the normal and the curvature go on across it
// There each link of such a border costs this many nats as well.
static const double VAGUE_LINK = 6;
// No free-form surface follows a sphere until the dome is this many times as high as its misses.
static const double SURE_DOME = 2500;
// A cylinder whose arc is this many times as high as its misses is left for the free-form stage to judge.
static const double HIGH_ARC = 1000;
// A cylinder that runs into standing faces along this share of its border is the fillet between them.
static const double HELD = 0.6;
// Surfaces that meet at this angle are half as likely to be tiles.
static const double CREASE = 8 * DEGREE;

// One gentle link to another label.
typedef struct {
    int other;
    double price, vague, length;
} Tie;

typedef struct {
    LIST(Tie) ties;
    double gain;   // over its facets as free-form ones
    double border; // its length
    double level;
    double area, widest; // of all its facets, and of one
    bool round;          // it is a cylinder with a high arc
    int rim;             // its gentle links
    bool outlined;       // it has a facet with so many corners that this is a plane for sure
    bool melted;
} Tile;

// A true plane of a reworked mesh is still flat, so one facet is much of it.
static bool is_firm_plane(const Labelling *l, const Tile *tiles, int label) {
    const Tile *tile = &tiles[label];
    if (kind_of(l, label) != SURFACE_PLANE) return false;
    if (is_scanned(l)) return tile->level < UNLIKE * l->errors.noise;
    if (l->errors.kind == MESH_REMESHED) return 2 * tile->widest > tile->area && tile->gain > 0;
    return l->labels.at[label].count < SPECK_FACETS || 3 * tile->widest > tile->area;
}

static double bend_across(const Labelling *l, const Proposal *is, Vec3 point, Vec3 along) {
    const Vec3 across = unit(cross(outward_normal(is, point), along));
    return dot(outward_normal(is, add_scaled(point, across, l->errors.sag)), across) / l->errors.sag;
}

// From 0 where the surfaces cross or change their curvature altogether, to 1 where they go on into each other.
static double continuity(const Labelling *l, const Tile *tiles, int f, const Link *link) {
    const int labels[2] = {l->owner[f], l->owner[link->facet]};
    if (is_firm_plane(l, tiles, labels[0]) || is_firm_plane(l, tiles, labels[1])) return 0;
    if (is_free(l, labels[0]) || is_free(l, labels[1])) return 1 / CONTINUOUS;
    const Proposal *own = &l->labels.at[labels[0]].is, *other = &l->labels.at[labels[1]].is;
    const Vec3 point = mix(link_end(l, link, 0), link_end(l, link, 1), 0.5);
    const Vec3 along = is_scanned(l)
                           ? cross(l->facets[f].normal, sub(l->facets[link->facet].centre, l->facets[f].centre))
                           : edge_vector(l->mesh, link->edge);
    const double a = bend_across(l, own, point, along), b = bend_across(l, other, point, along);
    const bool flat = own->surface.kind == SURFACE_PLANE || other->surface.kind == SURFACE_PLANE;
    const double jump = flat ? 1 / CONTINUOUS : lesser(fabs(a - b) / greater(fabs(a), fabs(b)), 1);
    const double crease = distance(outward_normal(own, point), outward_normal(other, point)) / CREASE;
    return jump < 1 ? (1 - jump) / (1 + squared(squared(crease))) : 0;
}

double arc_over_level(const Labelling *l, int label, double level) {
    const Label *own = &l->labels.at[label];
    if (own->is.surface.kind != SURFACE_CYLINDER || own->count < FEW_FACETS) return 0;
    double span = 0;
    for (int sweep = 0, end = own->first; sweep < 2; sweep++) {
        const Vec3 normal = l->facets[end].normal;
        for (int f = own->first; f >= 0; f = l->next[f]) {
            if (angle_between(normal, l->facets[f].normal) > span) end = f;
            span = greater(span, angle_between(normal, l->facets[f].normal));
        }
    }
    return own->is.surface.radius * (1 - cos(span / 2)) / greater(level, l->errors.floor);
}

static double fading(const Labelling *l, const Tile *tile, int f, const Link *link) {
    const Label *own = label_at(l, f);
    const double floor = l->errors.floor;
    if (own->is.surface.kind == SURFACE_PLANE && (own->count == 1 || tile->outlined)) return 0;
    const double dome = own->is.surface.kind == SURFACE_SPHERE ? tile->area / (TURN * own->is.surface.radius) : 0;
    if (tile->round || dome > SURE_DOME * greater(tile->level, floor)) return 0;
    const double contrast = facet_miss(l, &own->is.surface, link->facet) / greater(tile->level, floor / 2);
    const bool fades = contrast < CONTRAST;
    if (tile->level > 4 * floor) return fades ? FADING : contrast < SURE_CONTRAST ? INEXACT : 0;
    const bool curved = own->is.surface.kind != SURFACE_PLANE && kind_of(l, l->owner[link->facet]) != SURFACE_PLANE;
    if (fades) return curved && tile->level > floor / ROW ? FADING : FINE;
    return curved && own->is.surface.kind == SURFACE_TORUS && !own->is.proved ? INEXACT : 0;
}

// Each row of a turned curve is a true cone, and a row of any tube is nearly a cylinder.
static bool is_between_rows(const Labelling *l, const Tile *tile, int f, const Link *link) {
    const Label *own = label_at(l, f);
    if (own->count == 1 || own->is.drawn || own->count >= ROW * tile->rim) return false;
    const Vec3 point = link_end(l, link, 0);
    const double bend = link_bend(link), width = width_across(&l->facets[f], link);
    const double crease =
        is_free(l, l->owner[link->facet])
            ? bend
            : angle_between(outward_normal(&own->is, point), outward_normal(&label_at(l, link->facet)->is, point));
    return crease > bend / WIDER && crease < 1.5 * greater(l->errors.span, CREASE) &&
           arc_sag(width, crease) < 2 * l->errors.sag && width < 4 * width_across(&l->facets[link->facet], link);
}

static double vagueness(const Labelling *l, const Tile *tiles, int f, const Link *link) {
    const Tile *tile = &tiles[l->owner[f]];
    const double share = greater(tile->gain, 0) * link->length / tile->border;
    if (is_exact(l))
        return is_free(l, l->owner[f])
                   ? 0
                   : share * greater(fading(l, tile, f, link), ROW * is_between_rows(l, tile, f, link));
    const double slender = sqrt(link->length / greater(l->facets[f].width, l->facets[link->facet].width));
    return (VAGUE_LINK * clamp(slender, 1, 3) + CONTINUOUS * share) * continuity(l, tiles, f, link);
}

static Tile *measure_tiles(Labelling *l) {
    Tile *tiles = NEW(l->scratch, Tile, l->labels.count);
    for (int f = 0; f < l->facet_count; f++) {
        Tile *tile = &tiles[l->owner[f]];
        tile->gain += l->evidence[f].free_cost - l->cost[f];
        tile->outlined |= l->evidence[f].polygon && l->facets[f].corners.count > 2 * MOST_PROBES;
        tile->area += l->facets[f].area;
        tile->widest = greater(tile->widest, l->facets[f].area);
        EACH (link, l->facets[f].links) {
            if (l->owner[link->facet] == l->owner[f]) continue;
            tile->border += link->length;
            tile->rim += is_gentle(l, f, link);
        }
    }
    for (int label = 0; label < l->labels.count; label++)
        if (tiles[label].rim && !is_free(l, label) && (is_exact(l) || is_scanned(l))) {
            tiles[label].level = level_of(l, label);
            tiles[label].round = arc_over_level(l, label, tiles[label].level) > HIGH_ARC;
        }
    for (int f = 0; f < l->facet_count; f++)
        EACH (link, l->facets[f].links)
            if (l->owner[link->facet] != l->owner[f] && is_gentle(l, f, link))
                PUSH(
                    l->scratch, tiles[l->owner[f]].ties,
                    (Tie){l->owner[link->facet], border_price(l, f, link), vagueness(l, tiles, f, link), link->length});
    for (int label = 0; label < l->labels.count; label++) {
        tiles[label].gain -= l->labels.at[label].is.price;
        tiles[label].melted = l->labels.at[label].count > 0;
    }
    return tiles;
}

// All are melted at first. One that can pay for its borders with the melted ones stays, and relieves its neighbours.
static void keep_paying_tiles(const Labelling *l, Tile *tiles) {
    for (bool again = true; again;) {
        again = false;
        for (int label = 0; label < l->labels.count; label++) {
            Tile *tile = &tiles[label];
            if (!tile->melted || is_free(l, label)) continue;
            double price = 0, vague = 0, held = 0;
            EACH (tie, tile->ties) {
                price += tiles[tie->other].melted * tie->price;
                vague += tiles[tie->other].melted * tie->vague;
                held += !tiles[tie->other].melted * tie->length;
            }
            const bool fillet = kind_of(l, label) == SURFACE_CYLINDER && held > HELD * tile->border;
            const bool firm = fillet || (vague == 0 && kind_of(l, label) == SURFACE_PLANE);
            tile->melted = tile->gain <= (firm ? 0 : price + vague);
            again |= !tile->melted;
        }
    }
}

// Two exact faces side by side are a chamfer and its hole more often than they are a curve.
static void melt_areas(Labelling *l, const Tile *tiles) {
    const int count = l->labels.count;
    int *areas = sets_new(l->scratch, count), *members = NEW(l->scratch, int, count);
    double *rise = NEW(l->scratch, double, count);
    for (int label = 0; label < count; label++)
        EACH (tie, tiles[label].ties)
            if (tiles[label].melted && tiles[tie->other].melted) sets_join(areas, label, tie->other);
    for (int label = 0; label < count; label++) {
        if (!tiles[label].melted) continue;
        const int area = sets_root(areas, label);
        members[area] += is_free(l, label) || !is_exact(l) ? 3 : 1;
        rise[area] += tiles[label].gain + (area == label) * free_form(l).price;
        EACH (tie, tiles[label].ties)
            rise[area] -= tiles[tie->other].melted * (tie->price + (is_exact(l) ? UNLIKE : 1) * tie->vague) / 2;
    }
    const int free = add_label(l, free_form(l));
    for (int f = 0; f < l->facet_count; f++) {
        const int area = sets_root(areas, l->owner[f]);
        if (tiles[l->owner[f]].melted && members[area] > 2 && rise[area] < 0) relabel(l, f, free);
    }
}

// A mesher can leave a triangle in a free-form face at any angle: a true face is hardly ever one triangle beside such.
// And an exact face may have run on into the area, by facets that miss it.
static bool belongs_to_area(const Labelling *l, const Tile *tiles, int from, const Link *link) {
    const int f = link->facet;
    const Label *label = label_at(l, f);
    if (is_free(l, l->owner[f])) return false;
    if (label->count == 1) return l->facets[f].triangles.count == 1;
    return label->is.proved && is_gentle(l, from, link) && l->facets[f].area < WIDER * l->facets[from].area &&
           facet_miss(l, &label->is.surface, f) > 2 * ROUNDING * greater(l->errors.floor, tiles[l->owner[f]].level);
}

static void widen_areas(Labelling *l, const Tile *tiles) {
    Ints queue = {0};
    for (int f = 0; f < l->facet_count; f++)
        if (is_free(l, l->owner[f]) && label_at(l, f)->count > FEW_FACETS) PUSH(l->scratch, queue, f);
    for (int i = 0; i < queue.count; i++)
        EACH (link, l->facets[queue.at[i]].links) {
            const int f = link->facet;
            if (!belongs_to_area(l, tiles, queue.at[i], link)) continue;
            relabel(l, f, l->owner[queue.at[i]]);
            PUSH(l->scratch, queue, f);
        }
}

void melt(Labelling *l) {
    const ArenaMark start = arena_mark(l->scratch);
    part_free_areas(l);
    Tile *tiles = measure_tiles(l);
    keep_paying_tiles(l, tiles);
    melt_areas(l, tiles);
    if (is_exact(l)) widen_areas(l, tiles);
    end_trial(l, INFINITY);
    arena_rewind(l->scratch, start);
}
