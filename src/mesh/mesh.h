// A half-edge mesh. Half-edge h runs from corner h to the next corner of triangle h / 3.
#pragma once

#include "base/groups.h"
#include "base/vec.h"

typedef struct {
    LIST(Vec3) points;
    Ints corners; // three vertices a triangle, anticlockwise from outside
    int *twin;    // the half-edge that runs the other way, or -1 at an opening
} Mesh;

static inline int triangle_count(const Mesh *mesh) { return mesh->corners.count / 3; }
static inline int next_edge(int h) { return h % 3 == 2 ? h - 2 : h + 1; }
static inline int previous_edge(int h) { return h % 3 == 0 ? h + 2 : h - 1; }
static inline int edge_start(const Mesh *mesh, int h) { return mesh->corners.at[h]; }
static inline int edge_end(const Mesh *mesh, int h) { return mesh->corners.at[next_edge(h)]; }
static inline Vec3 corner_point(const Mesh *mesh, int h) { return mesh->points.at[mesh->corners.at[h]]; }
static inline Vec3 edge_vector(const Mesh *mesh, int h) {
    return sub(corner_point(mesh, next_edge(h)), corner_point(mesh, h));
}
static inline Vec3 edge_midpoint(const Mesh *mesh, int h) {
    return add_scaled(corner_point(mesh, h), edge_vector(mesh, h), 0.5);
}
static inline double edge_length(const Mesh *mesh, int h) { return norm(edge_vector(mesh, h)); }

// The normal, as long as the area is large.
static inline Vec3 triangle_vector(const Mesh *mesh, int t) {
    return scale(cross(edge_vector(mesh, 3 * t), edge_vector(mesh, 3 * t + 1)), 0.5);
}
static inline double triangle_area(const Mesh *mesh, int t) { return norm(triangle_vector(mesh, t)); }
static inline Vec3 triangle_centre(const Mesh *mesh, int t) {
    return scale(add(add(corner_point(mesh, 3 * t), corner_point(mesh, 3 * t + 1)), corner_point(mesh, 3 * t + 2)),
                 1.0 / 3);
}

// It has no twins yet.
void mesh_add_triangle(Arena *arena, Mesh *mesh, int first, int second, int third);

int longest_edge(const Mesh *mesh, int t);
// Over the longest edge.
double triangle_height(const Mesh *mesh, int t);

Vec3 triangle_circumcentre(const Mesh *mesh, int t);

// Group v holds the half-edges that start at vertex v.
static inline Groups corners_by_vertex(Arena *arena, const Mesh *mesh) {
    return groups_by_key(arena, mesh->corners.at, mesh->corners.count, mesh->points.count);
}

Box mesh_box(const Mesh *mesh);
double mesh_area(const Mesh *mesh);
// Negative if the triangles face inwards.
double mesh_volume(const Mesh *mesh);
bool mesh_is_closed(const Mesh *mesh);
// The half-edge without a twin that follows `h`, which has none, along their opening.
int next_open_edge(const Mesh *mesh, int h);
// The closed runs of half-edges that have no twin.
typedef LIST(Ints) Rims;
Rims mesh_rims(Arena *arena, const Mesh *mesh);
Vec3 *edge_starts(Arena *arena, const Mesh *mesh, Ints edges);
// Whether a closed mesh encloses a point, whichever way it faces.
bool mesh_encloses(const Mesh *mesh, Vec3 point);
// Sets `twin` from the corners of a manifold mesh.
void pair_half_edges(Arena *arena, Arena *scratch, Mesh *mesh);
// Turns every triangle over.
void mesh_reverse(Mesh *mesh);
// Some triangles as a mesh of their own. Each fan of corners gets its own vertex, so that parts which only touch share
// nothing. `local` has an entry for each triangle of the whole, all -1, and is left so.
Mesh mesh_extract(Arena *arena, const Mesh *whole, Ints triangles, int *local);
