// The curves where two surfaces cross or touch, and the chains that are laid along them.
#include "geometry/meet.h"
#include "recognise/sharpen/sharpener.h"

enum { PROBES = 7 }; // along a chain
// A chain is smoothed so often before each projection onto its curve. One that still turns back gets more of those.
enum { SMOOTHINGS = 10, PROJECTIONS = 4, MOST_PROJECTIONS = 40 };
// Surfaces that come within so many noises with one normal are taken to touch, and not to cross: those of a scan, which
// has many points to each, and those of any other mesh.
static const double SCAN_TOUCHING = 0.5, TOUCHING = 2;
// Each smoothing moves a point this share of the way to the middle of its neighbours.
static const double SMOOTHING = 0.7;

static Vec3 probe_at(const Sharpener *s, const Chain *chain, int i) {
    return s->mesh->points.at[chain->vertices.at[(2 * i + 1) * chain->vertices.count / (2 * PROBES)]];
}

static double touching_gap(const Sharpener *s) { return (s->rounded ? SCAN_TOUCHING : TOUCHING) * s->grain.noise; }

// The mean height of the triangles on the finer side of a chain.
static double spacing_across(const Mesh *mesh, const Groups *corners, const Chain *chain) {
    double area[2] = {0, 0}, length = 0;
    for (int i = 1; i < chain->vertices.count; i++)
        EACH (h, group_at(corners, chain->vertices.at[i - 1])) {
            if (edge_end(mesh, *h) != chain->vertices.at[i]) continue;
            length += edge_length(mesh, *h);
            area[0] += triangle_area(mesh, *h / 3);
            area[1] += mesh->twin[*h] < 0 ? INFINITY : triangle_area(mesh, mesh->twin[*h] / 3);
        }
    return length > 0 ? 2 * lesser(area[0], area[1]) / length : 0;
}

// The plane of the free-form triangle along the first or the last step of a chain.
static Surface plane_beside(const Sharpener *s, const Groups *corners, const Chain *chain, int end) {
    const int *step = chain->vertices.at + end * (chain->vertices.count - 2), flip = chain->left != FREE_REGION;
    Vec3 normal = {0, 0, 1};
    EACH (h, group_at(corners, step[flip]))
        if (edge_end(s->mesh, *h) == step[!flip] && triangle_area(s->mesh, *h / 3) > 0)
            normal = unit(triangle_vector(s->mesh, *h / 3));
    return surface_plane(s->mesh->points.at[chain_end(chain, end)], normal);
}

static Course course_of(const Sharpener *s, const Groups *corners, const Chain *chain) {
    Course course = {0};
    for (int side = 0; side < 2; side++) {
        const int r = side ? chain->right : chain->left;
        if (r >= 0 && !is_facet(&s->regions->list.at[r]))
            course.surfaces[course.count++] = &s->regions->list.at[r].surface;
    }
    const Vec3 *points = s->mesh->points.at;
    course.length = chain_length(s->mesh, chain);
    course.run = sub(points[chain_end(chain, 1)], points[chain_end(chain, 0)]);
    course.spacing = s->rounded ? s->grain.spacing : spacing_across(s->mesh, corners, chain);
    course.held = !s->rounded && course.count == 1 && chain->right >= 0;
    for (int end = 0; end < 2 && course.held; end++) course.beside[end] = plane_beside(s, corners, chain, end);
    int touching = 0;
    for (int i = 0; i < PROBES && course.count == 2; i++) {
        const Vec3 point = probe_at(s, chain, i);
        Touch touch;
        if (!surfaces_touch(course.surfaces[0], course.surfaces[1], point, REACH * course.spacing, &touch)) continue;
        const Vec3 crossing = surfaces_meet(course.surfaces, 2, point, REACH * course.spacing);
        touching += touch.gap < touching_gap(s) || surface_distance(course.surfaces[0], crossing) > touch.gap / 4;
    }
    course.touch = 2 * touching > PROBES;
    return course;
}

Vec3 onto_course(const Course *course, Vec3 point, Vec3 *along) {
    const Surface *const *surfaces = course->surfaces;
    const double reach = REACH * course->spacing;
    Touch touch;
    *along = vec3(0, 0, 0);
    if (course->count < 2) return course->count ? surface_project(surfaces[0], point) : point;
    if (course->touch && surfaces_touch(surfaces[0], surfaces[1], point, reach, &touch)) {
        *along = cross(touch.across, surface_foot(surfaces[0], touch.point).normal);
        return mix(touch.point, surface_project(surfaces[1], touch.point), 0.5);
    }
    point = surfaces_meet(surfaces, 2, point, course->touch ? course->spacing : reach);
    *along = unit(cross(surface_foot(surfaces[0], point).normal, surface_foot(surfaces[1], point).normal));
    return point;
}

// Whether the surfaces do meet near most of the chain.
static bool holds(const Sharpener *s, const Chain *chain, const Course *course) {
    int misses = 0;
    for (int i = 0; i < PROBES && course->count == 2 && course->length > SHORT * course->spacing; i++) {
        Vec3 along;
        const Vec3 point = probe_at(s, chain, i), on = onto_course(course, point, &along);
        misses += distance(on, point) > REACH / 2 * course->spacing ||
                  greater(surface_distance(course->surfaces[0], on), surface_distance(course->surfaces[1], on)) >
                      (s->rounded ? greater(touching_gap(s), s->slack / 2) : 2 * touching_gap(s));
    }
    return 4 * misses < PROBES;
}

bool find_courses(Run *run, Sharpener *s, Ints *flaws) {
    flaws->count = 0;
    build_graph(run, s->mesh, s->regions, &s->graph);
    s->courses = NEW(s->scratch, Course, s->graph.chains.count);
    bool all_hold = true;
    const Groups corners = corners_by_vertex(s->scratch, s->mesh);
    for (int c = 0; c < s->graph.chains.count; c++) {
        const Chain *chain = &s->graph.chains.at[c];
        s->courses[c] = course_of(s, &corners, chain);
        if (holds(s, chain, &s->courses[c])) continue;
        if (s->rounded) {
            EACH (v, chain->vertices) PUSH(s->scratch, *flaws, *v);
            continue;
        }
        const Ints left = group_at(&s->graph.triangles, chain->left),
                   right = group_at(&s->graph.triangles, chain->right);
        const bool flat[2] = {s->courses[c].surfaces[0]->kind == SURFACE_PLANE,
                              s->courses[c].surfaces[1]->kind == SURFACE_PLANE};
        const int loser = (flat[0] == flat[1] ? left.count < right.count : flat[1]) ? chain->left : chain->right;
        EACH (t, group_at(&s->graph.triangles, loser)) s->regions->of_triangle[*t] = FREE_REGION;
        all_hold = false;
    }
    return all_hold;
}

// Whether the points are in order along their course, and apart.
static bool is_orderly(const Sharpener *s, const Chain *chain, const Course *course) {
    const Vec3 *points = s->mesh->points.at;
    const int *v = chain->vertices.at;
    for (int i = 1; i < chain->vertices.count - 1 && course->count == 2; i++) {
        const Vec3 before = sub(points[v[i]], points[v[i - 1]]), after = sub(points[v[i + 1]], points[v[i]]);
        Vec3 along;
        onto_course(course, points[v[i]], &along);
        if (dot(before, along) * dot(after, along) <= 0 || lesser(norm(before), norm(after)) < s->grain.noise)
            return false;
    }
    return true;
}

static bool turns_back(const Sharpener *s, const Chain *chain) {
    const Vec3 *points = s->mesh->points.at;
    const int *v = chain->vertices.at, last = chain->vertices.count - 1;
    for (int i = !chain->ring; i < last; i++)
        if (dot(sub(points[v[i]], points[v[i ? i - 1 : last - 1]]), sub(points[v[i + 1]], points[v[i]])) <= 0)
            return true;
    return false;
}

// More of them between two projections would pull a small circle through its centre.
static int safe_smoothings(const Chain *chain, const Course *course) {
    double radius = chain->ring ? course->length / TURN : INFINITY;
    for (int side = 0; side < course->count; side++) {
        const Surface *surface = course->surfaces[side];
        if (surface->kind != SURFACE_PLANE) radius = lesser(radius, nominal_radius(surface));
    }
    return (int)clamp(squared(radius / course->spacing) / 2, 1, SMOOTHINGS);
}

static Vec3 smoothed(const Vec3 *points, const Chain *chain, int i) {
    const int *v = chain->vertices.at;
    return mix(points[v[i]], mix(points[v[i ? i - 1 : chain->vertices.count - 2]], points[v[i + 1]], 0.5), SMOOTHING);
}

// The points move only along the curve, so that they cannot slip to its far side.
static void space_along_course(Sharpener *s, const Chain *chain, const Course *course) {
    Vec3 *points = s->mesh->points.at, *along = NEW(s->scratch, Vec3, chain->vertices.count);
    const int *v = chain->vertices.at, last = chain->vertices.count - 1, passes = safe_smoothings(chain, course);
    for (int round = 0;
         round <= PROJECTIONS * SMOOTHINGS / passes || (round < MOST_PROJECTIONS && turns_back(s, chain)); round++) {
        for (int pass = 0; pass < passes && round; pass++)
            for (int i = !chain->ring; i < last; i++) {
                const Vec3 move = sub(smoothed(points, chain, i), points[v[i]]);
                const bool guided = !course->touch && norm(along[i]) > 0;
                points[v[i]] = add(points[v[i]], guided ? scale(along[i], dot(move, along[i])) : move);
            }
        for (int i = !chain->ring; i < last; i++) points[v[i]] = onto_course(course, points[v[i]], &along[i]);
    }
}

// Smoothing spaces the points evenly between the junctions, and in order.
void lay_chain(Sharpener *s, const Chain *chain, const Course *course) {
    Vec3 *points = s->mesh->points.at, along;
    const int *v = chain->vertices.at, last = chain->vertices.count - 1;
    for (int i = 0; i <= last; i++)
        if (course->gone || i == 0 || i == last) points[v[i]] = points[sets_root(s->same, v[course->gone ? 0 : i])];
    if (course->gone) return;
    for (int i = !chain->ring; i < last && !s->rounded; i++) points[v[i]] = onto_course(course, points[v[i]], &along);
    if (!s->rounded && is_orderly(s, chain, course)) return;
    if (s->rounded && course->count == 2) {
        space_along_course(s, chain, course);
        return;
    }
    for (int round = 0; round < PROJECTIONS; round++) {
        for (int pass = 0; pass < (course->count == 2 ? SMOOTHINGS : SMOOTHINGS / 3); pass++)
            for (int i = !chain->ring; i < last; i++) points[v[i]] = smoothed(points, chain, i);
        for (int i = !chain->ring; i < last; i++) points[v[i]] = onto_course(course, points[v[i]], &along);
    }
}
