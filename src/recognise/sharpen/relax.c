#include "recognise/sharpen/relax.h"

#include "geometry/meet.h"
#include "mesh/around.h"

// So many rings of vertices follow a border, in so many passes.
enum { RELAXED_RINGS = 3, RELAXATIONS = 8 };
// The plane beyond a rounded edge is found among so many vertices.
enum { PATCH = 90 };
// Rounding reaches no farther than these rings of vertices from a border. Those from the second on lie well beyond it.
enum { ROUNDED_RINGS = 2, FAR_RINGS = 5 };
// An edge is sharp if the area beyond turns from the primitive by this much, and goes on to bend by this share of that.
static const double SHARP = 30 * DEGREE, GOES_ON = 0.25;
// How far a border or an apex may lie from the scan, in spacings.
static const double REACH = 4;

typedef struct {
    Mesh *mesh;
    const Regions *regions;
    Groups neighbours, corners;
    int *ring; // for each vertex, its steps from a border
} Surroundings;

static Surroundings surroundings_of(Arena *scratch, const Graph *graph, const Regions *regions, Mesh *mesh) {
    const Surroundings s = {mesh, regions, vertex_neighbours(scratch, mesh), corners_by_vertex(scratch, mesh),
                            ints_filled(scratch, mesh->points.count, mesh->points.count)};
    Ints near = {0};
    EACH (chain, graph->chains)
        EACH (v, chain->vertices) {
            if (s.ring[*v]) PUSH(scratch, near, *v);
            s.ring[*v] = 0;
        }
    for (int i = 0; i < near.count && s.ring[near.at[i]] <= 2 * FAR_RINGS; i++)
        EACH (u, group_at(&s.neighbours, near.at[i])) {
            if (s.ring[*u] <= s.ring[near.at[i]] + 1) continue;
            s.ring[*u] = s.ring[near.at[i]] + 1;
            PUSH(scratch, near, *u);
        }
    return s;
}

static const Region *region_at(const Surroundings *s, int v) {
    return &s->regions->list.at[s->regions->of_triangle[group_at(&s->corners, v).at[0] / 3]];
}

static Vec3 normal_at(const Surroundings *s, int v) {
    Vec3 sum = {0, 0, 0};
    EACH (h, group_at(&s->corners, v)) sum = add(sum, triangle_vector(s->mesh, *h / 3));
    return unit(sum);
}

// The tangent plane of the area just beyond the rounding. False if it bends on from there, as a fillet does.
static bool plane_beyond(const Surroundings *s, Ints patch, Vec3 facing, Surface *plane) {
    Vec3 point = {0, 0, 0}, normals[2] = {{0, 0, 0}, {0, 0, 0}};
    int count = 0;
    EACH (v, patch) {
        if (s->ring[*v] <= ROUNDED_RINGS) continue;
        const bool far = s->ring[*v] >= FAR_RINGS;
        normals[far] = add(normals[far], normal_at(s, *v));
        point = add_scaled(point, s->mesh->points.at[*v], !far);
        count += !far;
    }
    if (!count) return false;
    *plane = surface_plane(scale(point, 1.0 / count), unit(normals[0]));
    const double turn = angle_between(normals[0], facing);
    return turn > SHARP && fabs(angle_between(normals[1], facing) - turn) < GOES_ON * turn;
}

bool *extend_free_areas(Arena *scratch, const Graph *graph, const Regions *regions, double spacing, Mesh *mesh) {
    bool *creased = NEW(scratch, bool, mesh->points.count);
    if (!group_at(&graph->triangles, FREE_REGION).count) return creased;
    const Surroundings s = surroundings_of(scratch, graph, regions, mesh);
    Marks seen = marks_new(scratch, mesh->points.count);
    int *closed = NEW(scratch, int, mesh->points.count);
    for (int v = 0; v < mesh->points.count; v++) closed[v] = s.ring[v] && is_facet(region_at(&s, v)) ? -1 : 0;
    Vec3 *moved = COPY(scratch, mesh->points.at, mesh->points.count);
    EACH (chain, graph->chains) {
        if (chain->right < 0 || (chain->left != FREE_REGION && chain->right != FREE_REGION)) continue;
        const Region *primitive = &regions->list.at[chain->left == FREE_REGION ? chain->right : chain->left];
        EACH (v, chain->vertices) {
            const Ints patch = vertices_around(scratch, &s.neighbours, *v, PATCH, closed, &seen);
            const Vec3 facing = region_foot(primitive, moved[*v]).normal;
            Surface plane;
            if (!plane_beyond(&s, patch, facing, &plane)) continue;
            creased[*v] = true;
            moved[*v] = surfaces_meet((const Surface *[]){&plane, &primitive->surface}, 2, moved[*v], REACH * spacing);
        }
    }
    for (int v = 0; v < mesh->points.count; v++) mesh->points.at[v] = moved[v];
    return creased;
}

static void pin_apex(const Surroundings *s, const Region *region, Ints triangles, double spacing) {
    Pole poles[2];
    if (region->surface.kind != SURFACE_CONE || !surface_poles(&region->surface, 0, poles)) return;
    int nearest = -1;
    double least = REACH * (spacing > 0 ? spacing : 2 * region->noise);
    for (int i = 0; i < 3 * triangles.count; i++) {
        const int h = 3 * triangles.at[i / 3] + i % 3;
        if (distance(corner_point(s->mesh, h), poles->point) >= least) continue;
        least = distance(corner_point(s->mesh, h), poles->point);
        nearest = edge_start(s->mesh, h);
    }
    if (nearest < 0 || s->ring[nearest] <= (spacing > 0) * ROUNDED_RINGS) return;
    s->mesh->points.at[nearest] = poles->point;
    EACH (u, group_at(&s->neighbours, nearest))
        EACH (w, group_at(&s->neighbours, *u))
            if (spacing > 0) s->ring[*w] = s->ring[*u] = 1;
    s->ring[nearest] = 0;
}

// The vertices that stand for the rounding of the creases.
static const bool *within_rounding(Arena *scratch, const Surroundings *s, const bool *creased) {
    for (int ring = 0; ring < ROUNDED_RINGS; ring++) {
        bool *wider = NEW(scratch, bool, s->mesh->points.count);
        for (int v = 0; v < s->mesh->points.count && creased; v++)
            EACH (u, group_at(&s->neighbours, v)) wider[*u] |= creased[v];
        creased = wider;
    }
    return creased;
}

void relax_between_borders(Arena *scratch, const Graph *graph, const Regions *regions, double spacing,
                           const bool *creased, Mesh *mesh) {
    const Surroundings s = surroundings_of(scratch, graph, regions, mesh);
    const bool *rounding = within_rounding(scratch, &s, creased);
    for (int r = 0; r < regions->list.count; r++)
        pin_apex(&s, &regions->list.at[r], group_at(&graph->triangles, r), spacing);
    for (int pass = 0; pass < RELAXATIONS; pass++)
        for (int v = 0; v < mesh->points.count; v++) {
            const bool near = s.ring[v] <= RELAXED_RINGS && spacing > 0;
            if (s.ring[v] == 0 || !group_at(&s.corners, v).count || (!near && pass)) continue;
            const Region *region = region_at(&s, v);
            const Ints around = group_at(&s.neighbours, v);
            Vec3 *point = &mesh->points.at[v], move = {0, 0, 0};
            EACH (u, around) move = add_scaled(move, sub(mesh->points.at[*u], *point), near / (double)around.count);
            if (!is_facet(region))
                *point = surface_project(&region->surface, add(*point, move));
            else
                *point = add(*point, rounding[v] ? move : reject(move, normal_at(&s, v)));
        }
}
