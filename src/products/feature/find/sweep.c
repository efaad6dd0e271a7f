// A sweep's path is found by walking along the tube. Each slice gives a point of it, and the way on.
#include "products/feature/find/tube.h"

#include "base/algebra.h"
#include "products/feature/find/spline_fit.h"

enum { MOST_STEPS = 400, CORRECTIONS = 2, DENSE_STEPS = 1000 };
// A step along the path, as a share of the root of the profile's area.
static const double STEP = 0.4;
// The profile's area may vary by this share, and the caps may lean by this angle.
static const double AREA_SLACK = 0.02, CAP_SLACK = 2 * DEGREE;

// The walk ends within so many steps of the far cap, so that its last step is neither short nor long.
static const double LAST_STEP = 1.5;

static Slice slice_square(Arena *arena, const Tube *tube, Vec3 at, Vec3 heading) {
    Slice slice = {.centre = at, .heading = heading};
    for (int i = 0; i <= CORRECTIONS && (i == 0 || slice.runs.count); i++) {
        const Frame plane = frame_about(slice.centre, slice.heading);
        slice = slice_tube(arena, tube, &plane, 0);
    }
    return slice;
}

// The centres of the slices between the caps. None if the slices differ.
static Places walk(Arena *arena, const Tube *tube, double area) {
    const Frame *start = &tube->caps[0].plane, *end = &tube->caps[1].plane;
    const double step = STEP * sqrt(area);
    Places path = {0};
    Slice slice = {.centre = start->origin, .heading = start->z};
    PUSH(arena, path, start->origin);
    while (distance(slice.centre, end->origin) > LAST_STEP * step) {
        slice = slice_square(arena, tube, add_scaled(slice.centre, slice.heading, step), slice.heading);
        if (!slice.runs.count || fabs(slice.area - area) > AREA_SLACK * area || path.count == MOST_STEPS)
            return (Places){0};
        PUSH(arena, path, slice.centre);
    }
    PUSH(arena, path, end->origin);
    return path;
}

// A path that lies in a plane is put exactly there, so that the flat sides of the sweep are planes.
static void flatten(const Tube *tube, Segment *path) {
    const Part *part = tube->part;
    Vec3 middle, normal = principal_axes(path->points.at, path->points.count, &middle).vector[0];
    for (int axis = 0; axis < 3; axis++)
        if (fabs(component(normal, axis)) > cos(CAP_SLACK / 10)) normal = axis_vector(axis);
    EACH (side, tube->sides)
        if (part->faces.at[*side].surface.kind == SURFACE_PLANE) normal = part->faces.at[*side].surface.frame.z;
    const Range range = range_along(path->points, normal);
    if (range.high - range.low > 2 * TUBE_SLACK * part->size) return;
    const Vec3 start = path->points.at[0];
    EACH (point, path->points) *point = add(start, reject(sub(*point, start), normal));
    for (int end = 0; end < 2; end++) path->tangents[end] = unit(reject(path->tangents[end], normal));
}

static Segment smooth_path(Run *run, const Tube *tube, Places centres) {
    double *lengths = NEW(run->scratch, double, centres.count);
    for (int i = 1; i < centres.count; i++) lengths[i] = lengths[i - 1] + distance(centres.at[i - 1], centres.at[i]);
    const Spline spline = spline_interpolate(run->scratch, lengths, centres.at, centres.count);
    Places line = {0};
    for (int i = 0; i <= DENSE_STEPS; i++)
        PUSH(run->scratch, line, spline_point(&spline, lengths[centres.count - 1] * i / DENSE_STEPS, NULL));
    Segment path = spline_along(run->arena, line, steps_needed(run->scratch, line, TUBE_SLACK * tube->part->size / 2));
    path.tangents[0] = tube->caps[0].plane.z;
    path.tangents[1] = scale(tube->caps[1].plane.z, -1);
    flatten(tube, &path);
    return path;
}

// A round tube of cylinders and tori follows their axes and rings exactly.
static Contour pipe_path(Arena *arena, const Tube *tube) {
    const Part *part = tube->part;
    Contour path = {0};
    const PartFace *face = tube->caps[0].face, *before = NULL;
    Vec3 at = tube->caps[0].plane.origin, heading = tube->caps[0].plane.z;
    while (face != tube->caps[1].face) {
        const Border *exit = NULL;
        EACH (border, face->borders)
            if (before ? &part->faces.at[border->other] != before : border->wire == tube->caps[0].wire) exit = border;
        if (!exit || exit->edge->curve.kind != CURVE_CIRCLE || path.count > tube->sides.count) return (Contour){0};
        const Frame *frame = &face->surface.frame;
        Vec3 to = exit->edge->curve.frame.origin;
        if (before && face->surface.kind == SURFACE_TORUS) {
            const Vec3 out = unit(cross(frame->z, sub(to, at)));
            const Vec3 middle = add_scaled(frame->origin, out, face->surface.radius * (dot(out, heading) < 0 ? -1 : 1));
            PUSH(arena, path, segment_through(arena, SEGMENT_ARC, (Vec3[]){at, middle, to}, 3));
            heading = sub(scale(unit(sub(to, at)), 2 * dot(heading, unit(sub(to, at)))), heading);
        } else if (before) {
            to = add_scaled(at, heading, distance(at, to));
            PUSH(arena, path, segment_through(arena, SEGMENT_LINE, (Vec3[]){at, to}, 2));
        }
        if (before) at = to;
        before = face;
        face = &part->faces.at[exit->other];
    }
    return path;
}

static bool is_pipe(const Tube *tube) {
    EACH (side, tube->sides) {
        const SurfaceKind kind = tube->part->faces.at[*side].surface.kind;
        if (kind != SURFACE_CYLINDER && kind != SURFACE_TORUS) return false;
    }
    return tube->sides.count > 1;
}

bool tube_as_sweep(Run *run, const Tube *tube, Feature *sweep) {
    *sweep = (Feature){.kind = FEATURE_SWEEP, .sketch = cap_sketch(run, tube, &tube->caps[0])};
    const Contour *outline = &sweep->sketch.profiles.at[0].at[0];
    if (is_pipe(tube) && outline->at[0].kind == SEGMENT_CIRCLE) {
        sweep->path = pipe_path(run->arena, tube);
        return sweep->path.count > 1;
    }
    bool freeform = false;
    EACH (side, tube->sides) freeform |= surface_is_freeform(&tube->part->faces.at[*side].surface);
    if (!freeform) return false;
    const Slice slice = slice_tube(run->scratch, tube, &tube->caps[0].plane, 1);
    if (!slice.runs.count || angle_between(slice.heading, tube->caps[0].plane.z) > CAP_SLACK) return false;
    const Places centres = walk(run->scratch, tube, slice.area);
    if (centres.count < 4) return false;
    // A straight one is an extrusion.
    const double detour = polyline_length(centres) - distance(centres.at[0], centres.at[centres.count - 1]);
    PUSH(run->arena, sweep->path, smooth_path(run, tube, centres));
    return detour > TUBE_SLACK * tube->part->size;
}
