#include "products/feature/find/blends.h"

#include "geometry/meet.h"

// A blend turns the surface by an angle in this range. A full round leaves nothing of the face that it replaces.
static const double LEAST_TURN = 10 * DEGREE, MOST_TURN = 150 * DEGREE;
// A wider flat is a face in its own right. As a share of the part's size.
static const double WIDEST_CHAMFER = 0.1;
// The wedge is deeper where blends meet at a corner: by the root of 3 less 1, against the root of 2 less 1.
static const double CORNER_DEPTH = 1.9;
// The patch at a corner of chamfers is no larger than so many times their size.
static const double CORNER_SIZES = 3;
// The long sides of a blend are parallel, and the two bends of a chamfer equal, to within this.
static const double SAME_ANGLE = TANGENT_ANGLE / 10;
// Blends run along blends no more often than this.
enum { MOST_STAGES = 3 };

typedef struct {
    bool found, convex, chained;
    FeatureKind kind;
    double size, depth, width;
    int supports[2];
    int stage;  // one more than that of a blend that supports it
    Vec3 sharp; // a point of the edge that it replaced
} Blend;

static bool runs_lengthwise(const Part *part, const PartFace *face, const Border *border, Vec3 along) {
    const Curve *curve = &border->edge->curve;
    if (face->surface.kind == SURFACE_PLANE || face->surface.kind == SURFACE_CYLINDER)
        return norm(cross(unit(sub(border_point(border, 0.6), border_point(border, 0.1))), along)) < SAME_ANGLE;
    return curve->kind == CURVE_CIRCLE && runs_along(part, face, curve->frame.z, along) &&
           axis_distance(&face->surface.frame, curve->frame.origin) < 2 * part->near;
}

// The point of a lengthwise border, or of its continuation, that lies abreast of another point.
static Vec3 abreast(const Border *border, Vec3 of) {
    const Curve *curve = &border->edge->curve;
    return curve_point(curve, curve_parameter(curve, of));
}

// Between any others OpenCASCADE makes a spline, though the blend is a cylinder or a torus.
static bool can_be_rebuilt(const PartFace *a, const PartFace *b) {
    const SurfaceKind other = (a->surface.kind == SURFACE_PLANE ? b : a)->surface.kind;
    return (a->surface.kind == SURFACE_PLANE || b->surface.kind == SURFACE_PLANE) &&
           (other == SURFACE_PLANE || other == SURFACE_CYLINDER || other == SURFACE_CONE);
}

static Blend blend_between(const Part *part, const PartFace *face, const Border *a, const Border *b) {
    const PartFace *first = &part->faces.at[a->other], *second = &part->faces.at[b->other];
    const bool round = face->surface.kind == SURFACE_CYLINDER || face->surface.kind == SURFACE_TORUS;
    const Vec3 from = border_point(a, 0.5), to = abreast(b, from), middle = mix(from, to, 0.5);
    const Vec3 here = outward_normal(first->face, from), there = outward_normal(second->face, to);
    const double turn = angle_between(here, there), width = distance(from, to);
    Blend blend = {.kind = round ? FEATURE_FILLET : FEATURE_CHAMFER, .supports = {a->other, b->other}};
    if (turn < LEAST_TURN || turn > MOST_TURN || width < 2 * part->near || !can_be_rebuilt(first, second)) return blend;
    if (round ? !is_smooth(a) || !is_smooth(b) : fabs(a->bend - b->bend) > SAME_ANGLE || is_smooth(a)) return blend;
    blend.convex = dot(sub(there, here), sub(to, from)) > 0;
    blend.sharp = add_scaled(middle, unit(add(here, there)), (blend.convex ? 1 : -1) * width / 2 * tan(turn / 2));
    blend.depth = surface_distance(&face->surface, blend.sharp);
    blend.sharp = surfaces_meet((const Surface *[]){&first->surface, &second->surface}, 2, blend.sharp, width);
    blend.width = distance(from, blend.sharp);
    blend.size = nominal_radius(&face->surface);
    if (!round) blend.size = round_length(part, blend.width);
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

static bool rests_on(const Blend *blend, int face) {
    return blend->found && (blend->supports[0] == face || blend->supports[1] == face);
}

// Two faces cannot each have replaced an edge of the other. The narrower one is the blend.
static void drop_rivals(const Part *part, Blend *blends) {
    for (int f = 0; f < part->faces.count; f++)
        for (int s = 0; s < 2 && blends[f].found; s++) {
            const Blend *other = &blends[blends[f].supports[s]];
            if (rests_on(other, f) && other->width <= blends[f].width) blends[f].found = false;
        }
}

// A blend is chained if it goes on into one like it, around a corner or along a curve. Gives the sets of those.
static int *find_chains(Arena *scratch, const Part *part, Blend *blends) {
    int *chains = sets_new(scratch, part->faces.count);
    for (int f = 0; f < part->faces.count; f++)
        EACH (border, part->faces.at[f].borders) {
            const int other = border->other;
            if (!blends[f].found || rests_on(&blends[f], other) || rests_on(&blends[other], f)) continue;
            if (!alike(part, &blends[f], &blends[other]) &&
                !(part->faces.at[other].surface.kind == SURFACE_SPHERE && is_smooth(border)))
                continue;
            blends[f].chained = true;
            sets_join(chains, f, other);
        }
    // So is one that goes all round, if it is like a chained one.
    for (int f = 0; f < part->faces.count; f++)
        for (int other = 0; part->faces.at[f].borders.count == 2 && other < part->faces.count; other++)
            blends[f].chained |= blends[other].chained && alike(part, &blends[f], &blends[other]);
    return chains;
}

static void find_stages(const Part *part, Blend *blends, int *chains) {
    for (int round = 0; round < MOST_STAGES; round++)
        for (int f = 0; f < part->faces.count; f++)
            for (int s = 0; s < 2 && blends[f].found; s++) {
                const int support = blends[f].supports[s], own = sets_root(chains, f),
                          below = sets_root(chains, support);
                if (blends[support].found && below != own)
                    blends[own].stage = max_int(blends[own].stage, min_int(blends[below].stage + 1, MOST_STAGES));
            }
    for (int f = 0; f < part->faces.count; f++) blends[f].stage = blends[sets_root(chains, f)].stage;
}

// A face that only blends of one size surround is the patch at their corner. Gives one of them, or -1.
static int corner_of(const Search *search, const Blend *blends, int f) {
    const PartFace *face = &search->part->faces.at[f];
    int around = -1, count = 0;
    EACH (border, face->borders) {
        const Blend *blend = &blends[border->other];
        if (!blend->found || rests_on(blend, f)) continue;
        if (blend->kind == FEATURE_FILLET ? !is_smooth(border) : face->extent > CORNER_SIZES * blend->size) continue;
        around = border->other;
        count++;
    }
    return count >= 2 && (count == face->borders.count || face->surface.kind != SURFACE_PLANE) ? around : -1;
}

static void add_wedge(Search *search, const Blend *blends, int f, int owner, int chain) {
    const Part *part = search->part;
    const Blend *blend = &blends[owner];
    Wedge wedge = {.face = f,
                   .chain = chain,
                   .supports = {-1, -1},
                   .convex = blend->convex,
                   .width = blend->width,
                   .reach = CORNER_DEPTH * blend->depth + part->tiling->sag,
                   .tiling = tiling_subset(search->run->arena, part->tiling, (Ints){&f, 1, 1})};
    if (owner == f) {
        // The sharp edge goes on under the blends at its ends.
        double longer = blend->width;
        EACH (border, part->faces.at[f].borders)
            if (blends[border->other].found) longer = greater(longer, blends[border->other].width);
        wedge.reach += longer;
        for (int s = 0; s < 2; s++) wedge.supports[s] = blend->supports[s];
    }
    PUSH(search->run->arena, search->wedges, wedge);
}

// A point that only picks an edge needs few digits.
static Vec3 roughly(const Part *part, Vec3 point) {
    const double step = pow(10, floor(log10(PLACE_PRECISION * part->size)));
    return scale(vec3(round(point.x / step), round(point.y / step), round(point.z / step)), step);
}

// The blends like the first, and their corners, make one feature.
static void gather(Search *search, const Blend *blends, int *chains, int first) {
    const Part *part = search->part;
    Arena *arena = search->run->arena;
    Feature feature = {.kind = blends[first].kind};
    feature.size[feature.kind == FEATURE_FILLET ? SIZE_RADIUS : SIZE_DISTANCE] = blends[first].size;
    for (int f = 0; f < part->faces.count; f++) {
        const int owner = blends[f].found ? f : corner_of(search, blends, f);
        if (search->settled[f] || owner < 0 || !alike(part, &blends[owner], &blends[first]) ||
            blends[owner].stage != blends[first].stage)
            continue;
        search->settled[f] = true;
        PUSH(arena, feature.faces, f);
        add_wedge(search, blends, f, owner, sets_root(chains, owner));
        if (owner == f) PUSH(arena, feature.places, roughly(part, blends[f].sharp));
    }
    PUSH(arena, search->blends, feature);
}

void settle_blends(Search *search, BlendChoice choice, const bool *barred) {
    if (choice == BLENDS_NONE) return;
    const Part *part = search->part;
    Arena *scratch = search->run->scratch;
    const ArenaMark mark = arena_mark(scratch);
    Blend *blends = NEW(scratch, Blend, part->faces.count);
    for (int f = 0; f < part->faces.count; f++)
        if (!barred || !barred[f]) blends[f] = blend_of(part, &part->faces.at[f]);
    drop_rivals(part, blends);
    int *chains = find_chains(scratch, part, blends);
    for (int f = 0; f < part->faces.count; f++) blends[f].found &= blends[f].chained || choice == BLENDS_ALL;
    find_stages(part, blends, chains);
    Ranking order = {0};
    for (int f = 0; f < part->faces.count; f++) // a small blend can run up to a large one, but not the other way round
        if (blends[f].found) PUSH(scratch, order, (Ranked){blends[f].stage * part->size - blends[f].size, f});
    sort_ranked(order.at, order.count);
    EACH (entry, order)
        if (!search->settled[entry->index]) gather(search, blends, chains, entry->index);
    arena_rewind(scratch, mark);
}

bool in_wedge(const Part *part, const Wedge *wedge, Vec3 point, bool inside) {
    if (wedge->convex == inside) return false;
    for (int s = 0; s < 2 && wedge->supports[s] >= 0; s++) {
        const double height = face_foot(part->faces.at[wedge->supports[s]].face, point).distance;
        const double depth = wedge->convex ? -height : height;
        if (depth < -part->near || depth > wedge->width + part->near) return false;
    }
    return tiling_touches(wedge->tiling, point, wedge->reach, NULL, NULL);
}
