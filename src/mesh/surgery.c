#include "mesh/surgery.h"

MeshEditor start_editing(Arena *arena, const Mesh *mesh) {
    const int edges = mesh->corners.count, points = mesh->points.count, triangles = edges / 3;
    int *twins = COPY(arena, mesh->twin, edges);
    return (MeshEditor){arena,
                        {{COPY(arena, mesh->points.at, points), points, points},
                         {COPY(arena, mesh->corners.at, edges), edges, edges},
                         twins},
                        {twins, edges, edges},
                        .heirs = {sets_new(arena, triangles), triangles, triangles}};
}

static void pair(MeshEditor *s, int a, int b) {
    if (a >= 0) s->twins.at[a] = b;
    if (b >= 0) s->twins.at[b] = a;
}

// The half-edge ends at the vertex afterwards. Returns the new one that goes on from there.
static int split_triangle(MeshEditor *s, int h, int middle) {
    const int fresh = s->mesh.corners.count, next = next_edge(h);
    const int corners[3] = {middle, edge_end(&s->mesh, h), edge_end(&s->mesh, next)};
    for (int k = 0; k < 3; k++) {
        PUSH(s->arena, s->mesh.corners, corners[k]);
        PUSH(s->arena, s->twins, -1);
    }
    PUSH(s->arena, s->heirs, fresh / 3);
    s->mesh.twin = s->twins.at;
    s->mesh.corners.at[next] = middle;
    pair(s, fresh + 1, s->twins.at[next]);
    pair(s, fresh + 2, next);
    return fresh;
}

void split_edge(MeshEditor *s, int h) {
    const int twin = s->twins.at[h], middle = s->mesh.points.count;
    const Vec3 point = edge_midpoint(&s->mesh, h);
    PUSH(s->arena, s->mesh.points, point);
    const int onward = split_triangle(s, h, middle);
    if (twin < 0) return;
    pair(s, h, split_triangle(s, twin, middle));
    pair(s, twin, onward);
}

// The half-edges that start where `first` does. False at an opening.
static bool gather_fan(MeshEditor *s, int first, Ints *fan) {
    fan->count = 0;
    int h = first;
    do {
        PUSH(s->arena, *fan, h);
        h = s->twins.at[previous_edge(h)];
    } while (h >= 0 && h != first);
    return h == first;
}

static int shared_neighbours(const MeshEditor *s) {
    int shared = 0;
    EACH (a, s->fans[0])
        EACH (b, s->fans[1]) shared += edge_end(&s->mesh, *a) == edge_end(&s->mesh, *b);
    return shared;
}

// The first and the last triangle of each fan are those that go.
static bool may_move_to(const MeshEditor *s, Vec3 point, double longest) {
    Vec3 facing = {0, 0, 0};
    for (int end = 0; end < 2; end++)
        EACH (h, s->fans[end]) facing = add(facing, triangle_vector(&s->mesh, *h / 3));
    for (int end = 0; end < 2; end++)
        for (int i = 1; i < s->fans[end].count - 1; i++) {
            const int h = s->fans[end].at[i];
            const Vec3 a = sub(corner_point(&s->mesh, next_edge(h)), point),
                       b = sub(corner_point(&s->mesh, previous_edge(h)), point);
            const Vec3 normal = cross(a, b);
            if (norm(a) > longest || (dot(normal, facing) <= 0 && dot(normal, triangle_vector(&s->mesh, h / 3)) <= 0))
                return false;
        }
    return true;
}

static void remove_triangle(MeshEditor *s, int h) {
    s->heirs.at[h / 3] = s->twins.at[next_edge(h)] / 3;
    pair(s, s->twins.at[next_edge(h)], s->twins.at[previous_edge(h)]);
}

// Gathers the fans at both ends.
static bool keeps_topology(MeshEditor *s, int h) {
    const int twin = s->twins.at[h];
    if (twin < 0 || !gather_fan(s, h, &s->fans[0]) || !gather_fan(s, twin, &s->fans[1])) return false;
    const bool tetrahedron = s->fans[0].count == 3 && s->fans[1].count == 3;
    int joins = 0;
    EACH (spoke, s->fans[0]) joins += edge_end(&s->mesh, *spoke) == edge_end(&s->mesh, h);
    return !tetrahedron && joins == 1 && shared_neighbours(s) == 2;
}

static void join_ends(MeshEditor *s, int h) {
    const int twin = s->twins.at[h], kept = edge_start(&s->mesh, h);
    EACH (corner, s->fans[1]) s->mesh.corners.at[*corner] = kept;
    remove_triangle(s, h);
    remove_triangle(s, twin);
}

bool collapse_edge(MeshEditor *s, int h, Vec3 point, double longest) {
    if (!keeps_topology(s, h) || !may_move_to(s, point, longest)) return false;
    s->mesh.points.at[edge_start(&s->mesh, h)] = point;
    join_ends(s, h);
    return true;
}

// Closes the side of a ring of three half-edges that they are on, and gives it vertices of its own.
static void cap_ring(MeshEditor *s, const int ring[3]) {
    const int fresh = s->mesh.corners.count;
    for (int k = 0; k < 3; k++) {
        PUSH(s->arena, s->mesh.corners, 0);
        PUSH(s->arena, s->twins, -1);
    }
    PUSH(s->arena, s->heirs, fresh / 3);
    s->mesh.twin = s->twins.at;
    for (int k = 0; k < 3; k++) pair(s, ring[k], fresh + 2 - k);
    for (int k = 0; k < 3; k++) {
        const Vec3 point = corner_point(&s->mesh, ring[k]);
        gather_fan(s, ring[k], &s->fans[0]);
        EACH (corner, s->fans[0]) s->mesh.corners.at[*corner] = s->mesh.points.count;
        PUSH(s->arena, s->mesh.points, point);
    }
}

bool contract_edge(MeshEditor *s, int h) {
    if (!keeps_topology(s, h)) return false;
    join_ends(s, h);
    return true;
}

bool sever_at_edge(MeshEditor *s, int h) {
    const int twin = s->twins.at[h];
    if (twin < 0 || !gather_fan(s, h, &s->fans[0]) || !gather_fan(s, twin, &s->fans[1])) return false;
    for (int i = 2; i < s->fans[0].count - 1; i++)
        for (int k = 2; k < s->fans[1].count - 1; k++) {
            const int first = s->fans[0].at[i], second = s->fans[1].at[k];
            if (edge_end(&s->mesh, first) != edge_end(&s->mesh, second)) continue;
            const int rings[2][3] = {{h, second, s->twins.at[first]}, {twin, first, s->twins.at[second]}};
            for (int side = 0; side < 2; side++) cap_ring(s, rings[side]);
            return true;
        }
    return false;
}

bool flip_edge(MeshEditor *s, int h) {
    int *corners = s->mesh.corners.at;
    const int twin = s->twins.at[h], next = next_edge(h), other = next_edge(twin);
    const int left = corners[previous_edge(h)], right = corners[previous_edge(twin)];
    if (left == right || !gather_fan(s, previous_edge(h), &s->fans[0])) return false;
    EACH (spoke, s->fans[0])
        if (edge_end(&s->mesh, *spoke) == right) return false;
    const int beyond_next = s->twins.at[next], beyond_other = s->twins.at[other];
    corners[next] = right;
    corners[other] = left;
    pair(s, h, beyond_other);
    pair(s, twin, beyond_next);
    pair(s, next, other);
    return true;
}
