// Each triangle's normal is averaged with those of its neighbours that are near it, which keeps the edges. Then the
// vertices follow the normals (Sun et al. 2007).
#include "recognise/scan/labeller.h"

enum { FEWEST_PASSES = 1, MOST_PASSES = 16, FOLLOWING_PASSES = 8 };
// Passes for noise as large as the spacing.
static const double PASSES_PER_NOISE = 50;
// Normals are not averaged if they differ by more than this, and by what the noise can tilt a triangle.
static const double CREASE = 35 * DEGREE, TILT_PER_NOISE = 2.2;

typedef struct {
    const Mesh *mesh;
    Groups corners; // at each vertex
    Vec3 *normals, *next;
    double *areas;
} Smoother;

static void average_normals(Smoother *s, double least) {
    for (int t = 0; t < triangle_count(s->mesh); t++) {
        Vec3 sum = {0, 0, 0};
        for (int h = 3 * t; h < 3 * t + 3; h++)
            EACH (corner, group_at(&s->corners, edge_start(s->mesh, h))) {
                const double likeness = greater(dot(s->normals[t], s->normals[*corner / 3]) - least, 0);
                sum = add_scaled(sum, s->normals[*corner / 3], likeness * likeness * s->areas[*corner / 3]);
            }
        s->next[t] = unit(sum);
    }
    Vec3 *old = s->normals;
    s->normals = s->next;
    s->next = old;
}

static void follow_normals(Smoother *s, Vec3 *points) {
    Vec3 *centres = s->next;
    for (int t = 0; t < triangle_count(s->mesh); t++) {
        const int *corner = s->mesh->corners.at + 3 * t;
        centres[t] = scale(add(add(points[corner[0]], points[corner[1]]), points[corner[2]]), 1.0 / 3);
    }
    for (int v = 0; v < s->mesh->points.count; v++) {
        const Ints around = group_at(&s->corners, v);
        Vec3 move = {0, 0, 0};
        EACH (corner, around)
            move = add_scaled(move, s->normals[*corner / 3],
                              dot(s->normals[*corner / 3], sub(centres[*corner / 3], points[v])));
        points[v] = add_scaled(points[v], move, 1.0 / around.count);
    }
}

// A sliver's own normal could be anything, so each triangle starts from the normals of its vertices.
static void start_normals(Smoother *s, const Vec3 *at_vertices) {
    const Mesh *mesh = s->mesh;
    for (int t = 0; t < triangle_count(mesh); t++) {
        Vec3 sum = scale(triangle_vector(mesh, t), 9); // half of what its three fans weigh
        for (int h = 3 * t; h < 3 * t + 3; h++) sum = add(sum, at_vertices[edge_start(mesh, h)]);
        s->normals[t] = unit(sum);
        s->areas[t] = triangle_area(mesh, t);
    }
}

void denoise(Labeller *l, const Mesh *mesh) {
    l->denoised = COPY(l->arena, l->points, l->count);
    l->normals = NEW(l->arena, Vec3, l->count);
    l->raw_normals = vertex_vectors(l->arena, mesh);
    const ArenaMark start = arena_mark(l->scratch);
    const int count = triangle_count(mesh);
    Smoother s = {mesh, corners_by_vertex(l->scratch, mesh), NEW(l->scratch, Vec3, count), NEW(l->scratch, Vec3, count),
                  NEW(l->scratch, double, count)};
    start_normals(&s, l->raw_normals);
    for (int v = 0; v < l->count; v++) l->raw_normals[v] = unit(l->raw_normals[v]);
    const double roughness = l->grain.noise / l->grain.spacing;
    const int passes = (int)clamp(PASSES_PER_NOISE * roughness, FEWEST_PASSES, MOST_PASSES);
    for (int pass = 0; pass < passes; pass++)
        average_normals(&s, cos(lesser(CREASE + TILT_PER_NOISE * roughness / (1 + pass), PI / 2)));
    for (int v = 0; v < l->count; v++) {
        Vec3 sum = {0, 0, 0};
        EACH (corner, group_at(&s.corners, v)) sum = add_scaled(sum, s.normals[*corner / 3], s.areas[*corner / 3]);
        l->normals[v] = unit(sum);
    }
    for (int pass = 0; pass < min_int(passes, FOLLOWING_PASSES); pass++) follow_normals(&s, l->denoised);
    arena_rewind(l->scratch, start);
}
