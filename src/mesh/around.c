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
