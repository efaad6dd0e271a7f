#include "brep/plant/tube_shell.h"

#include "model/gaps.h"

// A cubic through this many steps of a circle stays within a millionth of its radius.
enum { ROUND_STEPS = 64 };
enum { SEAM_TRIES = 16 }; // places round the first ring

// The seam keeps this share of the pipe's radius from the axis of an elbow, if it can.
static const double SEAM_CLEARANCE = 0.25;
// As shares of the tube's slack: the least tolerance of an edge, and the least inner radius of an elbow.
static const double LEAST_GAP = 0.1, INNER_RADIUS = 0.3;

// One seam runs the length of the tube. This is its stretch on one fitting.
typedef struct {
    Surface surface; // for all but an elbow, turned so that the seam lies at u = 0
    Vec2 from, to;
    Vec3 end;
} Stretch;

// Readers take an elbow without an inner radius for a degenerate face, so it gets one that is too small to matter. Its
// ends slide along the pipes that it joins.
static void open_elbow(Fitting *elbow, double inner_radius) {
    Surface *torus = &elbow->surface;
    const double more = greater(torus->tube + inner_radius - torus->radius, 0), half = elbow->sweep / 2;
    const double shift = half < PI / 3 ? more / cos(half) : 0;
    torus->frame.origin = frame_point(&torus->frame, vec3(-shift * cos(half), -shift * sin(half), 0));
    torus->radius += more;
    elbow->deviation += fabs(shift - more);
}

static void take_elbow_ring(const Surface *torus, double u, Curve *ring) {
    const Vec3 outward = frame_direction(&torus->frame, vec3(cos(u), sin(u), 0)),
               ahead = cross(torus->frame.z, outward);
    const Vec3 centre = add_scaled(torus->frame.origin, outward, torus->radius);
    *ring =
        curve_circle(frame_with(centre, scale(ahead, dot(ahead, ring->frame.z) < 0 ? -1 : 1), outward), torus->tube);
}

// An elbow ends in circles of its own. A straight can take up their error, by its length.
static Tube with_true_elbows(Arena *arena, Tube tube) {
    tube.rings.at = COPY(arena, tube.rings.at, tube.rings.count);
    tube.fittings.at = COPY(arena, tube.fittings.at, tube.fittings.count);
    EACH (fitting, tube.fittings) {
        if (fitting->surface.kind != SURFACE_TORUS) continue;
        open_elbow(fitting, INNER_RADIUS * tube.slack);
        take_elbow_ring(&fitting->surface, 0, &tube.rings.at[fitting->first]);
        take_elbow_ring(&fitting->surface, fitting->sweep, &tube.rings.at[fitting->last]);
    }
    return tube;
}

// Where a line meets the plane of a ring.
static Vec3 in_plane(const Curve *ring, Vec3 point, Vec3 along) {
    return add_scaled(point, along, dot(sub(ring->frame.origin, point), ring->frame.z) / dot(along, ring->frame.z));
}

static Stretch stretch_from(const Tube *tube, const Fitting *fitting, Vec3 start) {
    const Curve *ring = &tube->rings.at[fitting->last];
    Stretch s = {.surface = fitting->surface};
    if (s.surface.kind == SURFACE_TORUS) {
        s.from.v = surface_parameters(&s.surface, start).v;
        s.to = (Vec2){fitting->sweep, s.from.v};
        s.end = surface_point(&s.surface, s.to);
    } else {
        Frame *frame = &s.surface.frame;
        *frame = frame_with(frame->origin, frame->z, sub(start, frame->origin));
        s.end = in_plane(ring, add_scaled(ring->frame.origin, frame->x, ring->minor), frame->z);
        s.from.v = fitting->eccentric ? 0 : surface_parameters(&s.surface, start).v;
        s.to.v = fitting->eccentric ? 1 : surface_parameters(&s.surface, s.end).v;
    }
    if (ring->major > 0) {
        s.end = curve_point(ring, curve_parameter(ring, s.end));
        return s;
    }
    Pole poles[2];
    for (int i = surface_poles(&s.surface, 0, poles); i-- > 0;)
        if (distance(poles[i].point, ring->frame.origin) < distance(poles[i].point, start)) {
            s.to.v = poles[i].v;
            s.end = poles[i].point;
        }
    return s;
}

static double seam_clearance(const Tube *tube, Vec3 point) {
    double least = INFINITY;
    EACH (fitting, tube->fittings) {
        if (fitting->surface.kind == SURFACE_TORUS)
            least = lesser(least, axis_distance(&fitting->surface.frame, point) / fitting->surface.tube);
        point = stretch_from(tube, fitting, point).end;
    }
    return least;
}

static Vec3 seam_start(const Tube *tube) {
    Vec3 best = {0, 0, 0};
    double widest = -1;
    for (int i = 0; i < SEAM_TRIES && widest < SEAM_CLEARANCE; i++) {
        const Vec3 point = curve_point(tube->rings.at, i * TURN / SEAM_TRIES);
        const double clearance = seam_clearance(tube, point);
        if (clearance > widest) best = point;
        widest = greater(widest, clearance);
    }
    return best;
}

// The ruled surface between two parallel circles. The parameter u is the angle from the x axis of the frame.
static Surface eccentric_sheet(Arena *arena, const Frame *frame, const Curve *start, const Curve *end) {
    double angles[ROUND_STEPS + 1];
    Vec3 circle[ROUND_STEPS + 1];
    for (int i = 0; i <= ROUND_STEPS; i++) {
        angles[i] = i * TURN / ROUND_STEPS;
        circle[i] = frame_direction(frame, vec3(cos(angles[i % ROUND_STEPS]), sin(angles[i % ROUND_STEPS]), 0));
    }
    const Spline round = spline_interpolate(arena, angles, circle, ROUND_STEPS + 1);
    const double knots[] = {0, 0, 1, 1};
    const int count = 2 * round.basis.count;
    Sheet *sheet = NEW(arena, Sheet, 1);
    *sheet = (Sheet){.u = round.basis, .v = {1, 2, COPY(arena, knots, 4)}, .poles = NEW(arena, Vec3, count)};
    for (int i = 0; i < count; i++) {
        const Curve *ring = i % 2 ? end : start;
        sheet->poles[i] = add_scaled(ring->frame.origin, round.poles[i / 2], ring->major);
    }
    Vec2 *at = NEW(arena, Vec2, ROUND_STEPS);
    Vec3 *landmarks = NEW(arena, Vec3, ROUND_STEPS);
    for (int i = 0; i < ROUND_STEPS; i++) {
        at[i] = (Vec2){(i + 0.5) * TURN / ROUND_STEPS, 0.5};
        landmarks[i] = sheet_at(sheet, at[i]).point;
    }
    sheet->landmarks = point_tree_build(arena, landmarks, ROUND_STEPS);
    sheet->landmark_at = at;
    return (Surface){.kind = SURFACE_SPLINE, .frame = *frame, .sheet = sheet};
}

// Gives the edge, which begins and ends at a new vertex.
static int add_ring(Arena *arena, Shell *shell, Curve ring, Vec3 point) {
    const int vertex = shell->vertices.count;
    PUSH(arena, shell->vertices, (Vertex){.point = point});
    const bool circle = ring.kind == CURVE_CIRCLE;
    if (circle && ring.major > 0)
        ring.frame = frame_with(ring.frame.origin, ring.frame.z, sub(point, ring.frame.origin));
    const double first = circle ? 0 : unwrap(curve_parameter(&ring, point), PI, TURN);
    PUSH(arena, shell->edges,
         (Edge){ring, first, first + TURN, .start = vertex, .end = vertex, .degenerate = ring.major == 0});
    return shell->edges.count - 1;
}

static int add_seam(Arena *arena, Shell *shell, const Stretch *s) {
    const Frame *f = &s->surface.frame;
    Edge seam = {.start = shell->vertices.count - 2, .end = shell->vertices.count - 1};
    const Vec3 start = surface_point(&s->surface, s->from), end = surface_point(&s->surface, s->to);
    if (s->surface.kind == SURFACE_TORUS) {
        const Vec3 local = frame_local(f, start);
        seam.curve = curve_circle(frame_with(add_scaled(f->origin, f->z, local.z), f->z, f->x), local.x);
        seam.last = s->to.u;
    } else if (s->surface.kind == SURFACE_SPHERE) {
        const Vec3 axis = scale(f->y, s->to.v > s->from.v ? -1 : 1);
        seam.curve = curve_circle(frame_with(f->origin, axis, sub(start, f->origin)), s->surface.radius);
        seam.last = fabs(s->to.v - s->from.v);
    } else {
        seam.curve = curve_line(start, unit(sub(end, start)));
        seam.last = distance(start, end);
    }
    PUSH(arena, shell->edges, seam);
    return shell->edges.count - 1;
}

static Spline straight_pcurve(Arena *arena, const Edge *edge, Vec3 from, Vec3 to) {
    return spline_interpolate(arena, (double[]){edge->first, edge->last}, (Vec3[]){from, to}, 2);
}

// A mitre rises and falls on its cylinder.
static Spline ring_pcurve(Arena *arena, const Edge *edge, const Surface *surface, Vec3 from, Vec3 round, double slack) {
    const Curve *ring = &edge->curve;
    if (surface->kind != SURFACE_CYLINDER || ring->major * norm(cross(ring->frame.z, surface->frame.z)) <= slack)
        return straight_pcurve(arena, edge, from, add(from, round));
    double parameters[ROUND_STEPS + 1];
    Vec3 points[ROUND_STEPS + 1];
    for (int i = 0; i <= ROUND_STEPS; i++) {
        const double share = (double)i / ROUND_STEPS;
        parameters[i] = edge_parameter(edge, share);
        points[i] = add_scaled(from, round, share);
        if (i % ROUND_STEPS) points[i].y = surface_parameters(surface, curve_point(ring, parameters[i])).v;
    }
    return spline_interpolate(arena, parameters, points, ROUND_STEPS + 1);
}

static void add_curved_face(Arena *arena, const Tube *tube, const Stretch *s, int start, int end, Shell *shell) {
    Face *face = &shell->faces.at[shell->faces.count - 1];
    const int seam = add_seam(arena, shell, s);
    const Edge *edges = shell->edges.at;
    const Vec3 from = vec3(s->from.u, s->from.v, 0), to = vec3(s->to.u, s->to.v, 0);
    const bool ahead = dot(edges[start].curve.frame.z, s->surface.frame.y) > 0;
    const Vec3 round = s->surface.kind == SURFACE_TORUS ? vec3(0, ahead ? -TURN : TURN, 0) : vec3(TURN, 0, 0);
    const bool onward = cross(round, sub(to, from)).z > 0; // the wire runs as the triangles do
    const Coedge uses[] = {{start, onward, ring_pcurve(arena, &edges[start], &s->surface, from, round, tube->slack)},
                           {seam, onward, straight_pcurve(arena, &edges[seam], add(from, round), add(to, round))},
                           {end, !onward, ring_pcurve(arena, &edges[end], &s->surface, to, round, tube->slack)},
                           {seam, !onward, straight_pcurve(arena, &edges[seam], from, to)}};
    Wire wire = {0};
    for (int i = 0; i < 4; i++) PUSH(arena, wire, uses[onward ? i : (4 - i) % 4]);
    PUSH(arena, face->wires, wire);
    face->reversed = !onward;
}

// `end` is -1 for a blind flange. The normal is that of the rings.
static void add_flat_face(Arena *arena, int start, int end, Shell *shell) {
    Face *face = &shell->faces.at[shell->faces.count - 1];
    face->reversed = end >= 0 && shell->edges.at[end].curve.major > shell->edges.at[start].curve.major;
    for (int i = 0; i < (end < 0 ? 1 : 2); i++) {
        Wire wire = {0};
        PUSH(arena, wire, (Coedge){.edge = i == face->reversed ? start : end, .forward = i == 0});
        PUSH(arena, face->wires, wire);
    }
}

void build_tube_shell(Arena *arena, const Tube *fitted, Shell *shell) {
    const Tube trued = with_true_elbows(arena, *fitted), *tube = &trued;
    *shell = (Shell){.cavity_of = -1};
    Vec3 point = seam_start(tube);
    int start = add_ring(arena, shell, tube->rings.at[0], point);
    EACH (fitting, tube->fittings) {
        const Curve *ring = &tube->rings.at[fitting->last];
        Stretch stretch = stretch_from(tube, fitting, point);
        if (fitting->eccentric)
            stretch.surface = eccentric_sheet(arena, &stretch.surface.frame, &tube->rings.at[fitting->first], ring);
        const bool flat = stretch.surface.kind == SURFACE_PLANE;
        point = stretch.end;
        const int end = flat && ring->major == 0 ? -1 : add_ring(arena, shell, *ring, point);
        PUSH(arena, shell->faces, (Face){.surface = stretch.surface, .deviation = fitting->deviation});
        if (flat)
            add_flat_face(arena, start, end, shell);
        else
            add_curved_face(arena, tube, &stretch, start, end, shell);
        start = end;
    }
    measure_gaps(shell, LEAST_GAP * tube->slack);
    shell_measure(shell);
}
