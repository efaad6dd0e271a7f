// A narrow fillet or chamfer has no cell that is clear of its edges. It shows in the profile along a border, as does
// the scanner's blur.
#include "recognise/fit/guess.h"
#include "recognise/scan/profile.h"

enum { MOST_DEPTH = 6 };
// The scanner rounds every edge, so the sharpest share of them show by how much. A blend takes off more than that, as
// much as a blur of this many square spacings would.
static const double SHARP_SHARE = 0.35, LEAST_BLEND = 0.7;
// It takes this share of the points beside such edges to tell.
static const double ENOUGH_EDGES = 0.01;
// A strip has fewer vertices than this for each step across its borders: it is about ten spacings wide at most.
static const double STRIP = 2.5;
// A vertex on the rim of a wall has turned from its side by this much.
static const double RIM_ANGLE = 50 * DEGREE;
// A blend is a primitive if one passes its ideal points within this share of the spacing.
static const double PRIMITIVE = 0.25;

static void add_blend(Labeller *l, const Profile *profile, Sections sections, double convex) {
    Sample sample = {0};
    Clues clues = {0};
    Ints vertices = {0};
    EACH (s, sections) {
        const Place place = place_on(profile, s);
        if (!place.on_blend) continue;
        const Vec3 normal = add_scaled(scale(s->x, place.normal.u), s->y, place.normal.v);
        const Vec3 point = add_scaled(l->points[s->vertex], normal, -place.distance);
        PUSH(l->scratch, sample.points, point);
        PUSH(l->scratch, clues, (Clue){scale(normal, convex), point, point, .area = 1});
        PUSH(l->scratch, vertices, s->vertex);
    }
    const SurfaceKind kinds[2][2] = {{SURFACE_PLANE, SURFACE_CONE}, {SURFACE_CYLINDER, SURFACE_TORUS}};
    const double slack = PRIMITIVE * l->grain.spacing;
    for (int k = 0; k < 2 && vertices.count >= FEWEST_POINTS / 2; k++) {
        Zone zone = {0};
        if (fit_surface(l->scratch, kinds[profile->round][k], &sample, clues, slack / 100, &zone.surface) > slack)
            continue;
        zone.sense = copysign(1, dot(clues.at->normal, surface_foot(&zone.surface, clues.at->centre).normal));
        EACH (v, vertices) l->owner[*v] = l->zones.count;
        PUSH(l->arena, l->zones, zone);
        return;
    }
}

static bool is_on_rim(const Labeller *l, const Border *border, int v) {
    return (l->owner[v] == border->zones[0] || l->owner[v] == border->zones[1]) &&
           fabs(dot(l->normals[v], zone_foot(&l->zones.at[l->owner[v]], l->points[v]).normal)) < cos(RIM_ANGLE);
}

// The two sides of a thin wall never meet, so there is a face between them. It is taken in flat pieces.
static void add_rim(Labeller *l, const Border *border, Ints vertices) {
    marks_clear(&l->seen);
    EACH (first, vertices) {
        if (l->depth[*first] || !is_on_rim(l, border, *first) || !mark(&l->seen, *first)) continue;
        Ints piece = {0};
        Vec3 normal = l->normals[*first];
        PUSH(l->scratch, piece, *first);
        for (int i = 0; i < piece.count; i++)
            EACH (v, neighbours_at(l, piece.at[i])) {
                if (!is_on_rim(l, border, *v) || dot(l->normals[*v], unit(normal)) < cos(RIM_ANGLE) ||
                    !mark(&l->seen, *v))
                    continue;
                PUSH(l->scratch, piece, *v);
                normal = add(normal, l->normals[*v]);
            }
        if (piece.count < FEWEST_POINTS) continue;
        Vec3 centre = {0, 0, 0};
        EACH (v, piece) centre = add_scaled(centre, l->points[*v], 1.0 / piece.count);
        const Zone zone = {surface_plane(centre, unit(normal)), .sense = 1};
        EACH (v, piece) l->owner[*v] = l->zones.count;
        PUSH(l->arena, l->zones, zone);
    }
}

static bool are_back_to_back(const Labeller *l, const Border *border) {
    const Vec3 at = border->points.at[border->points.count / 2];
    return border->zones[0] != FREE_ZONE &&
           dot(zone_foot(&l->zones.at[border->zones[0]], at).normal,
               zone_foot(&l->zones.at[border->zones[1]], at).normal) < -cos(LEAST_ANGLE);
}

static Groups vertices_by_border(Labeller *l) {
    int *near = NEW(l->scratch, int, l->count);
    for (int v = 0; v < l->count; v++) near[v] = v < l->measured && l->depth[v] < MOST_DEPTH ? l->nearest[v] : -1;
    return groups_by_key(l->scratch, near, l->count, l->borders.count);
}

// Returns the blur of the sharp edges, or NAN if there are none: what is rounder than a blur can be is a blend.
static double examine_borders(Labeller *l, const Groups *near, Finding *findings) {
    LIST(double) blurs = {0};
    for (int b = 0; b < l->borders.count; b++) {
        findings[b] = examine_border(l, &l->borders.at[b], group_at(near, b));
        for (int i = 0; i < findings[b].sections.count && findings[b].explained; i += FEWEST_POINTS)
            PUSH(l->scratch, blurs, findings[b].blur);
    }
    if (blurs.count * FEWEST_POINTS < ENOUGH_EDGES * l->measured) return NAN;
    const double blur = quantile(blurs.at, blurs.count, SHARP_SHARE);
    return blur <= l->blur ? blur : NAN;
}

double measure_blur(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    const Groups near = vertices_by_border(l);
    const double blur = examine_borders(l, &near, NEW(l->scratch, Finding, l->borders.count));
    arena_rewind(l->scratch, start);
    return blur;
}

// The two longest borders of a zone. False unless it is a narrow strip between them.
static bool find_sides(const Labeller *l, int zone, const Border *sides[2]) {
    int all = 0;
    sides[0] = sides[1] = NULL;
    EACH (b, l->borders_of[zone]) {
        const Border *border = &l->borders.at[*b];
        all += border->points.count;
        if (!sides[1] || border->points.count > sides[1]->points.count) sides[1] = border;
        if (sides[0] && sides[0]->points.count >= sides[1]->points.count) continue;
        sides[1] = sides[0];
        sides[0] = border;
    }
    if (!sides[1] || other_zone(sides[0], zone) == FREE_ZONE || other_zone(sides[1], zone) == FREE_ZONE) return false;
    return 3 * sides[1]->points.count > all && l->zones.at[zone].vertices.count < STRIP * all;
}

// The cells are too coarse to tell a narrow fillet from a chamfer.
static void review_strip(Labeller *l, const Groups *near, int zone) {
    const Border *sides[2];
    if (!find_sides(l, zone, sides)) return;
    Ints vertices = {0};
    for (int side = 0; side < 2; side++)
        EACH (v, group_at(near, (int)(sides[side] - l->borders.at))) PUSH(l->scratch, vertices, *v);
    const Border across = {.zones = {other_zone(sides[0], zone), other_zone(sides[1], zone)}};
    const Finding f = examine_border(l, &across, vertices);
    const SurfaceKind kind = l->zones.at[zone].surface.kind;
    const int zones = l->zones.count;
    if (!f.explained || !(f.blur > 0) || f.best.round == (kind != SURFACE_PLANE && kind != SURFACE_CONE)) return;
    add_blend(l, &f.best, f.sections, f.convex);
    EACH (v, l->zones.at[zone].vertices)
        if (l->zones.count > zones && l->owner[*v] == zone) l->owner[*v] = zones;
}

void find_narrow_blends(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    const Groups near = vertices_by_border(l);
    Finding *findings = NEW(l->scratch, Finding, l->borders.count);
    const double least = fmax(examine_borders(l, &near, findings), 0) + LEAST_BLEND * squared(l->grain.spacing);
    for (int zone = FREE_ZONE + 1, count = l->zones.count; zone < count; zone++) review_strip(l, &near, zone);
    for (int b = 0; b < l->borders.count; b++) {
        if (are_back_to_back(l, &l->borders.at[b])) add_rim(l, &l->borders.at[b], group_at(&near, b));
        if (findings[b].blur > least) add_blend(l, &findings[b].best, findings[b].sections, findings[b].convex);
    }
    arena_rewind(l->scratch, start);
}
