// What a scanner makes of sharp faces. It blurs them, which shrinks each by its mean curvature and rounds each edge.
// Near a convex edge the solid is the greater of two signed distances, and its blur is the expected value of that
// maximum (Clark 1961). A face that is too narrow to show its own surface anywhere can be judged and fitted so.
#include "recognise/scan/labeller.h"

// Neighbouring points err alike, so each has this share of a say.
static const double POINT_SAY = 0.5;
// In nats: for each end of an edge between two zones, and for a free-form vertex.
static const double CROSSING = 0.12, FREE_VERTEX = 0.8;
// Where the scan bends, a vertex may miss by this share of its bend times the blur.
static const double BENT_SHARE = 0.15;
// With a blur of fewer square spacings than this, the triangles cut the edges off as no blur would. It may then miss by
// this share of what is lacking too.
static const double CUT = 0.2, CUT_SHARE = 0.45;
// No face shrinks by more than this share of the kernel's width, not even at the apex of a cone.
static const double MOST_SHRINKING = 0.6;
// An edge has no say beyond so many widths of its rounding.
static const double FADED = 3;
// Faces whose normals differ by more than this do not touch.
static const double MOST_TANGENT = 0.9;
// Surfaces that border should meet within so many spacings and kernel widths. Those that do not cost this much at most.
static const double MEETING_SPACINGS = 1.5, MEETING_WIDTHS = 1.5, WORST_CLASH = 2;
// The blur is that of the sharpest share of the edges, if there are so many vertices on edges.
static const double SHARP_SHARE = 0.25;
enum { FEWEST_ON_EDGES = 60 };
// It is found by so many bisections, on each stretch of so many vertices.
enum { BISECTIONS = 8, STRETCH = 40 };

void gather_surroundings(Labeller *l) {
    Surroundings *around = NEW(l->arena, Surroundings, l->count);
    for (int v = 0; v < l->count; v++) {
        Surroundings *s = &around[v];
        marks_clear(&l->seen);
        mark(&l->seen, s->vertices[s->count++] = v);
        for (int i = 0; i < s->count && s->count < NEAR_VERTICES; i++)
            EACH (u, neighbours_at(l, s->vertices[i])) {
                if (s->count == NEAR_VERTICES || !mark(&l->seen, *u)) continue;
                s->from[s->count] = (unsigned char)i;
                s->vertices[s->count++] = *u;
            }
    }
    l->around = around;
}

void set_blur(Labeller *l, double blur) {
    l->blur = blur;
    const double square = squared(l->grain.spacing);
    const double reach = BENT_SHARE * greater(blur, SAMPLING * square) + CUT_SHARE * greater(CUT * square - blur, 0);
    for (int v = 0; v < l->count; v++) {
        double turning = 0, length = 0;
        EACH (u, neighbours_at(l, v)) {
            turning += distance(l->normals[*u], l->normals[v]);
            length += distance(l->denoised[*u], l->denoised[v]);
        }
        l->errors[v] = hypot(plain_error(l->grain), length > 0 ? reach * PI / 2 * turning / length : 0);
    }
}

Vicinity vicinity_of(const Labeller *l, int v) {
    const Surroundings *s = &l->around[v];
    Vicinity vicinity = {v, 1, .at = {{.zone = l->owner[v]}}};
    unsigned char places[NEAR_VERTICES] = {0};
    for (int i = 1; i < s->count; i++) {
        const int u = s->vertices[i], zone = l->owner[u];
        if (zone == vicinity.at[0].zone) continue;
        int place = 1;
        while (place < vicinity.count && vicinity.at[place].zone != zone) place++;
        vicinity.crossings += s->from[i] == 0;
        if (place == NEAR_ZONES) continue;
        if (place == vicinity.count)
            vicinity.at[vicinity.count++] = (NearZone){zone, .beyond = places[s->from[i]], .beside = s->from[i] == 0};
        places[i] = (unsigned char)place;
        vicinity.at[place].way = add(vicinity.at[place].way, sub(l->denoised[u], l->denoised[v]));
    }
    return vicinity;
}

// The sum of the principal curvatures, positive where the surface is convex.
static double bend_of(const Surface *s, Vec3 point, Vec3 normal) {
    if (s->kind == SURFACE_PLANE) return 0;
    if (s->kind == SURFACE_SPHERE) return 2 / s->radius;
    if (s->kind == SURFACE_CYLINDER) return 1 / s->radius;
    const Vec3 out = reject(sub(point, s->frame.origin), s->frame.z);
    const double around = dot(out, out) > 0 ? dot(normal, out) / dot(out, out) : 0;
    return around + (s->kind == SURFACE_TORUS ? 1 / s->tube : 0);
}

static double clash_of(const Labeller *l, Foot a, Foot b) {
    const double cosine = dot(a.normal, b.normal), level = 1e-3; // so that parallel faces meet far away
    const double apart = squared(a.distance) + squared(b.distance) - 2 * a.distance * b.distance * cosine;
    const double away = greater(apart - squared(2 * plain_error(l->grain)), 0) / (1 - cosine * cosine + level);
    const double reach = MEETING_SPACINGS * l->grain.spacing + MEETING_WIDTHS * sqrt(l->blur);
    return lesser(log1p(squared(away / squared(reach))) / 2, WORST_CLASH);
}

// Surfaces that touch part with the square of the distance, and their normals only with the distance.
static bool do_touch(double turn, double apart, double jump, double width) {
    return turn < MOST_TANGENT && turn * turn < fabs(jump) * (3 * fabs(apart) + width / 5);
}

Forecast forecast(const Labeller *l, const Vicinity *vicinity) {
    const Vec3 point = l->points[vicinity->vertex];
    const double width = sqrt(l->blur), most = MOST_SHRINKING * width;
    Foot feet[NEAR_ZONES] = {0};
    double bends[NEAR_ZONES] = {0}, heights[NEAR_ZONES] = {0}, losses[NEAR_ZONES] = {0};
    Vec3 turns[NEAR_ZONES] = {0};
    Forecast f = {.share = 1};
    for (int i = 0; i < vicinity->count; i++) {
        const NearZone *near = &vicinity->at[i];
        if (near->zone == FREE_ZONE) continue;
        const Zone *zone = &l->zones.at[near->zone];
        feet[i] = zone_foot(zone, point);
        bends[i] = zone->sense * bend_of(&zone->surface, point, scale(feet[i].normal, zone->sense));
        heights[i] = feet[i].distance + clamp(l->blur * bends[i] / 2, -most, most);
        const int k = near->beyond;
        if (i == 0 || vicinity->at[k].zone == FREE_ZONE) continue;
        if (near->beside) f.clash = greater(f.clash, clash_of(l, feet[0], feet[i]));
        const Vec3 turn = sub(feet[i].normal, feet[k].normal);
        if (do_touch(norm(turn), feet[i].distance - feet[k].distance, bends[i] - bends[k], width)) continue;
        const double convex = copysign(1, dot(turn, near->way)), spread = width * norm(turn);
        const double x = convex * (heights[i] - heights[k]) / spread;
        if (!(x > -FADED && isfinite(x))) continue;
        const double below = erfc(-x / sqrt(2)) / 2;
        losses[i] = convex * spread * (x * below + exp(-x * x / 2) / sqrt(TURN));
        turns[i] = unit(turn);
        double twice = 0; // at a corner, two edges take off some of the same material
        for (int j = 1; j < i; j++)
            if (vicinity->at[j].beyond == k && losses[j] * losses[i] > 0)
                twice = greater(twice, dot(turns[i], turns[j]) * lesser(fabs(losses[i]), fabs(losses[j])));
        f.miss += losses[i] - convex * twice;
        f.share -= (k == 0) * below;
    }
    f.foot = feet[0];
    f.miss += heights[0];
    return f;
}

double vicinity_cost(const Labeller *l, const Vicinity *vicinity) {
    const int v = vicinity->vertex;
    double border = CROSSING * vicinity->crossings;
    if (vicinity->at[0].zone == FREE_ZONE) return border + FREE_VERTEX;
    const Forecast f = forecast(l, vicinity);
    const double cost = border + (v < l->measured ? l->says[v] : 1) * f.clash +
                        l->says[v] * POINT_SAY * log1p(squared(f.miss / l->errors[v]) / 2);
    return isfinite(cost) ? cost : WORST_CLASH;
}

// Where two primitives cross, and no third zone is near.
static bool is_on_plain_edge(const Labeller *l, const Vicinity *vicinity) {
    if (vicinity->count != 2 || !vicinity->crossings || vicinity->at[0].zone == FREE_ZONE ||
        vicinity->at[1].zone == FREE_ZONE)
        return false;
    const Vec3 point = l->points[vicinity->vertex];
    const Foot a = zone_foot(&l->zones.at[vicinity->at[0].zone], point),
               b = zone_foot(&l->zones.at[vicinity->at[1].zone], point);
    return distance(a.normal, b.normal) > MOST_TANGENT && clash_of(l, a, b) < CROSSING;
}

// The blur at which a stretch of edge is missed as much to one side as to the other.
static double blur_of_stretch(Labeller *l, const Vicinity *vicinities, double most) {
    double low = 0, high = 2 * sqrt(most);
    for (int step = 0; step < BISECTIONS; step++) {
        l->blur = squared((low + high) / 2);
        int outside = 0;
        for (const Vicinity *vicinity = vicinities; vicinity < vicinities + STRETCH; vicinity++) {
            const Forecast f = forecast(l, vicinity);
            outside += f.miss * (f.miss - f.foot.distance) > 0;
        }
        *(2 * outside > STRETCH ? &high : &low) = (low + high) / 2;
    }
    return squared((low + high) / 2);
}

bool measure_blur(Labeller *l, double most) {
    const ArenaMark start = arena_mark(l->scratch);
    Ranking edges = {0};
    for (int v = 0; v < l->measured; v++) {
        const Vicinity vicinity = vicinity_of(l, v);
        const int a = vicinity.at[0].zone, b = vicinity.at[1].zone;
        if (is_on_plain_edge(l, &vicinity))
            PUSH(l->scratch, edges, (Ranked){(double)min_int(a, b) * l->zones.count + max_int(a, b), v});
    }
    sort_ranked(edges.at, edges.count);
    double blur = l->blur;
    LIST(double) blurs = {0};
    for (int first = 0; first + STRETCH <= edges.count && edges.count >= FEWEST_ON_EDGES; first += STRETCH) {
        Vicinity vicinities[STRETCH];
        for (int i = 0; i < STRETCH; i++) vicinities[i] = vicinity_of(l, edges.at[first + i].index);
        const double whole = blur_of_stretch(l, vicinities, most),
                     own = blur_without_chamfer(l, vicinities, STRETCH, whole);
        PUSH(l->scratch, blurs, own);
    }
    if (blurs.count) blur = lesser(quantile(blurs.at, blurs.count, SHARP_SHARE), most);
    arena_rewind(l->scratch, start);
    set_blur(l, blur);
    return blurs.count;
}
