#include "recognise/plant/tube.h"

#include "base/groups.h"
#include "mesh/ring.h"
#include "recognise/plant/fittings.h"
#include "recognise/plant/peel.h"

// A vertex is off its ring, and the ring off its surface.
static const double VERTEX_SLACK = 2;
// A tube is tried again with so many times the slack, until its vertices use no more than this share of it: a fitting
// that only just fits may have been cut in two.
static const double LOOSENING = 4, AT_EASE = 0.3;

// On an eccentric cone it is measured in the plane of the rings, which is near enough.
static Foot fitting_foot(const Tube *tube, const Fitting *fitting, Vec3 point) {
    if (!fitting->eccentric) return surface_foot(&fitting->surface, point);
    const Curve *start = &tube->rings.at[fitting->first], *end = &tube->rings.at[fitting->last];
    const Vec3 axis = fitting->surface.frame.z, way = sub(end->frame.origin, start->frame.origin);
    const Vec3 offset = sub(point, start->frame.origin);
    const double share = dot(offset, axis) / dot(way, axis), growth = end->major - start->major;
    const Vec3 radial = add_scaled(offset, way, -share), outward = unit(radial);
    const Vec3 normal = unit(add_scaled(outward, axis, -(dot(outward, way) + growth) / dot(way, axis)));
    return (Foot){(norm(radial) - start->major - share * growth) * dot(normal, outward), normal};
}

// The rings say nothing of what lies between them: a band may be twisted or folded.
static bool check_triangles(const Mesh *mesh, const Tube *tube, const int *fitting_of, Marks *measured) {
    for (int t = 0; t < triangle_count(mesh); t++) {
        Fitting *fitting = &tube->fittings.at[fitting_of[t]];
        const Vec3 vector = triangle_vector(mesh, t);
        const double facing = dot(vector, fitting_foot(tube, fitting, triangle_centre(mesh, t)).normal);
        if (!fitting->triangles++) fitting->reversed = facing < 0;
        const bool astray = (fitting->reversed ? -facing : facing) < cos(TURN / FEWEST_SIDES) * norm(vector);
        if (astray && triangle_height(mesh, t) > tube->slack) return false;
        measured->now = fitting_of[t] + 1;
        for (int h = 3 * t; h < 3 * t + 3; h++)
            if (mark(measured, edge_start(mesh, h)))
                fitting->deviation =
                    greater(fitting->deviation, fabs(fitting_foot(tube, fitting, corner_point(mesh, h)).distance));
        if (!(fitting->deviation <= VERTEX_SLACK * tube->slack)) return false;
    }
    return true;
}

// Cones that meet at a slight angle stand for a fillet or an elliptical head.
static bool has_curved_profile(const Tube *tube, double max_facet_angle) {
    for (int i = 1; i < tube->fittings.count; i++) {
        const Fitting *a = &tube->fittings.at[i - 1], *b = a + 1;
        if (a->surface.kind == SURFACE_CONE && b->surface.kind == SURFACE_CONE &&
            fabs(a->surface.angle - b->surface.angle) < max_facet_angle)
            return true;
    }
    return false;
}

static bool fits_within_slack(Arena *arena, const Mesh *mesh, Ints rim, Tube *tube) {
    int *label = ints_filled(arena, triangle_count(mesh), -1);
    if (!peel_tube(arena, mesh, rim, tube, label)) return false;
    int *fitting_of_band = NEW(arena, int, tube->rings.count);
    for (int band = 0; band < tube->rings.count - 1;) {
        Fitting fitting;
        if (!fitting_from(tube, band, &fitting)) return false;
        while (band < fitting.last) fitting_of_band[band++] = tube->fittings.count;
        PUSH(arena, tube->fittings, fitting);
    }
    for (int t = 0; t < triangle_count(mesh); t++) label[t] = fitting_of_band[label[t]];
    Marks measured = marks_new(arena, mesh->points.count);
    return check_triangles(mesh, tube, label, &measured);
}

static double largest_deviation(const Tube *tube) {
    double largest = 0;
    EACH (fitting, tube->fittings) largest = greater(largest, fitting->deviation);
    return largest;
}

bool recognise_tube(Arena *arena, const Mesh *mesh, double tolerance, double max_facet_angle, Tube *tube) {
    const Rims rims = mesh_rims(arena, mesh);
    if (rims.count < 1 || rims.count > 2) return false;
    const Ints rim = rims.at[0];
    const double loosest = loosest_slack(edge_length(mesh, rim.at[0]), rim.count, tolerance);
    *tube = (Tube){0};
    for (int round = 0;; round++) {
        const double slack = lesser(RING_SLACK * tolerance * pow(LOOSENING, round), loosest);
        const ArenaMark start = arena_mark(arena);
        Tube tried = {.slack = slack};
        const bool fits = fits_within_slack(arena, mesh, rim, &tried);
        if (fits && (!tube->sides || tried.fittings.count < tube->fittings.count))
            *tube = tried;
        else
            arena_rewind(arena, start);
        if (!(slack < loosest) || (tube->sides && largest_deviation(tube) <= AT_EASE * slack)) break;
    }
    return tube->sides && (TURN / tube->sides > max_facet_angle || !has_curved_profile(tube, max_facet_angle));
}
