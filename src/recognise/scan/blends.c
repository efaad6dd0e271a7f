// A narrow fillet or chamfer has no vertex that is clear of its edges. But all along the border of the two faces beside
// it the cross-section is the same, so the points there are pooled in one plane, and a profile is fitted to them.
#include "recognise/fit/guess.h"
#include "recognise/scan/labeller.h"

enum { MOST_DEPTH = 6, FEWEST_POINTS = 20, MOST_POINTS = 1200, SIZES = 26 };
// The sizes that are tried start at this share of the spacing, and grow by this factor.
static const double SMALLEST = 0.5, GROWTH = 1.12;
// Faces that cross at less than this leave no room to tell.
static const double LEAST_ANGLE = 15 * DEGREE;
// A blend must remove this many variances of the squared error, and this share of it.
static const double VARIANCES = 40, SHARE = 0.1;
// The scanner rounds every edge, so the sharpest share of them show by how much. It may do so this many times more
// elsewhere. No blend can be told below the third number of spacings.
static const double SHARP_SHARE = 0.25, ROUNDING_RATIO = 2.2, LEAST_ROUNDING = 1.6;
// A vertex on the rim of a wall has turned from its side by this much.
static const double RIM_ANGLE = 50 * DEGREE;
static const double LEAST_CHAMFER = 1.4; // spacings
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
    for (int i = 0; i < sections.count; i += 1 + sections.count / MOST_POINTS) {
        const double off = place_on(profile, &sections.at[i]).distance;
        sum += off * off;
    }
    return sum;
}

// Tries each size for the sides in the mask, and keeps the best.
static double try_sizes(const Labeller *l, Sections sections, unsigned sides, Profile *best, double least) {
    Profile profile = *best;
    for (int i = 0; i < SIZES; i++) {
        for (int side = 0; side < 2; side++)
            if (sides >> side & 1) profile.size[side] = SMALLEST * l->grain.spacing * pow(GROWTH, i);
        const double error = error_of(&profile, sections);
        if (error < least) *best = profile;
        least = lesser(error, least);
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

// A scanner blurs every edge over the same width, so it gives a blunter one a larger radius: by this factor.
static double bluntness(const Section *s) { return greater((1 + s->cosine) / s->sine, 1); }

static bool is_deeper_than_rounding(const Labeller *l, const Profile *profile, Section typical) {
    const Profile rounding = {true, {l->rounding * bluntness(&typical), 0}};
    typical.at = (Vec2){0, 0};
    return (profile->round || profile->size[0] + profile->size[1] > 2 * LEAST_CHAMFER * l->grain.spacing) &&
           place_on(profile, &typical).distance > place_on(&rounding, &typical).distance;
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
        Zone zone = {0};
        if (piece.count < FEWEST_POINTS || !isfinite(fit_zone_as(l, SURFACE_PLANE, &zone, piece))) continue;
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
    double radius; // of the best fillet, were the edge square
    bool blended;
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
    f.blended = sharp - lesser(flat, round) > VARIANCES * bulk_variance(l) + SHARE * sharp;
    f.radius = f.blended ? fillet.size[0] / bluntness(&f.sections.at[f.sections.count / 2]) : 0;
    return f;
}

void find_narrow_blends(Labeller *l) {
    const ArenaMark start = arena_mark(l->scratch);
    int *near = NEW(l->scratch, int, l->count);
    for (int v = 0; v < l->count; v++) near[v] = v < l->measured && l->depth[v] < MOST_DEPTH ? l->nearest[v] : -1;
    const Groups groups = groups_by_key(l->scratch, near, l->count, l->borders.count);
    Finding *findings = NEW(l->scratch, Finding, l->borders.count);
    LIST(double) radii = {0};
    for (int b = 0; b < l->borders.count; b++) {
        if (are_back_to_back(l, &l->borders.at[b])) add_rim(l, &l->borders.at[b], group_at(&groups, b));
        findings[b] = examine_border(l, &l->borders.at[b], group_at(&groups, b));
        for (int i = 0; i < findings[b].sections.count; i += FEWEST_POINTS) PUSH(l->scratch, radii, findings[b].radius);
    }
    if (radii.count) {
        l->blur = lesser(l->rounding, ROUNDING_RATIO * quantile(radii.at, radii.count, SHARP_SHARE));
        l->rounding = lesser(l->rounding, greater(l->blur, LEAST_ROUNDING * l->grain.spacing));
    }
    for (const Finding *f = findings; f < findings + l->borders.count; f++)
        if (f->blended && is_deeper_than_rounding(l, &f->best, f->sections.at[f->sections.count / 2]))
            add_blend(l, &f->best, f->sections, f->convex);
    arena_rewind(l->scratch, start);
}
