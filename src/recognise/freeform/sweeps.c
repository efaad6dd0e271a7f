// Extrusions and revolutions: surfaces that one profile curve describes.
#include "base/algebra.h"
#include "recognise/freeform/area.h"

// How far the normals may be from square to the direction of travel, as the root of their mean square.
static const double SKEW = 4 * DEGREE;
// A place along the profile that is reached on two ways may differ by this share of the whole length.
static const double MISCLOSURE = 0.15;
static const double NEAR_AXIS = 0.02; // of the largest radius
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
    return surface->kind == SURFACE_EXTRUSION ? surface->frame.z
                                              : unit(cross(surface->frame.z, sub(point, surface->frame.origin)));
}

static bool slides_in_itself(const Mesh *mesh, const Surface *surface) {
    double skew = 0;
    for (int t = 0; t < triangle_count(mesh); t++)
        skew += triangle_area(mesh, t) *
                pow(dot(unit(triangle_vector(mesh, t)), travel(surface, triangle_centre(mesh, t))), 2);
    return skew <= SKEW * SKEW * mesh_area(mesh);
}

// Spreads the length along the profile from vertex to vertex, short steps first. False if the profile is a ring.
static bool measure_along(Arena *scratch, const Mesh *mesh, const Surface *surface, const Vec3 *places, Vec2 *at) {
    const Groups corners = groups_by_key(scratch, mesh->corners.at, mesh->corners.count, mesh->points.count);
    double *steps = NEW(scratch, double, mesh->corners.count), low = 0, high = 0;
    for (int h = 0; h < mesh->corners.count; h++) {
        const Vec3 onward = cross(travel(surface, triangle_centre(mesh, h / 3)), triangle_vector(mesh, h / 3));
        Vec3 step = sub(places[edge_end(mesh, h)], places[edge_start(mesh, h)]);
        const Vec3 centre = triangle_centre(mesh, h / 3);
        const Vec3 heading = sub(profile_place(surface, add_scaled(centre, unit(onward), 1e-3 * edge_length(mesh, h))),
                                 profile_place(surface, centre));
        steps[h] = copysign(norm(step), dot(step, heading));
    }
    Marks reached = marks_new(scratch, mesh->points.count);
    Ranking heap = {0};
    for (int v = 0; v >= 0;) {
        mark(&reached, v);
        low = lesser(low, at[v].u);
        high = greater(high, at[v].u);
        EACH (h, group_at(&corners, v)) {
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
    for (int h = 0; h < mesh->corners.count; h++)
        if (fabs(at[edge_end(mesh, h)].u - at[edge_start(mesh, h)].u - steps[h]) >
            MISCLOSURE * (high - low) + 2 * fabs(steps[h]) * (fabs(steps[h]) < MISCLOSURE * (high - low)))
            return false;
    return high > low;
}

// False if the area comes near the axis without ending on it: its angle would jump there.
static bool find_ends_on_axis(const Area *area, Cloud *cloud) {
    int ends[2] = {0, 0};
    for (int v = 0; v < cloud->vertices; v++) {
        if (cloud->at[v].u < cloud->at[ends[0]].u) ends[0] = v;
        if (cloud->at[v].u > cloud->at[ends[1]].u) ends[1] = v;
    }
    for (int end = 0; end < 2; end++) cloud->on_axis[end] = cloud->points[ends[end]].x <= area->accuracy;
    double nearest = INFINITY, farthest = 0;
    for (int v = 0; v < cloud->vertices; v++) {
        nearest = lesser(nearest, cloud->points[v].x);
        farthest = greater(farthest, cloud->points[v].x);
    }
    return cloud->on_axis[0] || cloud->on_axis[1] || nearest > NEAR_AXIS * farthest;
}

static bool turns_enough(const Mesh *mesh, const Frame *axis) {
    const Vec3 first = reject(sub(triangle_centre(mesh, 0), axis->origin), axis->z);
    EACH (point, mesh->points)
        if (angle_between(first, reject(sub(*point, axis->origin), axis->z)) > LEAST_TURN) return true;
    return false;
}

bool find_sweep(Arena *scratch, const Area *area, SurfaceKind kind, Surface *surface, Cloud *cloud) {
    const Mesh *mesh = &area->mesh;
    *surface = (Surface){.kind = kind};
    if (kind == SURFACE_EXTRUSION)
        surface->frame = frame_about(mesh->points.at[0], extrusion_direction(mesh));
    else if (!revolution_axis(scratch, mesh, &surface->frame))
        return false;
    const Box box = mesh_box(mesh);
    if (!slides_in_itself(mesh, surface) ||
        distance(surface->frame.origin, box.low) > FARTHEST_AXIS * box_diagonal(&box))
        return false;
    Vec3 *places = NEW(scratch, Vec3, mesh->points.count);
    Vec2 *at = NEW(scratch, Vec2, mesh->points.count);
    for (int v = 0; v < mesh->points.count; v++) places[v] = profile_place(surface, mesh->points.at[v]);
    if (!measure_along(scratch, mesh, surface, places, at)) return false;
    *cloud = cloud_of(scratch, area, surface, places, at);
    return kind == SURFACE_EXTRUSION || (turns_enough(mesh, &surface->frame) && find_ends_on_axis(area, cloud));
}
