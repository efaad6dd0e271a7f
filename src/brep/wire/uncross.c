// A spline knows the direction at its end only roughly. Where it leaves a vertex along another edge, it may set off on
// the wrong side of that and cross it farther on. Its first poles are then pushed over.
#include "brep/wire/builder.h"
#include "geometry/basis.h"

// Edges that leave a vertex at a wider angle do not cross by chance.
static const double NARROW = 20 * DEGREE;
// The probes begin at this share of the shorter edge, and each is nearer to the vertex by the second ratio.
static const double FARTHEST = 0.9, NEARER = 0.85;
// A probe is pushed this many times as far as it must be, for the sake of the curve between the probes.
static const double OVERSHOOT = 1.2;
enum { PROBES = 72, NEWTON_STEPS = 3, LENGTH_STEPS = 8 };

// A curve of a wire as its face sees it, from the common vertex to its other end.
typedef struct {
    Curve curve;
    double from, to;
} Leg;

static Vec3 leg_point(const Leg *leg, double share) {
    return curve_point(&leg->curve, leg->from + share * (leg->to - leg->from));
}

static double leg_length(const Leg *leg) {
    double length = 0;
    for (int i = 0; i < LENGTH_STEPS; i++)
        length += distance(leg_point(leg, (double)i / LENGTH_STEPS), leg_point(leg, (i + 1.0) / LENGTH_STEPS));
    return length;
}

static int pole_count(const Leg *leg) { return leg->curve.kind == CURVE_SPLINE ? leg->curve.spline.basis.count : 0; }

// The pole that has most say at t moves so far that the spline moves by `by` there.
static void push(const Spline *spline, double t, Vec3 by) {
    const BasisValues basis = basis_at(&spline->basis, t);
    int most = 0;
    for (int k = 1; k <= spline->basis.degree; k++)
        if (basis.value[k] > basis.value[most]) most = k;
    spline->poles[basis.first + most] = add_scaled(spline->poles[basis.first + most], by, 1 / basis.value[most]);
}

static void part_legs(const Leg *moved, const Leg *fixed, Vec3 normal, double farthest, double clearance) {
    const double top = farthest * lesser(1, leg_length(fixed) / leg_length(moved));
    double places[PROBES], t = fixed->from, side = 0;
    Vec3 feet[PROBES], asides[PROBES];
    for (int i = 0; i < PROBES; i++) {
        places[i] = moved->from + top * pow(NEARER, PROBES - 1 - i) * (moved->to - moved->from);
        const Vec3 point = curve_point(&moved->curve, places[i]);
        for (int step = 0; step < NEWTON_STEPS; step++) {
            const Vec3 along = curve_derivative(&fixed->curve, t);
            t = clamp(t + dot(sub(point, curve_point(&fixed->curve, t)), along) / dot(along, along),
                      lesser(fixed->from, fixed->to), greater(fixed->from, fixed->to));
        }
        feet[i] = curve_point(&fixed->curve, t);
        asides[i] = unit(cross(normal, curve_derivative(&fixed->curve, t)));
        side = copysign(1, dot(sub(point, feet[i]), asides[i]));
    }
    double least = 0;
    for (int i = 0; i < PROBES; i++)
        least = lesser(least, side * dot(sub(curve_point(&moved->curve, places[i]), feet[i]), asides[i]));
    for (int i = 0; i < PROBES && least < 0; i++) {
        const double lack = clearance - side * dot(sub(curve_point(&moved->curve, places[i]), feet[i]), asides[i]);
        if (lack > 0) push(&moved->curve.spline, places[i], scale(asides[i], side * OVERSHOOT * lack));
    }
}

static Leg leg_of(const Edge *edge, bool from_first) {
    return (Leg){edge->curve, from_first ? edge->first : edge->last, from_first ? edge->last : edge->first};
}

static Vec3 leaving(const Leg *leg) { return scale(curve_derivative(&leg->curve, leg->from), leg->to - leg->from); }

void uncross_wire(const Builder *b, const Surface *surface, Wire wire) {
    for (int i = 0; i < wire.count && wire.count > 1; i++) {
        const Coedge *in = &wire.at[i], *out = &wire.at[(i + 1) % wire.count];
        Leg legs[2] = {leg_of(&b->shell->edges.at[in->edge], !in->forward),
                       leg_of(&b->shell->edges.at[out->edge], out->forward)};
        if (in->edge == out->edge || !(angle_between(leaving(&legs[0]), leaving(&legs[1])) < NARROW)) continue;
        Vec3 normal = surface->frame.z;
        double clearance = cusp_clearance(b);
        if (surface->kind != SURFACE_PLANE) {
            legs[0].curve = (Curve){.kind = CURVE_SPLINE, .spline = in->pcurve};
            legs[1].curve = (Curve){.kind = CURVE_SPLINE, .spline = out->pcurve};
            normal = vec3(0, 0, 1);
            const Vec3 at = leg_point(&legs[1], 0);
            // A seam or a pole lies between them.
            if (!(distance(at, leg_point(&legs[0], 0)) < NARROW * lesser(leg_length(&legs[0]), leg_length(&legs[1]))))
                continue;
            clearance /= sqrt(norm(surface_area_vector(surface, (Vec2){at.x, at.y})));
        }
        const int moved = pole_count(&legs[1]) > pole_count(&legs[0]);
        if (pole_count(&legs[moved]) > 2 && isfinite(clearance))
            part_legs(&legs[moved], &legs[!moved], normal, wire.count > 2 ? FARTHEST : FARTHEST / 2, clearance);
    }
}
