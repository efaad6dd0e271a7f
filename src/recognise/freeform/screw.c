// Screw surfaces: threads, worms and twisted flutes. Their normals give the motion roughly (Pottmann and Randrup 1998).
// The edges that run along its helices then give it exactly, and every such face has those on its borders.
#include "base/algebra.h"
#include "recognise/freeform/layout.h"

enum { REFINEMENTS = 14, SPANS_PER_TURN = 20 };
// An edge runs along a helix if it strays by less than this share of its length at first. The share halves in each
// refinement.
static const double FIRST_STRAY = 0.1;
// Such edges must wind round the axis by this much in all, and the area by half of it.
static const double LEAST_WINDING = 0.8 * TURN;
// With a lead of fewer accuracies than this it is a revolution.
static const double LEAST_LEAD = 50;
// In the end it may stray by this share, since CAD programs only come near a helix. Edges within so many accuracies of
// the largest radius are on a crest.
static const double LAST_STRAY = 0.012, NEAR = 2;
// Keeps the motion solvable where the area does not decide all of it.
static const double DAMPING = 1e-9;
// The sheet runs on by this angle beyond the area.
static const double MARGIN = 3 * DEGREE;

// Each normal is square to the velocity, shift + spin x point. One coordinate of the spin is taken as 1.
static double fit_motion(const Area *area, Vec3 centre, int axis, Surface *screw) {
    const Mesh *mesh = &area->mesh;
    LeastSquares problem = {.unknowns = 5};
    double squares = 0, x[5];
    for (int v = 0; v < mesh->points.count; v++) {
        const Vec3 normal = area->normals[v], moment = cross(sub(mesh->points.at[v], centre), normal);
        const double row[5] = {normal.x, normal.y, normal.z, component(moment, (axis + 1) % 3),
                               component(moment, (axis + 2) % 3)};
        least_squares_add(&problem, row, -component(moment, axis));
        squares += squared(component(moment, axis));
    }
    if (!least_squares_solve(&problem, DAMPING, x)) return INFINITY;
    for (int i = 0; i < problem.unknowns; i++) squares -= x[i] * problem.right[i];
    const double spins[5] = {x[3], x[4], 1, x[3], x[4]};
    const Vec3 spin = vec3(spins[2 - axis], spins[3 - axis], spins[4 - axis]), shift = vec3(x[0], x[1], x[2]);
    screw->frame = frame_about(add_scaled(centre, cross(spin, shift), 1 / dot(spin, spin)), unit(spin));
    screw->lead = TURN * dot(spin, shift) / dot(spin, spin);
    return squares / dot(spin, spin);
}

// A point's distance from the axis and its height above the helix, with their changes as the axis shifts and tilts
// along x and y, and as the lead grows.
typedef struct {
    double angle, value[2], change[2][5];
} Place;

static Place place_of(const Surface *screw, Vec3 point, double near) {
    const Vec3 p = frame_local(&screw->frame, point);
    const double radius = sqrt(p.x * p.x + p.y * p.y), c = p.x / radius, s = p.y / radius;
    const double angle = unwrap(atan2(p.y, p.x), near, TURN), rate = screw->lead / TURN, lean = rate / radius;
    return (Place){angle,
                   {radius, p.z - rate * angle},
                   {{-c, -s, -c * p.z, -s * p.z, 0},
                    {-lean * s, lean * c, p.x - lean * s * p.z, p.y + lean * c * p.z, -angle / TURN}}};
}

// The same place, by the angle that is nearest to another.
static Place turned_near(const Surface *screw, Place place, double near) {
    const double turns = round((near - place.angle) / TURN);
    place.angle += TURN * turns;
    place.value[1] -= screw->lead * turns;
    place.change[1][4] -= turns;
    return place;
}

static double apart(const Place ends[2]) {
    return sqrt(squared(ends[1].value[0] - ends[0].value[0]) + squared(ends[1].value[1] - ends[0].value[1]));
}

// How far an edge strays from the helix through its start. Gives the angle that it turns by.
static double stray_of(const Mesh *mesh, const Surface *screw, int h, Place ends[2]) {
    ends[0] = place_of(screw, corner_point(mesh, h), 0);
    ends[1] = place_of(screw, corner_point(mesh, next_edge(h)), ends[0].angle);
    return apart(ends);
}

// Returns how far the edges that keep to a helix wind in all. `places` is room for those of the vertices.
static double refine_motion(const Area *area, double share, Place *places, Surface *screw) {
    const Mesh *mesh = &area->mesh;
    LeastSquares problem = {.unknowns = 5};
    double winding = 0, x[5];
    for (int v = 0; v < mesh->points.count; v++) places[v] = place_of(screw, mesh->points.at[v], 0);
    for (int h = 0; h < mesh->corners.count; h++) {
        if (mesh->twin[h] > h) continue;
        Place ends[2] = {places[edge_start(mesh, h)], places[edge_end(mesh, h)]};
        if (fabs(ends[1].angle - ends[0].angle) > PI) ends[1] = turned_near(screw, ends[1], ends[0].angle);
        const double stray = apart(ends) / greater(share * edge_length(mesh, h), area->accuracy / 2);
        const double weight = 1 / (1 + squared(stray));
        winding += (stray < 2) * fabs(ends[1].angle - ends[0].angle);
        for (int k = 0; k < 2; k++) {
            double row[5];
            for (int i = 0; i < 5; i++) row[i] = weight * (ends[1].change[k][i] - ends[0].change[k][i]);
            least_squares_add(&problem, row, weight * (ends[0].value[k] - ends[1].value[k]));
        }
    }
    if (!least_squares_solve(&problem, DAMPING, x)) return 0;
    screw->frame = frame_with(frame_point(&screw->frame, vec3(x[0], x[1], 0)),
                              unit(frame_direction(&screw->frame, vec3(x[2], x[3], 1))), screw->frame.x);
    screw->lead += x[4];
    return winding;
}

static double *count_turns(Arena *scratch, const Area *area, const Surface *screw) {
    const Mesh *mesh = &area->mesh;
    double *turns = NEW(scratch, double, mesh->points.count);
    Marks reached = marks_new(scratch, mesh->points.count);
    Ints queue = {0};
    PUSH(scratch, queue, 0);
    for (int i = 0; i < queue.count; i++)
        EACH (h, group_at(&area->corners, queue.at[i])) {
            const int v = edge_end(mesh, *h);
            if (!mark(&reached, v)) continue;
            turns[v] = place_of(screw, mesh->points.at[v],
                                i ? turns[queue.at[i]] : place_of(screw, mesh->points.at[0], 0).angle)
                           .angle;
            PUSH(scratch, queue, v);
        }
    return turns;
}

static Vec2 range_of(const double *values, int count) {
    Vec2 range = {INFINITY, -INFINITY};
    for (int i = 0; i < count; i++) range = (Vec2){lesser(range.u, values[i]), greater(range.v, values[i])};
    return range;
}

static Surface by_normals(const Area *area) {
    const Vec3 centre = box_centre(mesh_box(&area->mesh));
    Surface best = {.kind = SURFACE_REVOLUTION, .frame = WORLD};
    double least = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        Surface surface = best;
        const double misfit = fit_motion(area, centre, axis, &surface);
        if (misfit < least) best = surface;
        least = lesser(least, misfit);
    }
    return best;
}

// A thread mostly has a cylinder for its crest or its root. Then the longest side with that gives the lead.
static bool by_neighbour(Arena *scratch, const Area *area, Surface *screw) {
    const Side *longest = NULL;
    EACH (side, area->sides)
        if (side->region && surface_has_axis(&side->region->surface) &&
            (!longest || side->edges.count > longest->edges.count))
            longest = side;
    if (!longest) return false;
    *screw = (Surface){.kind = SURFACE_REVOLUTION, .frame = longest->region->surface.frame};
    LIST(double) leads = {0};
    EACH (h, longest->edges) {
        Place ends[2];
        stray_of(&area->mesh, screw, *h, ends);
        const double lead = TURN * (ends[1].value[1] - ends[0].value[1]) / (ends[1].angle - ends[0].angle);
        if (isfinite(lead)) PUSH(scratch, leads, lead);
    }
    screw->lead = quantile(leads.at, leads.count, 0.5);
    return true;
}

static bool settles(const Area *area, int first_round, Place *places, Surface *screw) {
    for (int round = first_round; round < REFINEMENTS; round++)
        if (!(refine_motion(area, ldexp(FIRST_STRAY, -round), places, screw) > LEAST_WINDING)) return false;
    return fabs(screw->lead) > LEAST_LEAD * area->accuracy;
}

bool find_screw(Arena *scratch, const Area *area, Sweep *screw) {
    Place *places = NEW(scratch, Place, area->mesh.points.count);
    if (!(by_neighbour(scratch, area, &screw->surface) && settles(area, REFINEMENTS / 4, places, &screw->surface))) {
        screw->surface = by_normals(area);
        if (!settles(area, 0, places, &screw->surface)) return false;
    }
    screw->turns = count_turns(scratch, area, &screw->surface);
    const Vec2 range = range_of(screw->turns, area->mesh.points.count);
    return range.v - range.u > LEAST_WINDING / 2;
}

bool is_helical(const Area *area, const Sweep *screw, int h) {
    Place ends[2];
    return stray_of(&area->mesh, &screw->surface, h, ends) < LAST_STRAY * edge_length(&area->mesh, h) + area->tolerance;
}

void bar_crests(const Area *area, const Sweep *screw, bool *barred) {
    const Mesh *mesh = &area->mesh;
    double nearest = INFINITY, farthest = 0;
    for (int pass = 0; pass < 2; pass++)
        for (int h = 0; h < mesh->corners.count; h++) {
            if (!is_helical(area, screw, h)) continue;
            const double radius = axis_distance(&screw->surface.frame, corner_point(mesh, h));
            nearest = lesser(nearest, radius);
            farthest = greater(farthest, radius);
            barred[h] = pass && lesser(radius - nearest, farthest - radius) < NEAR * area->accuracy;
        }
}

static Vec3 screwed(const Surface *screw, Vec3 place, double angle) {
    return frame_point(&screw->frame,
                       vec3(place.x * cos(angle), place.x * sin(angle), place.z + screw->lead / TURN * angle));
}

Sheet screwed_sheet(Arena *scratch, const Area *area, const Sweep *screw, const Sheet *profile, Vec2 *at) {
    const Vec2 range = range_of(screw->turns, area->mesh.points.count);
    const double whole = range.v - range.u + 2 * MARGIN;
    const int count = 2 + (int)(SPANS_PER_TURN * whole / TURN), width = profile->u.count;
    Sheet sheet = {.v = profile->u, .poles = NEW(scratch, Vec3, count * width)};
    double *angles = NEW(scratch, double, count);
    Vec3 *helix = NEW(scratch, Vec3, count);
    for (int i = 0; i < count; i++) {
        // The steps are shorter at the ends, where it strays most.
        const double steps = i && i < count - 1 ? i - 0.5 : max_int(i - 1, 0);
        angles[i] = range.u - MARGIN + whole * steps / (count - 2);
    }
    for (int j = 0; j < width; j++) {
        for (int i = 0; i < count; i++) helix[i] = screwed(&screw->surface, profile->poles[j], angles[i]);
        const Spline spline = spline_interpolate(scratch, angles, helix, count);
        for (int i = 0; i < count; i++) sheet.poles[i * width + j] = spline.poles[i];
        sheet.u = spline.basis;
    }
    for (int v = 0; v < area->mesh.points.count; v++) at[v] = (Vec2){screw->turns[v], at[v].u};
    return sheet;
}
