#include "brep/wire/builder.h"
#include "regions/coverage.h"

// So many directions are tried as a sphere's axis, each against about so many of its triangles.
enum { TRIED_AXES = 48, AXIS_PROBES = 200 };

// A point within this many tolerances of a seam or pole is on it.
static const double SLACK = 2, POLE_SLACK = 10;
// A sphere's poles keep at least this far from its edges.
static const double POLE_CLEARANCE = 4 * DEGREE;
// A face that leaves less than this uncovered goes all the way round.
static const double LEAST_OPENING = 1e-6;
// An axis that misses the face altogether must do so by this many clearances.
static const double WELL_CLEAR = 5;

const Pole *pole_near(const Domain *domain, Vec3 point) {
    const Pole *nearest = NULL;
    for (const Pole *pole = domain->poles; pole < domain->poles + domain->pole_count; pole++)
        if (distance(pole->point, point) <= domain->pole_slack) nearest = pole;
    return nearest;
}

// The least angle between either end of an axis and the given points of a sphere.
static double clearance(const Surface *sphere, Vec3 axis, const Vec3 *points, int count) {
    double nearest = 0;
    for (int i = 0; i < count; i++)
        nearest = greater(nearest, fabs(dot(unit(sub(points[i], sphere->frame.origin)), axis)));
    return acos(lesser(nearest, 1));
}

// Points spread evenly over half a sphere, on Fibonacci's spiral.
static Vec3 spiral_direction(int i, int count) {
    const double height = (i + 0.5) / count, turn = i * PI * (3 - sqrt(5)), across = sqrt(1 - height * height);
    return vec3(across * cos(turn), across * sin(turn), height);
}

static Vec3 clearest_axis(const Surface *sphere, const Vec3 *points, int count) {
    Vec3 best = {0, 0, 1};
    double widest = 0;
    for (int i = 0; i < TRIED_AXES; i++) {
        const double angle = clearance(sphere, spiral_direction(i, TRIED_AXES), points, count);
        if (angle > widest) best = spiral_direction(i, TRIED_AXES);
        widest = greater(widest, angle);
    }
    return best;
}

// That of a whole circle on its border. Else one whose poles are far outside the face, or at least far from its edges.
static Vec3 sphere_axis(Builder *b, int region) {
    const Surface *sphere = &b->regions[region].surface;
    LIST(Vec3) border = {0}, inside = {0}, axes = {0};
    EACH (loop, b->graph->loops[region]) {
        const Wire wire = loop_wire(b, b->scratch, region, loop);
        EACH (use, wire) {
            const Edge *edge = &b->shell->edges.at[use->edge];
            for (int i = 0, steps = 3 * edge_steps(edge); i < steps; i++)
                PUSH(b->scratch, border, curve_point(&edge->curve, edge_parameter(edge, (double)i / steps)));
            if (edge->curve.kind == CURVE_CIRCLE && wire.count == 1) PUSH(b->scratch, axes, edge->curve.frame.z);
        }
    }
    if (!border.count) return vec3(0, 0, 1);
    EACH (axis, axes)
        if (clearance(sphere, *axis, border.at, border.count) > POLE_CLEARANCE) return *axis;
    const Ints triangles = group_at(&b->graph->triangles, region);
    for (int i = 0; i < triangles.count; i += 1 + triangles.count / AXIS_PROBES)
        PUSH(b->scratch, inside, triangle_centre(b->mesh, triangles.at[i]));
    EACH (point, border) PUSH(b->scratch, inside, *point);
    const Vec3 outside = clearest_axis(sphere, inside.at, inside.count);
    if (clearance(sphere, outside, inside.at, inside.count) > WELL_CLEAR * POLE_CLEARANCE) return outside;
    return clearest_axis(sphere, border.at, border.count);
}

// Faces about one axis get the same frame, so that their seams line up. A cone widens along its axis.
static Surface canonical(Builder *b, int region) {
    Surface s = b->regions[region].surface;
    const Vec3 axis = s.kind == SURFACE_SPHERE ? sphere_axis(b, region) : s.frame.z;
    const Vec3 skew = {0.3, 0.5, 0.8}; // no designer's axis is square to this
    const bool turn_over = s.kind == SURFACE_CONE ? s.angle < 0 : dot(axis, skew) < 0 && s.kind != SURFACE_REVOLUTION;
    s.frame = frame_about(s.frame.origin, scale(axis, turn_over ? -1 : 1));
    s.angle = fabs(s.angle);
    if (s.kind == SURFACE_CYLINDER || s.kind == SURFACE_CONE) {
        const Vec3 on_face = triangle_centre(b->mesh, group_at(&b->graph->triangles, region).at[0]);
        const double height = dot(sub(surface_project(&s, on_face), s.frame.origin), s.frame.z);
        // Any origin on the axis will do for a cylinder that is near it; a cone's radius there must be positive.
        if (s.radius <= 0 || fabs(height) > b->scale.size) {
            s.frame.origin = add_scaled(s.frame.origin, s.frame.z, height);
            s.radius += height * tan(s.angle);
        }
    }
    return s;
}

static bool is_at_pole(const void *domain, Vec3 point) { return pole_near(domain, point); }

// Finds the middle of the widest range of a repeating parameter that no mesh edge passes over. False if there is none.
static bool find_opening(Builder *b, int region, const Domain *domain, int direction, double *middle) {
    const Uncovered gap = widest_uncovered(b->scratch, b->mesh, group_at(&b->graph->triangles, region),
                                           &domain->surface, direction, is_at_pole, domain);
    *middle = (gap.from + gap.to) / 2;
    return gap.to - gap.from > LEAST_OPENING;
}

static void find_poles(const Region *region, Domain *domain) {
    domain->pole_slack = POLE_SLACK * region->noise;
    domain->pole_count = surface_poles(&domain->surface, domain->slack, domain->poles);
}

static Domain whole_surface(const Builder *b, int region, const Surface *surface) {
    const double noise = surface_is_freeform(surface) ? b->scale.tolerance : b->regions[region].noise;
    return (Domain){.surface = *surface, .slack = SLACK * noise};
}

Domain domain_about(const Builder *b, const Face *face, Vec2 middle) {
    Domain domain = whole_surface(b, face->region, &face->surface);
    if (surface_periods(&domain.surface).u > 0) find_poles(&b->regions[face->region], &domain);
    domain.low[0] = middle.u - PI;
    domain.low[1] = middle.v - PI;
    return domain;
}

Domain choose_domain(Builder *b, int region) {
    Domain domain = whole_surface(b, region, &b->regions[region].surface);
    if (surface_periods(&domain.surface).u == 0) return domain;
    const ArenaMark start = arena_mark(b->scratch);
    if (!is_closed_sheet(&domain.surface)) domain.surface = canonical(b, region);
    find_poles(&b->regions[region], &domain);
    domain.cut[0] = !find_opening(b, region, &domain, 0, &domain.low[0]);
    if (domain.surface.kind == SURFACE_TORUS && domain.pole_count)
        domain.low[1] = -PI;
    else if (domain.surface.kind == SURFACE_TORUS)
        domain.cut[1] = !find_opening(b, region, &domain, 1, &domain.low[1]);
    arena_rewind(b->scratch, start);
    return domain;
}

void start_at_zero(Arena *arena, Domain *domain) {
    Frame *frame = &domain->surface.frame;
    if (surface_periods(&domain->surface).u == 0 || domain->low[0] == 0) return;
    if (is_closed_sheet(&domain->surface))
        domain->surface.sheet = sheet_restarted(arena, domain->surface.sheet, domain->low[0]);
    else
        *frame = frame_with(frame->origin, frame->z,
                            frame_direction(frame, vec3(cos(domain->low[0]), sin(domain->low[0]), 0)));
    domain->low[0] = 0;
}
