#include "recognise/plant/fittings.h"

// A band of an elbow or a dome turns no farther than this.
static const double WIDEST_BEND = 61 * DEGREE;

// Some rings in a row.
typedef struct {
    const Curve *at;
    int count;
    double slack;
} Rings;

typedef bool Fit(Rings rings, Fitting *fitting);

static Vec3 centre(const Curve *ring) { return ring->frame.origin; }
static const Curve *last_of(Rings rings) { return rings.at + rings.count - 1; }

// How far a ring is from the circle that a surface has in its place. The axis may point either way.
static double miss(const Curve *ring, Vec3 middle, Vec3 axis, double radius) {
    return distance(centre(ring), middle) + ring->major * norm(cross(ring->frame.z, axis)) +
           greater(ring->major - radius, radius - ring->minor);
}

// Through the first and the last centre, and pointing as the normals of the rings do.
static Frame straight_frame(Rings rings) {
    const Vec3 along = unit(sub(centre(last_of(rings)), centre(rings.at)));
    return frame_about(centre(rings.at), dot(along, rings.at->frame.z) < 0 ? scale(along, -1) : along);
}

// Seen along the axis, the ellipse of a mitre is a circle too.
static bool fit_straight(Rings rings, Fitting *fitting) {
    if (distance(centre(rings.at), centre(last_of(rings))) <= rings.slack) return false;
    const Frame frame = straight_frame(rings);
    double radius = 0;
    EACH (ring, rings) radius += ring->minor / rings.count;
    EACH (ring, rings) {
        const Vec3 a = scale(reject(ring->frame.x, frame.z), ring->major);
        const Vec3 b = scale(reject(ring->frame.y, frame.z), ring->minor);
        const double off = greater(fabs(norm(a) - radius), fabs(norm(b) - radius)) + fabs(dot(a, b)) / (2 * radius);
        if (!(off + axis_distance(&frame, centre(ring)) <= rings.slack)) return false;
    }
    fitting->surface = (Surface){.kind = SURFACE_CYLINDER, .frame = frame, .radius = radius};
    return true;
}

// A short reducer knows its axis better from its rings than from their centres.
static Frame coaxial_frame(Rings rings) {
    if (distance(centre(rings.at), centre(last_of(rings))) > 2 * rings.at->major) return straight_frame(rings);
    Vec3 normal = {0, 0, 0};
    EACH (ring, rings) normal = add_scaled(normal, ring->frame.z, ring->major * ring->major);
    return frame_about(centre(rings.at), unit(normal));
}

static bool fit_reducer(Rings rings, Fitting *fitting) {
    const Frame frame = coaxial_frame(rings);
    const double height = frame_local(&frame, centre(last_of(rings))).z;
    if (fabs(height) <= rings.slack || fabs(last_of(rings)->major - rings.at->major) <= rings.slack) return false;
    const double slope = (last_of(rings)->major - rings.at->major) / height;
    EACH (ring, rings) {
        const double radius = rings.at->major + slope * frame_local(&frame, centre(ring)).z;
        if (!(miss(ring, onto_axis(&frame, centre(ring)), frame.z, radius) <= rings.slack)) return false;
    }
    fitting->surface = (Surface){.kind = SURFACE_CONE, .frame = frame, .radius = rings.at->major, .angle = atan(slope)};
    return true;
}

static bool fit_eccentric_reducer(Rings rings, Fitting *fitting) {
    const Curve *start = rings.at, *end = last_of(rings);
    const Vec3 way = sub(centre(end), centre(start)), axis = unit(add(start->frame.z, end->frame.z));
    if (fabs(dot(way, axis)) <= rings.slack || end->major == 0) return false;
    EACH (ring, rings) {
        const double share = dot(sub(centre(ring), centre(start)), axis) / dot(way, axis);
        const double radius = start->major + share * (end->major - start->major);
        if (!(miss(ring, add_scaled(centre(start), way, share), axis, radius) <= rings.slack)) return false;
    }
    fitting->surface =
        (Surface){.kind = SURFACE_CONE, .frame = frame_about(centre(start), axis), .radius = start->major};
    fitting->eccentric = true;
    return true;
}

static bool fit_flange(Rings rings, Fitting *fitting) {
    const Frame frame = rings.at->frame;
    EACH (ring, rings)
        if (fabs(frame_local(&frame, centre(ring)).z) + ring->major * norm(cross(ring->frame.z, frame.z)) > rings.slack)
            return false;
    fitting->surface = (Surface){.kind = SURFACE_PLANE, .frame = frame};
    return true;
}

// With the heights z and the radii r of the rings, z^2 + r^2 is linear in z.
static bool fit_dome(Rings rings, Fitting *fitting) {
    Frame frame = coaxial_frame(rings);
    double z = 0, zz = 0, q = 0, zq = 0;
    EACH (ring, rings) {
        const double height = frame_local(&frame, centre(ring)).z, square = height * height + ring->major * ring->major;
        z += height / rings.count;
        zz += height * height / rings.count;
        q += square / rings.count;
        zq += height * square / rings.count;
    }
    if (!(zz - z * z > rings.slack * rings.slack)) return false;
    const double middle = (zq - z * q) / (2 * (zz - z * z)), radius = sqrt(q - 2 * middle * z + middle * middle);
    frame.origin = add_scaled(frame.origin, frame.z, middle);
    double before = 0;
    EACH (ring, rings) {
        const double height = frame_local(&frame, centre(ring)).z, latitude = atan2(height, ring->major);
        const double off = miss(ring, onto_axis(&frame, centre(ring)), frame.z, ring->major);
        if (!(off + fabs(hypot(height, ring->major) - radius) <= rings.slack)) return false;
        if (ring > rings.at && fabs(latitude - before) > WIDEST_BEND) return false;
        before = latitude;
    }
    fitting->surface = (Surface){.kind = SURFACE_SPHERE, .frame = frame, .radius = radius};
    return true;
}

// The planes of the rings meet in the axis. Their normals give it far better than the slight arc of their centres.
static bool fit_elbow(Rings rings, Fitting *fitting) {
    Vec3 axis = {0, 0, 0}, middle = {0, 0, 0}, outward = {0, 0, 0};
    for (const Curve *ring = rings.at; ring < last_of(rings); ring++) {
        if (dot(ring->frame.z, ring[1].frame.z) < cos(WIDEST_BEND)) return false;
        axis = add(axis, cross(ring->frame.z, ring[1].frame.z));
    }
    if (norm(axis) * rings.at->major <= 2 * rings.slack) return false;
    axis = unit(axis);
    double tube = 0, along = 0;
    EACH (ring, rings) {
        const Vec3 out = unit(cross(ring->frame.z, axis)), offset = sub(centre(ring), centre(rings.at));
        middle = add_scaled(middle, offset, 1.0 / rings.count);
        outward = add_scaled(outward, out, 1.0 / rings.count);
        along += dot(out, offset) / rings.count;
        tube += ring->major / rings.count;
    }
    double radius = (along - dot(outward, middle)) / (1 - dot(outward, outward)); // negative if the normals point back
    radius = copysign(greater(fabs(radius), tube), radius);
    const Vec3 origin = add(centre(rings.at), add_scaled(middle, outward, -radius));
    double sweep = 0;
    EACH (ring, rings) {
        const Vec3 out = unit(cross(ring->frame.z, axis));
        if (!(miss(ring, add_scaled(origin, out, radius), cross(axis, out), tube) <= rings.slack)) return false;
        if (ring == rings.at) continue;
        const double step =
            atan2(dot(cross(ring[-1].frame.z, ring->frame.z), axis), dot(ring[-1].frame.z, ring->frame.z));
        if (step <= 0) return false;
        sweep += step;
    }
    if (sweep >= TURN) return false;
    const Frame frame = frame_with(origin, axis, scale(cross(rings.at->frame.z, axis), radius));
    fitting->surface = (Surface){.kind = SURFACE_TORUS, .frame = frame, .radius = fabs(radius), .tube = tube};
    fitting->sweep = sweep;
    return true;
}

// Strides out for as long as the bands fit, and then closes in.
static bool longest(const Tube *tube, Fit *fit, int fewest_bands, Fitting *fitting) {
    const int first = fitting->first;
    int good = first + fewest_bands - 1, bad = tube->rings.count;
    for (int stride = 1; good + 1 < bad;) {
        const int last = bad < tube->rings.count ? (good + bad) / 2 : min_int(good + stride, bad - 1);
        if (!fit((Rings){tube->rings.at + first, last - first + 1, tube->slack}, fitting)) {
            bad = last;
            continue;
        }
        good = fitting->last = last;
        stride *= 2;
    }
    return fitting->last > first;
}

// Two rings lie on many surfaces, so what needs three comes first: one band of a fine elbow would pass for a straight.
bool fitting_from(const Tube *tube, int first, Fitting *fitting) {
    static const struct {
        Fit *fit;
        int fewest_bands;
    } trials[] = {{fit_elbow, 2},    {fit_flange, 1},  {fit_straight, 2}, {fit_reducer, 2},          {fit_dome, 3},
                  {fit_straight, 1}, {fit_reducer, 1}, {fit_elbow, 1},    {fit_eccentric_reducer, 1}};
    *fitting = (Fitting){.first = first};
    // A dome needs no more than two bands, where the second ends in its pole.
    const bool tip = first + 3 == tube->rings.count && tube->rings.at[first + 2].major == 0;
    for (size_t i = 0; i < sizeof trials / sizeof *trials; i++)
        if (longest(tube, trials[i].fit, trials[i].fewest_bands - (tip && trials[i].fit == fit_dome), fitting))
            return true;
    return false;
}
