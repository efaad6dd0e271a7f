#include "mesh/mesh.h"

#include "base/groups.h"

void mesh_add_triangle(Arena *arena, Mesh *mesh, int first, int second, int third) {
    const int corners[3] = {first, second, third};
    for (int k = 0; k < 3; k++) PUSH(arena, mesh->corners, corners[k]);
}

int longest_edge(const Mesh *mesh, int t) {
    int longest = 3 * t;
    double most = edge_length(mesh, longest);
    for (int h = 3 * t + 1; h < 3 * t + 3; h++) {
        const double length = edge_length(mesh, h);
        longest = length > most ? h : longest;
        most = greater(length, most);
    }
    return longest;
}

double triangle_height(const Mesh *mesh, int t) {
    const double base = edge_length(mesh, longest_edge(mesh, t));
    return base > 0 ? 2 * triangle_area(mesh, t) / base : 0;
}

Vec3 triangle_circumcentre(const Mesh *mesh, int t) {
    const Vec3 a = edge_vector(mesh, 3 * t), b = scale(edge_vector(mesh, 3 * t + 2), -1), normal = cross(a, b);
    const Vec3 offset = cross(sub(scale(b, dot(a, a)), scale(a, dot(b, b))), normal);
    return add_scaled(corner_point(mesh, 3 * t), offset, dot(normal, normal) > 0 ? 0.5 / dot(normal, normal) : 0);
}

Box mesh_box(const Mesh *mesh) {
    Box box = box_empty();
    EACH (point, mesh->points) box_include(&box, *point);
    return box;
}

double mesh_area(const Mesh *mesh) {
    double area = 0;
    for (int t = 0; t < triangle_count(mesh); t++) area += triangle_area(mesh, t);
    return area;
}

double mesh_volume(const Mesh *mesh) {
    const Box box = mesh_box(mesh);
    const Vec3 centre = box_centre(box);
    double volume = 0;
    for (int t = 0; t < triangle_count(mesh); t++)
        volume += dot(triangle_vector(mesh, t), sub(corner_point(mesh, 3 * t), centre)) / 3;
    return volume;
}

bool mesh_is_closed(const Mesh *mesh) {
    for (int h = 0; h < mesh->corners.count; h++)
        if (mesh->twin[h] < 0) return false;
    return true;
}

int next_open_edge(const Mesh *mesh, int h) {
    h = next_edge(h);
    while (mesh->twin[h] >= 0) h = next_edge(mesh->twin[h]);
    return h;
}

Rims mesh_rims(Arena *arena, const Mesh *mesh) {
    Rims rims = {0};
    bool *seen = NEW(arena, bool, mesh->corners.count);
    for (int first = 0; first < mesh->corners.count; first++) {
        if (mesh->twin[first] >= 0 || seen[first]) continue;
        Ints rim = {0};
        for (int h = first; !seen[h]; h = next_open_edge(mesh, h)) {
            seen[h] = true;
            PUSH(arena, rim, h);
        }
        PUSH(arena, rims, rim);
    }
    return rims;
}

Vec3 *edge_starts(Arena *arena, const Mesh *mesh, Ints edges) {
    Vec3 *points = NEW(arena, Vec3, edges.count);
    for (int i = 0; i < edges.count; i++) points[i] = corner_point(mesh, edges.at[i]);
    return points;
}

// By the sum of the triangles' solid angles (Van Oosterom and Strackee 1983), which has no special cases.
bool mesh_encloses(const Mesh *mesh, Vec3 point) {
    double half_angles = 0;
    for (int h = 0; h < mesh->corners.count; h += 3) {
        const Vec3 a = unit(sub(corner_point(mesh, h), point)), b = unit(sub(corner_point(mesh, h + 1), point));
        const Vec3 c = unit(sub(corner_point(mesh, h + 2), point));
        half_angles += atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
    }
    return fabs(half_angles) > PI;
}

void pair_half_edges(Arena *arena, Arena *scratch, Mesh *mesh) {
    mesh->twin = ints_filled(arena, mesh->corners.count, -1);
    const ArenaMark start = arena_mark(scratch);
    const Groups leaving = corners_by_vertex(scratch, mesh);
    for (int h = 0; h < mesh->corners.count; h++)
        EACH (back, group_at(&leaving, edge_end(mesh, h))) {
            if (mesh->twin[h] >= 0 || mesh->twin[*back] >= 0 || edge_end(mesh, *back) != edge_start(mesh, h)) continue;
            mesh->twin[h] = *back;
            mesh->twin[*back] = h;
        }
    arena_rewind(scratch, start);
}

static void swap(int *a, int *b) {
    const int kept = *a;
    *a = *b;
    *b = kept;
}

// Swapping a triangle's last two corners swaps its first and last half-edges.
void mesh_reverse(Mesh *mesh) {
    for (int h = 0; h < mesh->corners.count; h += 3) {
        swap(&mesh->corners.at[h + 1], &mesh->corners.at[h + 2]);
        swap(&mesh->twin[h], &mesh->twin[h + 2]);
    }
    for (int h = 0; h < mesh->corners.count; h++)
        if (mesh->twin[h] >= 0) mesh->twin[h] += 2 - 2 * (mesh->twin[h] % 3);
}

// Gives the vertex to all the corners that are joined to corner `first` by twins.
static void number_fan(Mesh *mesh, int first, int vertex) {
    for (int h = first; h >= 0 && mesh->corners.at[h] < 0; h = mesh->twin[previous_edge(h)])
        mesh->corners.at[h] = vertex;
    for (int h = mesh->twin[first]; h >= 0 && mesh->corners.at[next_edge(h)] < 0; h = mesh->twin[next_edge(h)])
        mesh->corners.at[next_edge(h)] = vertex;
}

Mesh mesh_extract(Arena *arena, const Mesh *whole, Ints triangles, int *local) {
    const int count = 3 * triangles.count;
    Mesh mesh = {.corners = {ints_filled(arena, count, -1), count, count}, .twin = NEW(arena, int, count)};
    for (int i = 0; i < triangles.count; i++) local[triangles.at[i]] = i;
    for (int h = 0; h < count; h++) {
        const int twin = whole->twin[3 * triangles.at[h / 3] + h % 3];
        mesh.twin[h] = twin < 0 || local[twin / 3] < 0 ? -1 : 3 * local[twin / 3] + twin % 3;
    }
    EACH (t, triangles) local[*t] = -1;
    for (int h = 0; h < count; h++)
        if (mesh.corners.at[h] < 0) number_fan(&mesh, h, mesh.points.capacity++);
    mesh.points.at = NEW(arena, Vec3, mesh.points.capacity);
    for (int h = 0; h < count; h++)
        if (mesh.corners.at[h] == mesh.points.count)
            mesh.points.at[mesh.points.count++] = corner_point(whole, 3 * triangles.at[h / 3] + h % 3);
    return mesh;
}
