#include "mesh/around.h"

Groups vertex_neighbours(Arena *arena, const Mesh *mesh) {
    const int count = mesh->corners.count;
    int *from = NEW(arena, int, 2 * count);
    for (int h = 0; h < count; h++) {
        from[h] = edge_start(mesh, h);
        from[count + h] = mesh->twin[h] < 0 ? edge_end(mesh, h) : -1;
    }
    const Groups groups = groups_by_key(arena, from, 2 * count, mesh->points.count);
    for (int *item = groups.item; item < groups.item + groups.first[groups.count]; item++)
        *item = *item < count ? edge_end(mesh, *item) : edge_start(mesh, *item - count);
    return groups;
}

Ints vertices_around(Arena *arena, const Groups *neighbours, int vertex, int most, const int *owner, Marks *seen) {
    Ints found = {NEW(arena, int, most), 1, most};
    marks_clear(seen);
    mark(seen, found.at[0] = vertex);
    for (int i = 0; i < found.count; i++)
        EACH (v, group_at(neighbours, found.at[i]))
            if (found.count < most && (!owner || owner[*v] < 0) && mark(seen, *v)) found.at[found.count++] = *v;
    return found;
}

Groups ordered_neighbours(Arena *arena, const Mesh *mesh) {
    const Groups neighbours = vertex_neighbours(arena, mesh);
    int *first = NEW(arena, int, mesh->points.count);
    for (int open = 0; open < 2; open++)
        for (int h = 0; h < mesh->corners.count; h++)
            if (!open || mesh->twin[h] < 0) first[edge_start(mesh, h)] = h;
    for (int v = 0; v < mesh->points.count; v++) {
        const Ints around = group_at(&neighbours, v);
        for (int i = 0, h = first[v]; i < around.count && h >= 0; i++) {
            around.at[i] = edge_end(mesh, h);
            if (i + 1 < around.count) around.at[i + 1] = edge_start(mesh, previous_edge(h));
            h = mesh->twin[previous_edge(h)];
        }
    }
    return neighbours;
}

Groups vertex_clusters(Arena *arena, const Groups *neighbours, const bool *chosen) {
    int *sets = sets_new(arena, neighbours->count), count = 0;
    for (int v = 0; v < neighbours->count; v++)
        for (int i = 0; chosen[v] && i < group_at(neighbours, v).count; i++)
            if (chosen[group_at(neighbours, v).at[i]]) sets_join(sets, v, group_at(neighbours, v).at[i]);
    for (int v = 0; v < neighbours->count; v++) sets[v] = sets_root(sets, v);
    for (int v = 0; v < neighbours->count; v++) sets[v] = !chosen[v] ? -1 : sets[v] == v ? count++ : sets[sets[v]];
    return groups_by_key(arena, sets, neighbours->count, count);
}

Vec3 *vertex_vectors(Arena *arena, const Mesh *mesh) {
    Vec3 *sums = NEW(arena, Vec3, mesh->points.count);
    for (int h = 0; h < mesh->corners.count; h++)
        sums[edge_start(mesh, h)] = add(sums[edge_start(mesh, h)], triangle_vector(mesh, h / 3));
    return sums;
}

int *sets_by_label(Arena *arena, const Mesh *mesh, const int *labels) {
    int *sets = sets_new(arena, triangle_count(mesh));
    for (int h = 0; h < mesh->corners.count; h++)
        if (mesh->twin[h] > h && labels[h / 3] == labels[mesh->twin[h] / 3]) sets_join(sets, h / 3, mesh->twin[h] / 3);
    return sets;
}
