// The curve along which two surfaces meet. The chain's points choose its branch, its direction and its range.
#include "base/algebra.h"
#include "brep/wire/builder.h"
#include "geometry/meet.h"
#include "geometry/section.h"

enum { CURVE_PROBES = 16 }; // steps at which a line or a conic is compared with the surfaces
// Each refinement of a spline may double its points.
enum { MOST_REFINEMENTS = 6, MOST_SPLINE_POINTS = 4000 };

// Surfaces whose normals differ by less than this are tangent.
static const double TANGENT = 0.3 * DEGREE;
// A closed form must lie within this many times the noise of both surfaces.
static const double ON_SURFACES = 3;
// A simpler curve is preferred unless it misses the surfaces this many times more.
static const double SIMPLER = 4;
// Beside a free-form face a point moves by at most this many times its gap: faces that cross at ten degrees.
static const double CROSSING = 6;
// Beside a free-form face, a border that bends by less than the first angle is smooth. There the second angle is as bad
// as a gap of the noise.
static const double SMOOTH = 1.5 * DEGREE, SLIGHT = 0.8 * DEGREE;
// A spline leaves out a point that has moved past the next, or is nearer to the last one than this share of the steps
// beside it.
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

static double bend_at(const Sides *sides, Vec3 point) {
    return norm(cross(surface_foot(sides->surfaces[0], point).normal, surface_foot(sides->surfaces[1], point).normal));
}

bool cross_steeply(const Sides *sides, Vec3 point) { return bend_at(sides, point) > 1 / CROSSING; }

Vec3 point_on_border(const Sides *sides, Vec3 vertex, Vec3 along, double reach) {
    if (has_freeform(sides)) {
        const bool steep = cross_steeply(sides, vertex);
        return on_analytic_side(
            sides, steep ? surfaces_meet(sides->surfaces, 2, vertex, lesser(reach, norm(along) / STEP_PARTS)) : vertex);
    }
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
} Candidates;

// Makes the curve run along the points, and gives its range.
static bool follow(const Candidates *c, Edge *edge) {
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

static void offer(Candidates *c, const Curve *curve) {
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

static void offer_natural_curves(Candidates *c, Vec3 near) {
    Curve curve;
    for (int side = 0; side < 2; side++) {
        const Surface *surface = c->sides->surfaces[side], *other = c->sides->surfaces[1 - side];
        if (surface_parallel(surface, near, &curve)) offer(c, &curve);
        if (surface->kind != SURFACE_SPHERE && surface_meridian(surface, near, &curve)) offer(c, &curve);
        if (surface->kind <= SURFACE_SPHERE && other->kind == SURFACE_PLANE &&
            surface_section(surface, &other->frame, near, &curve))
            offer(c, &curve);
    }
}

static void offer_sections(Candidates *c, const Frame *plane, Vec3 near) {
    Curve curve;
    for (int side = 0; side < 2; side++)
        if (c->sides->surfaces[side]->kind != SURFACE_PLANE &&
            surface_section(c->sides->surfaces[side], plane, near, &curve))
            offer(c, &curve);
}

// The line or circle of the points alone, for a border that no surface holds as one of its own curves.
static void offer_fitted(Candidates *c, Arena *scratch, const Vec3 *points, int count, Frame plane) {
    const Vec3 first = c->points[0], last = c->points[c->count - 1];
    Curve curve = curve_line(first, unit(sub(last, first)));
    if (distance(first, last) > 0) offer(c, &curve);
    Vec2 *flat = NEW(scratch, Vec2, count), centre;
    double radius = 0;
    for (int i = 0; i < count; i++)
        flat[i] = (Vec2){frame_local(&plane, points[i]).x, frame_local(&plane, points[i]).y};
    if (c->count < CIRCLE_POINTS || c->least <= ON_SURFACES * c->sides->noise ||
        !fit_circle(flat, count, &centre, &radius))
        return;
    plane.origin = frame_point(&plane, vec3(centre.u, centre.v, 0));
    curve = curve_circle(plane, radius);
    offer(c, &curve);
}

bool intersect_in_closed_form(Arena *scratch, const Sides *sides, const Vec3 *points, int count, Edge *edge) {
    Candidates c = {sides, points, count, .least = INFINITY};
    const Vec3 along = sub(points[1], points[0]);
    const Vec3 near = count > 2 ? points[count / 2] : point_on_border(sides, points[0], along, sides->tolerance);
    double enough = (has_freeform(sides) ? 1 : ON_SURFACES) * sides->noise;
    for (int i = 1; i < count - 1; i++)
        enough = greater(enough, (has_freeform(sides) ? 1 : 2) * gap_at(sides, points[i]));
    offer_natural_curves(&c, near);
    if (count == 2) offer_natural_curves(&c, point_on_border(sides, points[1], along, sides->tolerance));
    for (int side = 0; side < 2 && c.least > enough; side++)
        if (sides->surfaces[side]->kind == SURFACE_PLANE) offer_sections(&c, &sides->surfaces[side]->frame, near);
    if (c.least > enough) {
        Vec3 *more = NEW(scratch, Vec3, count + 1), mean;
        for (int i = 0; i < count; i++) more[i] = points[i];
        more[count] =
            count > 2 ? near : surfaces_meet(sides->surfaces, 2, mix(points[0], points[1], 0.5), norm(along) / 4);
        const Eigen3 axes = principal_axes(more, count + 1, &mean);
        const Frame plane = frame_about(mean, axes.vector[0]);
        if (count > 3 && sqrt(fabs(axes.value[0])) <= lesser(sides->noise, sides->scatter))
            offer_sections(&c, &plane, near);
        if (c.least > enough) offer_fitted(&c, scratch, more, count + 1, plane);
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
    if (extrusion->kind != SURFACE_EXTRUSION || plane->kind != SURFACE_PLANE || extrusion->sheet->closed ||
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
        const bool onward = dot(sub(points[i], kept.at[kept.count - 1]), sub(points[i + 1], points[i])) > 0;
        if (onward && before > CROWDED * greater(after, earlier / 4) && (i < count - 2 || after > CROWDED * before))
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

// A free-form face meets a tangent neighbour only nearly, so beside their border a bend counts as a gap too.
static double misfit_at(const Sides *sides, Vec3 point, bool smooth) {
    return greater(gap_at(sides, point), smooth ? bend_at(sides, point) / SLIGHT * sides->noise : 0);
}

static Vec3 smoothest_near(const Sides *sides, Vec3 middle, Vec3 chord) {
    Vec3 point = on_analytic_side(sides, middle);
    const Vec3 across = unit(cross(surface_foot(sides->surfaces[0], point).normal, chord));
    // Each surface runs on only a little beyond the border, so the probe is short.
    const double reach = norm(chord) / STEP_PARTS, probe = lesser(reach, sides->noise);
    for (int step = 0; step < 2; step++) {
        const double here = relative_slope(sides, point, across);
        const double move = probe * here / (here - relative_slope(sides, add_scaled(point, across, probe), across));
        const Vec3 moved = on_analytic_side(sides, add_scaled(point, across, move));
        if (fabs(move) <= reach / 2 && misfit_at(sides, moved, true) < GAIN * misfit_at(sides, point, true))
            point = moved;
    }
    const Vec3 feet[2] = {surface_project(sides->surfaces[0], point), surface_project(sides->surfaces[1], point)};
    return on_analytic_side(sides, mix(feet[0], feet[1], 0.5));
}

// The point of the border near `middle`, which lies between two known ones.
static Vec3 between(const Sides *sides, Vec3 middle, Vec3 chord, bool smooth) {
    const double step = norm(chord);
    if (!has_freeform(sides)) return surfaces_meet(sides->surfaces, 2, middle, step / STEP_PARTS);
    if (smooth) return smoothest_near(sides, middle, chord);
    // The crossing of surfaces that are only nearly tangent could be anywhere.
    return on_analytic_side(
        sides, surfaces_meet(sides->surfaces, 2, middle, lesser(step / STEP_PARTS, CROSSING * gap_at(sides, middle))));
}

// Adds the point that the spline needs between two of those that it was drawn through, if any.
static void refine_step(Builder *b, const Sides *sides, const Spline *spline, const double range[2], const Vec3 ends[2],
                        double accuracy, Points *finer) {
    const bool free = has_freeform(sides);
    const bool smooth = free && greater(bend_at(sides, ends[0]), bend_at(sides, ends[1])) < SMOOTH;
    const Vec3 middle = spline_point(spline, (range[0] + range[1]) / 2, NULL);
    const Vec3 halfway = mix(ends[0], ends[1], 0.5), chord = sub(ends[1], ends[0]);
    double gap = misfit_at(sides, middle, smooth);
    for (int k = 1; k < 4 && free; k += 2) // where a profile changes its bend, the middle fits
        gap = greater(gap,
                      misfit_at(sides, spline_point(spline, range[0] + (range[1] - range[0]) * k / 4, NULL), smooth));
    // Beside a much shorter step a spline swings out, and between tangent faces no gap shows that.
    if (segment_distance(middle, ends[0], ends[1]) > b->most_sag)
        PUSH(b->scratch, *finer, between(sides, halfway, chord, smooth));
    else if (gap > accuracy + greater(misfit_at(sides, ends[0], smooth), misfit_at(sides, ends[1], smooth))) {
        const Vec3 on = between(sides, misfit_at(sides, halfway, smooth) < gap ? halfway : middle, chord, smooth);
        if (misfit_at(sides, on, smooth) < gap * GAIN) PUSH(b->scratch, *finer, on);
    }
}

void intersect_by_spline(Builder *b, const Sides *sides, const Vec3 *chain, int count, double accuracy, Edge *edge) {
    Points points = thinned(b->scratch, chain, count);
    for (int round = 0; round < MOST_REFINEMENTS && points.count < MOST_SPLINE_POINTS; round++) {
        const double *lengths = chord_lengths(b->scratch, points);
        const Spline spline = spline_interpolate(b->scratch, lengths, points.at, points.count);
        Points finer = {0};
        PUSH(b->scratch, finer, points.at[0]);
        for (int i = 1; i < points.count; i++) {
            refine_step(b, sides, &spline, lengths + i - 1, points.at + i - 1, accuracy, &finer);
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
