// A narrow fillet or chamfer has no vertex that is clear of its edges. But all along the border of the two faces beside
// it the cross-section is the same, so the points there are pooled in one plane, and a profile is fitted to them.
#include "recognise/fit/guess.h"
#include "recognise/scan/labeller.h"

enum { MOST_DEPTH = 6, FEWEST_POINTS = 20, MOST_POINTS = 900, SIZES = 26, HALVINGS = 3 };
// The sizes that are tried start at this share of the spacing, and grow by this factor.
static const double SMALLEST = 0.5, GROWTH = 1.12;
// Faces that cross at less than this leave no room to tell.
static const double LEAST_ANGLE = 15 * DEGREE;
// A blend must remove this many variances of the squared error, and this share of it.
static const double VARIANCES = 40, SHARE = 0.1;
// The scanner rounds every edge, so the sharpest share of them show by how much. A blend takes off more than that, as
// much as a blur of this many square spacings would.
static const double SHARP_SHARE = 0.35, LEAST_BLEND = 0.7;
// It takes this share of the points beside such edges to tell, and profiles that pass within this many spacings of
// them.
static const double ENOUGH_EDGES = 0.01, PROFILE_MISS = 0.06;
// A strip has fewer vertices than this for each step across its borders: it is about ten spacings wide at most.
static const double STRIP = 2.5;
// A vertex on the rim of a wall has turned from its side by this much.
static const double RIM_ANGLE = 50 * DEGREE;
// A blend is a primitive if one passes its ideal points within this share of the spacing.
static const double PRIMITIVE = 0.25;

// A point in the cross-section of a convex edge, which is at the origin. The first face runs along the negative x axis
// and faces up; the second has the normal (sine, cosine).
typedef struct {
    Vec2 at;
    double sine, cosine;
    Vec3 x, y;
    int vertex;
} Section;

typedef LIST(Section) Sections;

typedef struct {
    bool round;
    double size[2]; // the radius, or how far a chamfer sets back each face
} Profile;

typedef struct {
    double distance;
    Vec2 normal;
    bool on_blend;
} Place;

static Place place_on(const Profile *profile, const Section *s) {
    const double beyond_second = s->at.u * s->sine + s->at.v * s->cosine;
    const Place sharp = {greater(s->at.v, beyond_second), {0, 0}, false};
    if (profile->round) {
        const double radius = profile->size[0];
        const Vec2 out = {s->at.u + radius * (1 - s->cosine) / s->sine, s->at.v + radius};
        if (out.u <= 0 || out.u * s->cosine - out.v * s->sine >= 0) return sharp;
        const double away = sqrt(out.u * out.u + out.v * out.v);
        return (Place){away - radius, {out.u / away, out.v / away}, true};
    }
    const Vec2 along = {profile->size[0] + profile->size[1] * s->cosine, -profile->size[1] * s->sine};
    const double length = sqrt(along.u * along.u + along.v * along.v);
    const Vec2 normal = {-along.v / length, along.u / length};
    const double off = (s->at.u + profile->size[0]) * normal.u + s->at.v * normal.v;
    return off > sharp.distance ? (Place){off, normal, true} : sharp;
}

static double error_of(const Profile *profile, Sections sections) {
    double sum = 0;
    for (int i = 0, taken = min_int(sections.count, MOST_POINTS); i < taken; i++)
        sum += squared(place_on(profile, &sections.at[spread_pick(i, taken, sections.count)]).distance);
    return sum;
}

static double try_size(Sections sections, unsigned sides, double size, Profile *best, double least) {
    Profile profile = *best;
    for (int side = 0; side < 2; side++)
        if (sides >> side & 1) profile.size[side] = size;
    const double error = error_of(&profile, sections);
    if (error < least) *best = profile;
    return lesser(error, least);
}

// Tries each size for the sides in the mask, then ever nearer ones around the best, and keeps that.
static double try_sizes(const Labeller *l, Sections sections, unsigned sides, Profile *best, double least) {
    for (int i = 0; i < SIZES; i++)
        least = try_size(sections, sides, SMALLEST * l->grain.spacing * pow(GROWTH, i), best, least);
    for (int i = 0; i < 2 * HALVINGS; i++) {
        const double factor = pow(GROWTH, (i % 2 ? -0.5 : 0.5) / (1 << i / 2));
        least = try_size(sections, sides, factor * best->size[sides == 2], best, least);
    }
    return least;
}

// `convex` is 1 or -1.
static Sections sections_of(Labeller *l, const Border *border, Ints vertices, double *convex) {
    const Zone *first = &l->zones.at[border->zones[0]], *second = &l->zones.at[border->zones[1]];
    double outside = 0;
    EACH (v, vertices) outside += zone_foot(l->owner[*v] == border->zones[0] ? second : first, l->points[*v]).distance;
    *convex = outside < 0 ? 1 : -1;
    Sections sections = {0};
    EACH (v, vertices) {
        const Foot a = zone_foot(first, l->points[*v]), b = zone_foot(second, l->points[*v]);
        const double cosine = dot(a.normal, b.normal), sine = norm(cross(a.normal, b.normal));
        if (sine < sin(LEAST_ANGLE)) continue;
        PUSH(l->scratch, sections,
             (Section){{*convex * (b.distance - a.distance * cosine) / sine, *convex * a.distance},
                       sine,
                       cosine,
                       scale(unit(reject(b.normal, a.normal)), *convex),
                       scale(a.normal, *convex),
                       *v});
    }
    return sections;
}

// A blur takes off an edge as much area as its angle times half its variance.
static double blur_of(const Profile *profile, const Section *s) {
    const double angle = atan2(s->sine, s->cosine);
    return (profile->round ? squared(profile->size[0]) * (2 * tan(angle / 2) - angle)
                           : profile->size[0] * profile->size[1] * s->sine) /
           angle;
}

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

// What lies along one border.
typedef struct {
    Sections sections;
    double convex;
    Profile best;
    double blur;    // that would take off as much as the best fillet
    bool explained; // the best profile passes near the points
} Finding;

static Finding examine_border(Labeller *l, const Border *border, Ints vertices) {
    Finding f = {0};
    if (!border->tangent && border->zones[0] != FREE_ZONE) f.sections = sections_of(l, border, vertices, &f.convex);
    if (f.sections.count < FEWEST_POINTS) return (Finding){0};
    Profile fillet = {.round = true}, chamfer = {.round = false};
    const double sharp = error_of(&fillet, f.sections), round = try_sizes(l, f.sections, 1, &fillet, sharp);
    double flat = try_sizes(l, f.sections, 3, &chamfer, sharp);
    for (int turn = 0; turn < 4 && flat < sharp; turn++)
        flat = try_sizes(l, f.sections, 1U << turn % 2, &chamfer, flat);
    f.best = flat + bulk_variance(l) < round ? chamfer : fillet;
    const bool blended = sharp - lesser(flat, round) > VARIANCES * bulk_variance(l) + SHARE * sharp;
    f.blur = blended ? blur_of(&fillet, &f.sections.at[f.sections.count / 2]) : 0;
    const double points = min_int(f.sections.count, MOST_POINTS);
    f.explained =
        lesser(flat, round) < points * (squared(2 * l->grain.noise) + squared(PROFILE_MISS * l->grain.spacing));
    return f;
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
