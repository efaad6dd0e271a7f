#include "recognise/scan/profile.h"

enum { MOST_POINTS = 900, SIZES = 26, HALVINGS = 3 };
// The sizes that are tried start at this share of the spacing, and grow by this factor.
static const double SMALLEST = 0.5, GROWTH = 1.12;
// A blend must remove this many variances of the squared error, and this share of it.
static const double VARIANCES = 40, SHARE = 0.1;
// A profile explains the points if it passes within this many spacings of them, beyond their noise.
static const double PROFILE_MISS = 0.06;

Place place_on(const Profile *profile, const Section *s) {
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
static double blur_of_fillet(double radius, const Section *s) {
    const double angle = atan2(s->sine, s->cosine);
    return squared(radius) * (2 * tan(angle / 2) - angle) / angle;
}

Finding examine_border(Labeller *l, const Border *border, Ints vertices) {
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
    f.blur = blended ? blur_of_fillet(fillet.size[0], &f.sections.at[f.sections.count / 2]) : 0;
    const double points = min_int(f.sections.count, MOST_POINTS);
    f.explained =
        lesser(flat, round) < points * (squared(2 * l->grain.noise) + squared(PROFILE_MISS * l->grain.spacing));
    return f;
}
