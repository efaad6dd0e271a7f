// Extrusions, revolutions and screws: surfaces that one profile curve describes.
#include "base/algebra.h"
#include "recognise/freeform/layout.h"

// How far the normals may be from square to the direction of travel, as the root of their mean square.
static const double SKEW = 4 * DEGREE;
// A place along the profile that is reached on two ways may differ by this share of the whole length.
static const double MISCLOSURE = 0.15;
// A tangent neighbour may be askew by this much, at the given share of its edges.
static const double TANGENT_SKEW = 0.7 * DEGREE, TANGENT_SHARE = 0.8;
// Over a smaller angle, any smooth patch is nearly a revolution.
static const double LEAST_TURN = 20 * DEGREE;
enum { REFINEMENTS = 3 };
// An edge within this angle of the direction is a ruling.
static const double RULING = DEGREE / 20;
// An axis that is farther off than this many sizes of the area makes an extrusion.
static const double FARTHEST_AXIS = 100;

static Vec3 extrusion_direction(const Mesh *mesh) {
    Matrix3 normals = {0};
    for (int t = 0; t < triangle_count(mesh); t++) {
        const Vec3 vector = triangle_vector(mesh, t);
        matrix3_add_outer(&normals, vector, vector, 1 / greater(norm(vector), 1e-300));
    }
    const Vec3 rough = matrix3_eigen(&normals).vector[0];
    Vec3 sum = {0, 0, 0}; // the rulings give it more exactly, where the mesh has any
    for (int h = 0; h < mesh->corners.count; h++) {
        const Vec3 edge = edge_vector(mesh, h);
        if (norm(cross(unit(edge), rough)) < RULING) sum = add_scaled(sum, edge, dot(edge, rough));
    }
    return norm(sum) > 0 ? unit(sum) : rough;
}

static bool revolution_axis(Arena *scratch, const Mesh *mesh, Frame *frame) {
    const int count = triangle_count(mesh);
    Line *normals = NEW(scratch, Line, count);
    for (int t = 0; t < count; t++)
        normals[t] = (Line){triangle_circumcentre(mesh, t), unit(triangle_vector(mesh, t)), triangle_area(mesh, t)};
    Frame axes[2];
    for (int round = 0; round < REFINEMENTS; round++) {
        if (!axes_meeting(normals, count, axes)) return false;
        // Only triangles with two corners on one parallel point at the axis exactly. The others lose their say.
        double *misses = NEW(scratch, double, 2 * count);
        for (int t = 0; t < count; t++)
            misses[t] = misses[count + t] =
                fabs(dot(cross(axes[0].z, normals[t].direction), sub(normals[t].point, axes[0].origin)));
        const double typical = greater(quantile(misses + count, count, 0.5), 1e-300);
        for (int t = 0; t < count; t++) normals[t].weight = triangle_area(mesh, t) / (1 + pow(misses[t] / typical, 2));
    }
    *frame = axes[0];
    return true;
}

// The way in which a point moves as the profile sweeps the surface.
static Vec3 travel(const Surface *surface, Vec3 point) {
    const Frame *frame = &surface->frame;
    if (surface->kind == SURFACE_EXTRUSION) return frame->z;
    return unit(add_scaled(cross(frame->z, sub(point, frame->origin)), frame->z, surface->lead / TURN));
}

static bool slides_in_itself(Arena *scratch, const Area *area, const Surface *surface) {
    const Mesh *mesh = &area->mesh;
    double skew = 0;
    for (int h = 0; h < mesh->corners.count; h++)
        skew += triangle_area(mesh, h / 3) / 3 *
                squared(dot(area->normals[edge_start(mesh, h)], travel(surface, corner_point(mesh, h))));
    LIST(double) skews = {0};
    EACH (side, area->sides)
        for (int i = 0; i < side->edges.count; i++)
            if (holds_tangent(side, i))
                PUSH(scratch, skews,
                     fabs(dot(outward_at(side->region, side->points[i]), travel(surface, side->points[i]))));
    return skew <= SKEW * SKEW * mesh_area(mesh) && quantile(skews.at, skews.count, TANGENT_SHARE) < TANGENT_SKEW;
}

Vec3 sweep_place(const Sweep *sweep, Vec3 point, int vertex) {
    Vec3 place = profile_place(&sweep->surface, point);
    if (!sweep->turns) return place;
    const Vec3 local = frame_local(&sweep->surface.frame, point);
    place.z -= sweep->surface.lead / TURN * unwrap(atan2(local.y, local.x), sweep->turns[vertex], TURN);
    return place;
}

Vec3 sweep_normal(const Sweep *sweep, Vec3 point, Vec3 normal) {
    const Frame *frame = &sweep->surface.frame;
    if (sweep->surface.kind == SURFACE_EXTRUSION) return unit(vec3(dot(normal, frame->x), dot(normal, frame->y), 0));
    return unit(vec3(dot(normal, unit(reject(sub(point, frame->origin), frame->z))), 0, dot(normal, frame->z)));
}

// The signed length of each half-edge along the profile.
static double *profile_steps(Arena *scratch, const Area *area, const Sweep *sweep) {
    const Mesh *mesh = &area->mesh;
    const Vec3 upright = sweep->surface.kind == SURFACE_EXTRUSION ? vec3(0, 0, 1) : vec3(0, 1, 0);
    double *steps = NEW(scratch, double, mesh->corners.count);
    for (int h = 0; h < mesh->corners.count; h++) {
        const int a = edge_start(mesh, h), b = edge_end(mesh, h);
        const Vec3 from = mesh->points.at[a], to = mesh->points.at[b];
        const Vec3 step = sub(sweep_place(sweep, to, b), sweep_place(sweep, from, a));
        const Vec3 normal = add(sweep_normal(sweep, from, area->normals[a]), sweep_normal(sweep, to, area->normals[b]));
        steps[h] = dot(step, unit(cross(upright, normal)));
    }
    return steps;
}

// From vertex to vertex, short steps first.
static Vec2 *sum_steps(Arena *scratch, const Area *area, const double *steps) {
    const Mesh *mesh = &area->mesh;
    Vec2 *at = NEW(scratch, Vec2, mesh->points.count);
    Marks reached = marks_new(scratch, mesh->points.count);
    Ranking heap = {0};
    for (int v = 0; v >= 0;) {
        mark(&reached, v);
        EACH (h, group_at(&area->corners, v)) {
            heap_push(scratch, &heap, (Ranked){fabs(steps[*h]), *h});
            heap_push(scratch, &heap, (Ranked){fabs(steps[previous_edge(*h)]), previous_edge(*h)});
        }
        for (v = -1; v < 0 && heap.count;) {
            const int h = heap_pop(&heap).index, a = edge_start(mesh, h), b = edge_end(mesh, h);
            if (!marked(&reached, b))
                at[v = b].u = at[a].u + steps[h];
            else if (!marked(&reached, a))
                at[v = a].u = at[b].u - steps[h];
        }
    }
    return at;
}

// Where the lengths do not close, the profile is a ring. Only that of an extrusion may be.
Layout along_profile(Arena *scratch, const Area *area, const Sweep *sweep) {
    const Mesh *mesh = &area->mesh;
    if (!sweep->turns && !slides_in_itself(scratch, area, &sweep->surface)) return (Layout){0};
    const double *steps = profile_steps(scratch, area, sweep);
    Layout layout = {.at = sum_steps(scratch, area, steps)};
    double low = 0, high = 0;
    for (int v = 0; v < mesh->points.count; v++) {
        low = lesser(low, layout.at[v].u);
        high = greater(high, layout.at[v].u);
    }
    const double slack = MISCLOSURE * (high - low);
    for (int h = 0; h < mesh->corners.count; h++) {
        const double misclosure = fabs(layout.at[edge_end(mesh, h)].u - layout.at[edge_start(mesh, h)].u - steps[h]);
        if (misclosure <= slack + 2 * fabs(steps[h]) * (fabs(steps[h]) < slack)) continue;
        if (sweep->surface.kind != SURFACE_EXTRUSION || misclosure < high - low - slack) return (Layout){0};
        layout.girth = greater(layout.girth, misclosure);
    }
    for (int v = 0; v < mesh->points.count && layout.girth > 0; v++) layout.at[v].u *= TURN / layout.girth;
    return high > low ? layout : (Layout){0};
}

static bool turns_enough(const Mesh *mesh, const Frame *axis) {
    const Vec3 first = reject(sub(triangle_centre(mesh, 0), axis->origin), axis->z);
    EACH (point, mesh->points)
        if (angle_between(first, reject(sub(*point, axis->origin), axis->z)) > LEAST_TURN) return true;
    return false;
}

bool find_sweep(Arena *scratch, const Area *area, SurfaceKind kind, Sweep *sweep) {
    const Mesh *mesh = &area->mesh;
    const Box box = mesh_box(mesh);
    *sweep = (Sweep){.surface.kind = kind};
    Frame *frame = &sweep->surface.frame;
    if (kind == SURFACE_REVOLUTION)
        return revolution_axis(scratch, mesh, frame) && turns_enough(mesh, frame) &&
               distance(frame->origin, box.low) < FARTHEST_AXIS * box_diagonal(&box);
    *frame = frame_about(mesh->points.at[0], extrusion_direction(mesh));
    return true;
}
