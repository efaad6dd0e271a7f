// The curve along which two surfaces meet. The chain's points choose its branch, its direction and its range.
#include "base/algebra.h"
#include "brep/wire/builder.h"
#include "geometry/meet.h"
#include "geometry/section.h"

enum { CURVE_PROBES = 16, MOST_REFINEMENTS = 6, MOST_SPLINE_POINTS = 4000 };

// Surfaces whose normals differ by less than this are tangent.
static const double TANGENT = 0.3 * DEGREE;
// A closed form must lie within this many times the noise of both surfaces.
static const double ON_SURFACES = 3;
// A simpler curve is preferred unless it misses the surfaces this many times more.
static const double SIMPLER = 4;
// Beside a free-form face a point moves by at most this many times its gap: faces that cross at ten degrees.
static const double CROSSING = 6;
// A spline leaves out a point that is nearer to the last one than this share of the steps beside it.
static const double CROWDED = 0.1;
// A new point moves by at most one part in this many of its step, and must leave no more than this share of the gap.
static const double STEP_PARTS = 5, GAIN = 0.7;
// A whole circle may run this far round, by rounding.
static const double WHOLE_TURN = 1.001;
enum { CIRCLE_POINTS = 5 }; // fewer prove no circle

// The slope of one surface against the other, across their border.
static double relative_slope(const Sides *sides, Vec3 point, Vec3 across) {
    const Vec3 a = surface_foot(sides->surfaces[0], point).normal, b = surface_foot(sides->surfaces[1], point).normal;
    return dot(add_scaled(a, b, -copysign(1, dot(a, b))), across);
}

// Tangent surfaces are never intersected. They touch where their normals agree, and that is well-posed.
static Vec3 point_of_contact(const Sides *sides, Vec3 point, Vec3 across, double reach) {
    const double here = relative_slope(sides, point, across);
    const double beyond = relative_slope(sides, add_scaled(point, across, reach), across);
    const double step = reach * here / (here - beyond);
    return fabs(step) <= reach ? surfaces_meet(sides->surfaces, 2, add_scaled(point, across, step), reach) : point;
}

// An edge beside a free-form face lies on the analytic one.
static Vec3 on_analytic_side(const Sides *sides, Vec3 point) {
    for (int side = 0; side < 2; side++)
        if (!surface_is_freeform(sides->surfaces[side])) return surface_project(sides->surfaces[side], point);
    return point;
}

Vec3 point_on_border(const Sides *sides, Vec3 vertex, Vec3 along, double reach) {
    if (has_freeform(sides)) return on_analytic_side(sides, vertex);
    const Vec3 point = surfaces_meet(sides->surfaces, 2, vertex, reach);
    const Vec3 a = surface_foot(sides->surfaces[0], point).normal, b = surface_foot(sides->surfaces[1], point).normal;
    if (norm(cross(a, b)) > TANGENT || sides->surfaces[0] == sides->surfaces[1]) return point;
    return point_of_contact(sides, point, unit(cross(a, along)), lesser(reach, ON_SURFACES * sides->tolerance));
}

static double gap_at(const Sides *sides, Vec3 point) {
    return greater(surface_distance(sides->surfaces[0], point), surface_distance(sides->surfaces[1], point));
}

typedef struct {
    const Sides *sides;
    const Vec3 *points;
    int count;
    Edge best;
    double least; // the best edge's gap
} Contest;

// Makes the curve run along the points, and gives its range.
static bool follow(const Contest *c, Edge *edge) {
    const double period = curve_period(&edge->curve), reach = c->sides->scatter;
    double t = edge->first = curve_parameter(&edge->curve, c->points[0]), travelled = 0;
    for (int i = 0; i < c->count; i++) {
        const double next = unwrap(curve_parameter(&edge->curve, c->points[i]), t, period);
        if (!(distance(curve_point(&edge->curve, next), c->points[i]) <= reach)) return false;
        travelled += fabs(next - t);
        t = next;
    }
    edge->last = t;
    if (edge->last < edge->first) {
        curve_reverse(&edge->curve);
        edge->first = -edge->first;
        edge->last = -edge->last;
    }
    return edge->last - edge->first > travelled / 2 && (period == 0 || edge->last - edge->first < WHOLE_TURN * period);
}

// A circle that is tilted by a rounding error projects onto its plane as an ellipse with arbitrary axes.
static void lay_on_plane(const Surface *plane, Curve *curve) {
    if (plane->kind != SURFACE_PLANE || curve->kind == CURVE_LINE || norm(cross(plane->frame.z, curve->frame.z)) > 0.5)
        return;
    curve->frame = frame_with(surface_project(plane, curve->frame.origin),
                              scale(plane->frame.z, copysign(1, dot(plane->frame.z, curve->frame.z))), curve->frame.x);
}

static void enter(Contest *c, const Curve *curve) {
    Edge edge = {.curve = *curve};
    for (int side = 0; side < 2; side++) lay_on_plane(c->sides->surfaces[side], &edge.curve);
    if (!follow(c, &edge)) return;
    double gap = 0;
    for (int i = 0; i <= CURVE_PROBES; i++) { // closer towards the ends, where a sheet ripples
        const double share = (1 - cos(PI * i / CURVE_PROBES)) / 2;
        gap = greater(gap, gap_at(c->sides, curve_point(&edge.curve, edge_parameter(&edge, share))));
    }
    if (gap * SIMPLER < c->least || (gap < c->least && curve->kind == c->best.curve.kind)) {
        c->best = edge;
        c->least = gap;
    }
}

static void enter_natural_curves(Contest *c, Vec3 near) {
    Curve curve;
    for (int side = 0; side < 2; side++) {
        const Surface *surface = c->sides->surfaces[side], *other = c->sides->surfaces[1 - side];
        if (surface_parallel(surface, near, &curve)) enter(c, &curve);
        if (surface->kind != SURFACE_SPHERE && surface_meridian(surface, near, &curve)) enter(c, &curve);
        if (surface->kind <= SURFACE_SPHERE && other->kind == SURFACE_PLANE &&
            surface_section(surface, &other->frame, near, &curve))
            enter(c, &curve);
    }
}

static void enter_sections(Contest *c, const Frame *plane, Vec3 near) {
    Curve curve;
    for (int side = 0; side < 2; side++)
        if (c->sides->surfaces[side]->kind != SURFACE_PLANE &&
            surface_section(c->sides->surfaces[side], plane, near, &curve))
            enter(c, &curve);
}

// The line or circle of the points alone, for a border that no surface holds as one of its own curves.
static void enter_fitted(Contest *c, Arena *scratch, const Vec3 *points, int count, Frame plane) {
    const Vec3 first = c->points[0], last = c->points[c->count - 1];
    Curve curve = curve_line(first, unit(sub(last, first)));
    if (distance(first, last) > 0) enter(c, &curve);
    Vec2 *flat = NEW(scratch, Vec2, count), centre;
    double radius = 0;
    for (int i = 0; i < count; i++)
        flat[i] = (Vec2){frame_local(&plane, points[i]).x, frame_local(&plane, points[i]).y};
    if (c->count < CIRCLE_POINTS || c->least <= ON_SURFACES * c->sides->noise ||
        !fit_circle(flat, count, &centre, &radius))
        return;
    plane.origin = frame_point(&plane, vec3(centre.u, centre.v, 0));
    curve = curve_circle(plane, radius);
    enter(c, &curve);
}

bool intersect_in_closed_form(Arena *scratch, const Sides *sides, const Vec3 *points, int count, Edge *edge) {
    Contest c = {sides, points, count, .least = INFINITY};
    const Vec3 along = sub(points[1], points[0]);
    const Vec3 near = count > 2 ? points[count / 2] : point_on_border(sides, points[0], along, sides->tolerance);
    double enough = (has_freeform(sides) ? 1 : ON_SURFACES) * sides->noise;
    for (int i = 1; i < count - 1; i++)
        enough = greater(enough, (has_freeform(sides) ? 1 : 2) * gap_at(sides, points[i]));
    enter_natural_curves(&c, near);
    if (count == 2) enter_natural_curves(&c, point_on_border(sides, points[1], along, sides->tolerance));
    for (int side = 0; side < 2 && c.least > enough; side++)
        if (sides->surfaces[side]->kind == SURFACE_PLANE) enter_sections(&c, &sides->surfaces[side]->frame, near);
    if (c.least > enough) {
        Vec3 *more = NEW(scratch, Vec3, count + 1), mean;
        for (int i = 0; i < count; i++) more[i] = points[i];
        more[count] =
            count > 2 ? near : surfaces_meet(sides->surfaces, 2, mix(points[0], points[1], 0.5), norm(along) / 4);
        const Eigen3 axes = principal_axes(more, count + 1, &mean);
        const Frame plane = frame_about(mean, axes.vector[0]);
        if (count > 3 && sqrt(fabs(axes.value[0])) <= lesser(sides->noise, sides->scatter))
            enter_sections(&c, &plane, near);
        if (c.least > enough) enter_fitted(&c, scratch, more, count + 1, plane);
    }
    *edge = c.best;
    return c.least <= enough;
}

// The profile, moved along the direction of the extrusion until it lies in the plane.
static Spline profile_on_plane(Arena *arena, const Surface *extrusion, const Frame *plane, bool reversed) {
    const Spline profile = sheet_profile(extrusion->sheet);
    const int count = profile.basis.count, knots = count + profile.basis.degree + 1;
    const Spline moved = {{profile.basis.degree, count, NEW(arena, double, knots)}, NEW(arena, Vec3, count)};
    for (int i = 0; i < knots; i++)
        moved.basis.knots[i] = reversed ? -profile.basis.knots[knots - 1 - i] : profile.basis.knots[i];
    for (int i = 0; i < count; i++) {
        const Vec3 flat = profile.poles[reversed ? count - 1 - i : i],
                   pole = frame_point(&extrusion->frame, vec3(flat.x, flat.y, 0));
        moved.poles[i] = add_scaled(pole, extrusion->frame.z,
                                    dot(sub(plane->origin, pole), plane->z) / dot(extrusion->frame.z, plane->z));
    }
    return moved;
}

bool intersect_by_profile(Arena *arena, const Sides *sides, const Vec3 *points, int count, Edge *edge) {
    const bool swapped = sides->surfaces[0]->kind == SURFACE_PLANE;
    const Surface *extrusion = sides->surfaces[swapped], *plane = sides->surfaces[!swapped];
    if (extrusion->kind != SURFACE_EXTRUSION || plane->kind != SURFACE_PLANE ||
        fabs(dot(extrusion->frame.z, plane->frame.z)) < 1 / CROSSING)
        return false;
    const double first = surface_parameters(extrusion, points[0]).u,
                 last = surface_parameters(extrusion, points[count - 1]).u;
    if (!(fabs(last - first) > sides->noise)) return false;
    const double sense = last > first ? 1 : -1;
    *edge =
        (Edge){.curve = {.kind = CURVE_SPLINE, .spline = profile_on_plane(arena, extrusion, &plane->frame, sense < 0)},
               .first = sense * first,
               .last = sense * last};
    return true;
}

static Points thinned(Arena *arena, const Vec3 *points, int count) {
    Points kept = {0};
    PUSH(arena, kept, points[0]);
    for (int i = 1; i < count - 1; i++) {
        const double before = distance(kept.at[kept.count - 1], points[i]), after = distance(points[i], points[i + 1]);
        const double earlier = kept.count > 1 ? distance(kept.at[kept.count - 2], kept.at[kept.count - 1]) : 0;
        if (before > CROWDED * greater(after, earlier / 4) && (i < count - 2 || after > CROWDED * before))
            PUSH(arena, kept, points[i]);
    }
    PUSH(arena, kept, points[count - 1]);
    return kept;
}

static double *chord_lengths(Arena *arena, Points points) {
    double *lengths = NEW(arena, double, points.count);
    for (int i = 1; i < points.count; i++)
        lengths[i] = lengths[i - 1] + greater(distance(points.at[i - 1], points.at[i]), 1e-12 * (1 + lengths[i - 1]));
    return lengths;
}

// The point of the border near `middle`, which lies between two known ones.
static Vec3 between(const Sides *sides, Vec3 middle, double step) {
    if (!has_freeform(sides)) return surfaces_meet(sides->surfaces, 2, middle, step / STEP_PARTS);
    // The crossing of surfaces that are only nearly tangent could be anywhere.
    return on_analytic_side(
        sides, surfaces_meet(sides->surfaces, 2, middle, lesser(step / STEP_PARTS, CROSSING * gap_at(sides, middle))));
}

void intersect_by_spline(Builder *b, const Sides *sides, const Vec3 *chain, int count, double accuracy, Edge *edge) {
    Points points = thinned(b->scratch, chain, count);
    for (int round = 0; round < MOST_REFINEMENTS && points.count < MOST_SPLINE_POINTS; round++) {
        const double *lengths = chord_lengths(b->scratch, points);
        const Spline spline = spline_interpolate(b->scratch, lengths, points.at, points.count);
        Points finer = {0};
        PUSH(b->scratch, finer, points.at[0]);
        for (int i = 1; i < points.count; i++) {
            const Vec3 middle = spline_point(&spline, (lengths[i - 1] + lengths[i]) / 2, NULL);
            double gap = gap_at(sides, middle);
            for (int k = 1; k < 4 && has_freeform(sides); k += 2) // where a profile changes its bend, the middle fits
                gap = greater(
                    gap,
                    gap_at(sides, spline_point(&spline, lengths[i - 1] + (lengths[i] - lengths[i - 1]) * k / 4, NULL)));
            const Vec3 chord = mix(points.at[i - 1], points.at[i], 0.5);
            // Beside a much shorter step a spline swings out, and between tangent faces no gap shows that.
            if (segment_distance(middle, points.at[i - 1], points.at[i]) > b->most_sag)
                PUSH(b->scratch, finer, between(sides, chord, lengths[i] - lengths[i - 1]));
            else if (gap > accuracy + greater(gap_at(sides, points.at[i - 1]), gap_at(sides, points.at[i]))) {
                const Vec3 on =
                    between(sides, gap_at(sides, chord) < gap ? chord : middle, lengths[i] - lengths[i - 1]);
                if (gap_at(sides, on) < gap * GAIN) PUSH(b->scratch, finer, on);
            }
            PUSH(b->scratch, finer, points.at[i]);
        }
        if (finer.count == points.count) break;
        points = finer;
    }
    const double *lengths = chord_lengths(b->scratch, points);
    edge->curve =
        (Curve){.kind = CURVE_SPLINE, .spline = spline_interpolate(b->arena, lengths, points.at, points.count)};
    edge->first = 0;
    edge->last = lengths[points.count - 1];
}
