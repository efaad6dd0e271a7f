// Fillets and chamfers. Their faces get no guides and the points in their wedges are left out, so the rest of the
// search sees the sharp edges that they replaced.
#include "products/feature/search.h"

#include "geometry/meet.h"

// A blend turns the surface by an angle in this range. A full round leaves nothing of the face that it replaces.
static const double LEAST_TURN = 10 * DEGREE, MOST_TURN = 150 * DEGREE;
// A wider flat is a face in its own right. As a share of the part's size.
static const double WIDEST_CHAMFER = 0.1;
// The wedge is deeper where blends meet at a corner: by the root of 3 less 1, against the root of 2 less 1.
static const double CORNER_DEPTH = 1.9;

typedef struct {
    bool found, convex, chained;
    FeatureKind kind;
    double size, depth;
    int supports[2];
    Vec3 sharp; // a point of the edge that it replaced
} Blend;

static bool runs_lengthwise(const Part *part, const PartFace *face, const Border *border, Vec3 along) {
    const Curve *curve = &border->edge->curve;
    if (face->surface.kind == SURFACE_PLANE || face->surface.kind == SURFACE_CYLINDER)
        return norm(cross(unit(sub(border_point(border, 0.6), border_point(border, 0.1))), along)) < TANGENT_ANGLE / 10;
    return curve->kind == CURVE_CIRCLE && runs_along(part, face, curve->frame.z, along) &&
           axis_distance(&face->surface.frame, curve->frame.origin) < 2 * part->near;
}

// The point of a lengthwise border, or of its continuation, that lies abreast of another point.
static Vec3 abreast(const Border *border, Vec3 of) {
    const Curve *curve = &border->edge->curve;
    return curve_point(curve, curve_parameter(curve, of));
}

static Blend blend_between(const Part *part, const PartFace *face, const Border *a, const Border *b) {
    const PartFace *first = &part->faces.at[a->other], *second = &part->faces.at[b->other];
    const bool round = face->surface.kind == SURFACE_CYLINDER || face->surface.kind == SURFACE_TORUS;
    const Vec3 from = border_point(a, 0.5), to = abreast(b, from), middle = mix(from, to, 0.5);
    const Vec3 here = outward_normal(first->face, from), there = outward_normal(second->face, to);
    const double turn = angle_between(here, there), width = distance(from, to);
    Blend blend = {.kind = round ? FEATURE_FILLET : FEATURE_CHAMFER, .supports = {a->other, b->other}};
    if (turn < LEAST_TURN || turn > MOST_TURN || width < 2 * part->near) return blend;
    if (round ? !is_smooth(a) || !is_smooth(b) : fabs(a->bend - b->bend) > TANGENT_ANGLE / 10 || is_smooth(a))
        return blend;
    blend.convex = dot(sub(there, here), sub(to, from)) > 0;
    blend.sharp = add_scaled(middle, unit(add(here, there)), (blend.convex ? 1 : -1) * width / 2 * tan(turn / 2));
    blend.depth = surface_distance(&face->surface, blend.sharp);
    blend.sharp = surfaces_meet((const Surface *[]){&first->surface, &second->surface}, 2, blend.sharp, width);
    blend.size = nominal_radius(&face->surface);
    if (!round) blend.size = round_length(part, distance(from, blend.sharp));
    blend.found = round ? blend.convex != face->face->reversed
                        : width < WIDEST_CHAMFER * part->size && width < face->extent / 2 &&
                              face->face->area < greater(first->face->area, second->face->area);
    return blend;
}

static Blend blend_of(const Part *part, const PartFace *face) {
    Blend best = {0};
    if (face->surface.kind == SURFACE_SPHERE || surface_is_freeform(&face->surface)) return best;
    double longest = 0;
    EACH (a, face->borders) {
        const Vec3 chord = sub(border_point(a, 0.5), border_point(a, 0));
        const Vec3 along = face->surface.kind == SURFACE_PLANE ? unit(chord) : face->surface.frame.z;
        if (norm(chord) <= longest || !runs_lengthwise(part, face, a, along)) continue;
        if (face->surface.kind == SURFACE_PLANE && (a->edge->curve.kind != CURVE_LINE || face->face->wires.count > 1))
            continue;
        EACH (b, face->borders) {
            if (b->other == a->other || !runs_lengthwise(part, face, b, along)) continue;
            const Blend blend = blend_between(part, face, a, b);
            if (!blend.found) continue;
            best = blend;
            longest = norm(chord);
        }
    }
    return best;
}

static bool alike(const Part *part, const Blend *a, const Blend *b) {
    return a->found && b->found && a->kind == b->kind && fabs(a->size - b->size) < 2 * part->near;
}

// A blend is chained if it goes on into one like it, around a corner or along a curve.
static void find_chains(const Part *part, Blend *blends) {
    for (int f = 0; f < part->faces.count; f++) {
        const PartFace *face = &part->faces.at[f];
        EACH (border, face->borders) {
            const Surface *other = &part->faces.at[border->other].surface;
            if (border->other == blends[f].supports[0] || border->other == blends[f].supports[1]) continue;
            blends[f].chained |=
                alike(part, &blends[f], &blends[border->other]) || (other->kind == SURFACE_SPHERE && is_smooth(border));
        }
    }
}

// A face that only blends of one size surround is the patch at their corner. Gives one of them, or -1.
static int corner_of(const Search *search, const Blend *blends, int f) {
    const PartFace *face = &search->part->faces.at[f];
    int around = -1, count = 0;
    EACH (border, face->borders) {
        const Blend *blend = &blends[border->other];
        if (!blend->found || blend->supports[0] == f || blend->supports[1] == f) continue;
        if (blend->kind == FEATURE_FILLET ? !is_smooth(border) : face->extent > 3 * blend->size) continue;
        around = border->other;
        count++;
    }
    return count >= 2 && (count == face->borders.count || face->surface.kind != SURFACE_PLANE) ? around : -1;
}

// The blends like the first, and their corners, make one feature.
static void gather(Search *search, const Blend *blends, int first) {
    const Part *part = search->part;
    Arena *arena = search->run->arena;
    Feature feature = {.kind = blends[first].kind};
    feature.size[feature.kind == FEATURE_FILLET ? SIZE_RADIUS : SIZE_DISTANCE] = blends[first].size;
    Ints faces[2] = {0};
    double depth = 0;
    for (int f = 0; f < part->faces.count; f++) {
        const int owner = blends[f].found ? f : corner_of(search, blends, f);
        if (search->settled[f] || owner < 0 || !alike(part, &blends[owner], &blends[first])) continue;
        search->settled[f] = true;
        PUSH(search->run->scratch, faces[blends[owner].convex], f);
        depth = greater(depth, blends[owner].depth);
        if (owner == f) PUSH(arena, feature.places, blends[f].sharp);
    }
    for (int convex = 0; convex < 2; convex++)
        if (faces[convex].count)
            PUSH(arena, search->wedges,
                 (Wedge){tiling_subset(arena, part->tiling, faces[convex]), CORNER_DEPTH * depth + part->tiling->sag,
                         convex});
    PUSH(arena, search->blends, feature);
}

void settle_blends(Search *search, BlendChoice choice) {
    if (choice == BLENDS_NONE) return;
    const Part *part = search->part;
    const ArenaMark mark = arena_mark(search->run->scratch);
    Blend *blends = NEW(search->run->scratch, Blend, part->faces.count);
    for (int f = 0; f < part->faces.count; f++) blends[f] = blend_of(part, &part->faces.at[f]);
    find_chains(part, blends);
    Ranking order = {0};
    for (int f = 0; f < part->faces.count; f++) {
        blends[f].found &= blends[f].chained || choice == BLENDS_ALL;
        // A small blend can run along a large one, but not the other way round.
        if (blends[f].found) PUSH(search->run->scratch, order, (Ranked){-blends[f].size, f});
    }
    sort_ranked(order.at, order.count);
    EACH (entry, order)
        if (!search->settled[entry->index]) gather(search, blends, entry->index);
    arena_rewind(search->run->scratch, mark);
}
