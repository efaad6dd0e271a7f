// What a sheet is fitted to. A sparse mesh leaves room for ripples, so points between its vertices are added.
#include "recognise/freeform/area.h"

enum { MOST_STEPS_ALONG = 8, KNOWN_STEPS = 5, MOST_STEPS_ACROSS = 6, SPARSE = 200 };

// Points between the vertices lie off the surface by the sag. They only keep the sheet from rippling.
static const double BETWEEN_WEIGHT = 0.04;
// Where the border is known between the vertices, its points weigh this much, and this share of the leeway is left.
static const double BORDER_WEIGHT = 0.6, BORDER_LEEWAY = 0.05;
// A border has a corner where it turns by this much. A side is long if the next steps are this many times shorter.
static const double CORNER = 50 * DEGREE, LONG_SIDE = 2;

typedef struct {
    Arena *scratch;
    const Area *area;
    const Surface *sweep;
    const Vec3 *points;
    double usual; // length of an edge
    LIST(Between) between;
    LIST(Vec3) places;
} Filler;

Vec2 mean_parameters(const Cloud *cloud, const Between *between) {
    const Vec2 a = cloud->at[between->from], b = cloud->at[between->to], c = cloud->at[between->third];
    const Vec3 at = mix(mix(vec3(a.u, a.v, 0), vec3(b.u, b.v, 0), between->share), vec3(c.u, c.v, 0), between->inward);
    return (Vec2){at.x, at.y};
}

// Whether a half-edge is a whole side of the area, or far longer than a step beside it. A curved side would have been
// divided.
static bool is_whole_side(const Area *area, int h) {
    const Mesh *mesh = &area->mesh;
    if (mesh->twin[h] >= 0 || area->cut[h]) return false;
    int before = previous_edge(h);
    while (mesh->twin[before] >= 0) before = previous_edge(mesh->twin[before]);
    const Vec3 along = edge_vector(mesh, h), earlier = edge_vector(mesh, before),
               later = edge_vector(mesh, next_open_edge(mesh, h));
    if (norm(along) > LONG_SIDE * LONG_SIDE * lesser(norm(earlier), norm(later))) return true;
    return angle_between(earlier, along) > CORNER && angle_between(along, later) > CORNER &&
           norm(along) > LONG_SIDE * greater(norm(earlier), norm(later));
}

static Vec3 point_between(const Vec3 *points, Between between) {
    return mix(mix(points[between.from], points[between.to], between.share), points[between.third], between.inward);
}

static void add_between(Filler *f, Between between, const Surface *onto) {
    Vec3 place = point_between(onto ? f->area->mesh.points.at : f->points, between);
    if (onto) place = surface_project(onto, place);
    if (onto && f->sweep) place = profile_place(f->sweep, place);
    PUSH(f->scratch, f->between, between);
    PUSH(f->scratch, f->places, place);
}

static void fill_edge(Filler *f, int h) {
    const Area *area = f->area;
    const Mesh *mesh = &area->mesh;
    const int a = edge_start(mesh, h), b = edge_end(mesh, h), twin = mesh->twin[h];
    // Along a tangent neighbour the true border is known between the vertices too.
    const bool side = is_whole_side(area, h), known = area->beside[h] || (!f->sweep && side);
    const int steps = (int)clamp(1 + distance(f->points[a], f->points[b]) / f->usual,
                                 known                                     ? (side ? 2 * MOST_STEPS_ALONG : KNOWN_STEPS)
                                 : twin < 0 || mesh->points.count < SPARSE ? 3
                                                                           : 2,
                                 MOST_STEPS_ALONG << known);
    const double leeway = lesser(greater(area->leeway[h / 3], twin < 0 ? 0 : area->leeway[twin / 3]), area->most_sag);
    for (int k = 1; k < steps; k++) {
        const double share =
            steps < MOST_STEPS_ALONG ? (double)k / steps : (1 - cos(PI * k / steps)) / 2; // ripples start at the ends
        add_between(f,
                    (Between){a, b, a, share, 0,
                              known ? lesser(leeway, BORDER_LEEWAY * leeway + area->accuracy / 2) : leeway,
                              known && !f->sweep ? BORDER_WEIGHT : BETWEEN_WEIGHT, known},
                    area->beside[h]);
    }
}

static void fill_triangle(Filler *f, int t) {
    const Mesh *mesh = &f->area->mesh;
    const int steps = (int)lesser(2 + triangle_height(mesh, t) / f->usual, MOST_STEPS_ACROSS),
              *corner = mesh->corners.at + 3 * t;
    const double leeway = lesser(f->area->leeway[t], f->area->most_sag);
    for (int i = 1; i < steps; i++)
        for (int j = 1; i + j < steps; j++)
            add_between(f,
                        (Between){corner[0], corner[1], corner[2], (double)j / (steps - i), (double)i / steps, leeway,
                                  BETWEEN_WEIGHT, false},
                        NULL);
}

Cloud cloud_of(Arena *scratch, const Area *area, const Surface *sweep, const Vec3 *points, const Vec2 *at) {
    const Mesh *mesh = &area->mesh;
    double *lengths = NEW(scratch, double, mesh->corners.count);
    for (int h = 0; h < mesh->corners.count; h++)
        lengths[h] = distance(points[edge_start(mesh, h)], points[edge_end(mesh, h)]);
    Filler f = {.scratch = scratch,
                .area = area,
                .sweep = sweep,
                .points = points,
                .usual = greater(quantile(lengths, mesh->corners.count, 0.5), area->accuracy)};
    for (int h = 0; h < mesh->corners.count; h++)
        if (mesh->twin[h] < h || area->beside[h]) fill_edge(&f, h);
    for (int t = 0; t < area->own && !sweep; t++) fill_triangle(&f, t);
    const int vertices = mesh->points.count, count = vertices + f.between.count;
    const Cloud cloud = {.points = NEW(scratch, Vec3, count),
                         .at = NEW(scratch, Vec2, count),
                         .between = f.between.at,
                         .vertices = vertices,
                         .count = count,
                         .curve = sweep != NULL};
    for (int i = 0; i < count; i++) {
        cloud.points[i] = i < vertices ? points[i] : f.places.at[i - vertices];
        cloud.at[i] = i < vertices ? at[i] : mean_parameters(&cloud, &f.between.at[i - vertices]);
    }
    return cloud;
}
