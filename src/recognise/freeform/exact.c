// A face that runs smoothly into free-form ones can be lost among them while the primitives are chosen. Once those are
// cut away, it shows by being exact.
#include "recognise/fit/guess.h"
#include "recognise/freeform/face.h"

enum { MOST_POINTS = 200, SPARE_VERTICES = 6 };
// This share of its vertices must be within so many tolerances. Those on spline edges are often not.
static const double EXACT_SHARE = 0.7, TOLERANCES = 2;
// Any three stations fit a circle, so it must be this many times as wide as its triangles.
static const double LEAST_STEPS = 3.5;
// A cylinder need only be as near as a spline would, if it meets its smooth neighbours within this angle.
static const double TANGENT = 0.5 * DEGREE;
// The sides of a polygon bend by more than the angle, and lie within so many of their sags of the circle round it.
static const double LEAST_BEND = 4 * DEGREE, SAGS = 1.6;
// The normals of those vertices keep within this angle of the surface's.
static const double ASKEW = 6 * DEGREE;

static bool is_proved(Arena *scratch, const Area *area, const Surface *surface) {
    const Mesh *mesh = &area->mesh;
    const int count = mesh->points.count;
    double *offs = NEW(scratch, double, count), *skews = NEW(scratch, double, count), span = 0, step = 0;
    Vec3 *normals = NEW(scratch, Vec3, count);
    for (int v = 0; v < count; v++) {
        const Foot foot = surface_foot(surface, mesh->points.at[v]);
        offs[v] = fabs(foot.distance);
        normals[v] = foot.normal;
        skews[v] = norm(cross(foot.normal, area->normals[v]));
    }
    for (int h = 0; h < mesh->corners.count; h++) {
        const Vec3 normal = normals[edge_start(mesh, h)];
        step += angle_between(normal, normals[edge_end(mesh, h)]) * 1.5 / mesh->corners.count;
        span = greater(span, angle_between(normal, normals[edge_start(mesh, 0)]));
    }
    LIST(double) kinks = {0};
    EACH (side, area->sides)
        for (int i = 0; i < side->edges.count; i++)
            if (holds_tangent(side, i))
                PUSH(scratch, kinks,
                     norm(cross(outward_at(side->region, side->points[i]),
                                surface_foot(surface, side->points[i]).normal)));
    const bool plain = surface->kind == SURFACE_CYLINDER && quantile(kinks.at, kinks.count, EXACT_SHARE) < TANGENT;
    return quantile(offs, count, EXACT_SHARE) < greater(TOLERANCES * area->tolerance, plain * area->accuracy / 2) &&
           offs[count - 1] < TOLERANCES * area->accuracy && quantile(skews, count, EXACT_SHARE) < ASKEW &&
           span > LEAST_STEPS * step;
}

static Clues gather_clues(Arena *scratch, const Survey *survey, const Area *area, Sample *sample) {
    const Mesh *mesh = &area->mesh;
    Clues clues = {0};
    for (int i = 0, taken = min_int(mesh->points.count, MOST_POINTS); i < taken; i++)
        PUSH(scratch, sample->points, mesh->points.at[spread_pick(i, taken, mesh->points.count)]);
    for (int i = 0, taken = min_int(triangle_count(mesh), MOST_POINTS); i < taken; i++) {
        const int t = spread_pick(i, taken, triangle_count(mesh));
        PUSH(scratch, clues,
             (Clue){unit(triangle_vector(mesh, t)), triangle_centre(mesh, t), triangle_circumcentre(mesh, t),
                    triangle_area(mesh, t), survey->curvature[survey->patches.facets.of_triangle[area->source.at[t]]]});
    }
    return clues;
}

// Moves the surface out to the polygon's corners. False unless all else then lies within the sag of its sides.
static bool circumscribe(Arena *scratch, const Area *area, double widest_step, Surface *surface) {
    const Mesh *mesh = &area->mesh;
    LIST(double) bends = {0};
    for (int h = 0; h < mesh->corners.count; h++) {
        const double bend = mesh->twin[h] > h
                                ? angle_between(triangle_vector(mesh, h / 3), triangle_vector(mesh, mesh->twin[h] / 3))
                                : 0;
        if (bend > LEAST_BEND) PUSH(scratch, bends, bend);
    }
    const double step = quantile(bends.at, bends.count, 0.5) / cos(surface->angle);
    double outermost = -INFINITY, deepest = 0;
    EACH (point, mesh->points) outermost = greater(outermost, surface_foot(surface, *point).distance);
    for (int h = 0; h < mesh->corners.count; h++) {
        const Vec3 point = edge_midpoint(mesh, h);
        const double sag = axis_distance(&surface->frame, point) * (1 - cos(step / 2));
        deepest = greater(deepest, (outermost - surface_foot(surface, point).distance) / (sag + area->accuracy));
    }
    surface->radius += outermost / cos(surface->angle);
    return step < widest_step && deepest < SAGS;
}

bool fit_polygon(Arena *scratch, const Survey *survey, const Area *area, double widest_step, Region *region) {
    static const SurfaceKind kinds[] = {SURFACE_CYLINDER, SURFACE_CONE};
    Sample sample = {0};
    const Clues clues = gather_clues(scratch, survey, area, &sample);
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        *region = (Region){0};
        if (fit_surface(scratch, kinds[k], &sample, clues, area->accuracy, &region->surface) < area->most_sag &&
            circumscribe(scratch, area, widest_step, &region->surface) &&
            lies_along(area, deviation_of(survey->mesh, area->source, &region->surface), region))
            return true;
    }
    return false;
}

bool fit_primitive(Arena *scratch, const Survey *survey, const Area *area, Region *region) {
    static const SurfaceKind kinds[] = {SURFACE_CYLINDER, SURFACE_CONE, SURFACE_SPHERE, SURFACE_TORUS};
    Sample sample = {0};
    const Clues clues = gather_clues(scratch, survey, area, &sample);
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        *region = (Region){0};
        Sample weighed = sample;
        if (sample.points.count < parameter_count(kinds[k]) + SPARE_VERTICES ||
            !(fit_surface(scratch, kinds[k], &sample, clues, area->accuracy, &region->surface) <
              TOLERANCES * area->accuracy))
            continue;
        refine_robustly(scratch, &region->surface, &weighed, area->tolerance);
        if (!is_proved(scratch, area, &region->surface) || !lies_along(area, 0, region)) continue;
        region->noise = region->tolerance = noise_of(scratch, &region->surface, &sample, area->tolerance);
        return true;
    }
    return false;
}
