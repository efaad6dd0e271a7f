#include "recognise/sharpen/halve.h"

// An edge is wide if it spans more than this. It may span over half a turn, so its triangle says which way it goes
// round.
static const double WIDE = 65 * DEGREE;
// A free-form area bends sharply if the normals at the ends of an edge differ by this much.
static const double BENT = 30 * DEGREE;

typedef struct {
    Arena *arena;
    Mesh *mesh;
    Ints labels;
} Halver;

// `middles` has the new vertex on each side of the triangle, or -1.
static void split(Halver *halver, int t, const int middles[3]) {
    const int k = middles[0] >= 0 ? 0 : middles[1] >= 0 ? 1 : 2, next = (k + 1) % 3, last = (k + 2) % 3;
    if (middles[k] < 0) return;
    Mesh *mesh = halver->mesh;
    const int other = halver->labels.count, label = halver->labels.at[t];
    mesh_add_triangle(halver->arena, mesh, middles[k], edge_start(mesh, 3 * t + next), edge_start(mesh, 3 * t + last));
    PUSH(halver->arena, halver->labels, label);
    mesh->corners.at[3 * t + next] = middles[k];
    int left[3] = {-1, -1, -1};
    left[last] = middles[last];
    split(halver, t, left);
    split(halver, other, (int[]){-1, middles[next], -1});
}

static void split_all(Run *run, Mesh *mesh, const int *middles, Regions *regions) {
    const int count = triangle_count(mesh);
    Halver halver = {run->arena, mesh, {regions->of_triangle, count, count}};
    for (int t = 0; t < count; t++) split(&halver, t, middles + 3 * t);
    regions->of_triangle = halver.labels.at;
}

bool halve_wide_edges(Run *run, Mesh *mesh, Regions *regions) {
    const ArenaMark start = arena_mark(run->scratch);
    const int count = triangle_count(mesh), before = mesh->points.count;
    int *middles = ints_filled(run->scratch, 3 * count, -1);
    mesh->points.capacity = mesh->points.count;
    mesh->corners.capacity = mesh->corners.count;
    for (int h = 0; h < 3 * count; h++) {
        const Region *region = &regions->list.at[regions->of_triangle[h / 3]];
        if (middles[h] >= 0 || region->surface.kind == SURFACE_PLANE) continue;
        const Vec3 from = corner_point(mesh, h), to = corner_point(mesh, next_edge(h)), middle = mix(from, to, 0.5);
        const Foot a = surface_foot(&region->surface, from), b = surface_foot(&region->surface, to);
        const double span = angle_between(a.normal, b.normal);
        const double sag = surface_distance(&region->surface, middle) - fabs(a.distance + b.distance) / 2;
        if (span < WIDE || sag < arc_sag(distance(from, to), WIDE) / 2) continue;
        middles[h] = mesh->points.count;
        if (mesh->twin[h] >= 0) middles[mesh->twin[h]] = middles[h];
        Vec3 facing = unit(triangle_vector(mesh, h / 3));
        if (mesh->twin[h] >= 0 && regions->of_triangle[mesh->twin[h] / 3] == regions->of_triangle[h / 3])
            facing = add(facing, unit(triangle_vector(mesh, mesh->twin[h] / 3)));
        const Vec3 near = sub(surface_project(&region->surface, middle), middle);
        const bool far = span > 2 * WIDE && (dot(near, facing) < 0) != region->reversed;
        PUSH(run->arena, mesh->points,
             surface_project(&region->surface, add_scaled(middle, near, far ? -distance(from, to) / sag : 0)));
    }
    split_all(run, mesh, middles, regions);
    arena_rewind(run->scratch, start);
    if (mesh->points.count == before) return false;
    pair_half_edges(run->arena, run->scratch, mesh);
    return true;
}

void halve_bent_edges(Run *run, Mesh *mesh, Regions *regions) {
    const ArenaMark start = arena_mark(run->scratch);
    const int count = mesh->corners.count, before = mesh->points.count, *region_of = regions->of_triangle;
    int *middles = ints_filled(run->scratch, count, -1);
    Vec3 *normals = NEW(run->scratch, Vec3, before);
    for (int h = 0; h < count; h++)
        if (region_of[h / 3] == FREE_REGION)
            normals[edge_start(mesh, h)] = add(normals[edge_start(mesh, h)], triangle_vector(mesh, h / 3));
    for (int h = 0; h < count; h++) {
        const int twin = mesh->twin[h];
        if (twin < h || region_of[h / 3] != FREE_REGION || region_of[twin / 3] != FREE_REGION ||
            angle_between(normals[edge_start(mesh, h)], normals[edge_end(mesh, h)]) < BENT)
            continue;
        const Vec3 middle = edge_midpoint(mesh, h);
        middles[h] = middles[twin] = mesh->points.count;
        PUSH(run->arena, mesh->points, middle);
    }
    split_all(run, mesh, middles, regions);
    arena_rewind(run->scratch, start);
    if (mesh->points.count > before) pair_half_edges(run->arena, run->scratch, mesh);
}
