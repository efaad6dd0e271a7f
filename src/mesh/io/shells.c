#include "mesh/io/shells.h"

#include "mesh/io/corners.h"

// The half-edges between the same two vertices.
static Groups edge_groups(Arena *arena, const Mesh *mesh) {
    const int count = mesh->corners.count;
    Ranked *sorted = NEW(arena, Ranked, count);
    for (int h = 0; h < count; h++) {
        const int a = edge_start(mesh, h), b = edge_end(mesh, h);
        sorted[h] = (Ranked){(double)min_int(a, b) * mesh->points.count + max_int(a, b), h};
    }
    sort_ranked(sorted, count);
    int *edge_of = NEW(arena, int, count), edges = 0;
    for (int i = 0; i < count; i++) {
        edges += i == 0 || sorted[i].key != sorted[i - 1].key;
        edge_of[sorted[i].index] = edges - 1;
    }
    return groups_by_key(arena, edge_of, count, edges);
}

static Groups groups_of_sets(Arena *arena, int *sets, int count) {
    const int set_count = sets_number(sets, count);
    return groups_by_key(arena, sets, count, set_count);
}

Groups manifold_patches(Arena *arena, const Mesh *mesh) {
    const Groups edges = edge_groups(arena, mesh);
    int *sets = sets_new(arena, triangle_count(mesh));
    for (int e = 0; e < edges.count; e++) {
        const Ints sides = group_at(&edges, e);
        if (sides.count == 2) sets_join(sets, sides.at[0] / 3, sides.at[1] / 3);
    }
    return groups_of_sets(arena, sets, triangle_count(mesh));
}

double leaking_area(Arena *scratch, const Mesh *mesh, double crack) {
    const ArenaMark mark = arena_mark(scratch);
    const Groups edges = edge_groups(scratch, mesh);
    int *rim_of = sets_new(scratch, mesh->points.count);
    Ints open = {0};
    for (int e = 0; e < edges.count; e++) {
        int balance = 0;
        EACH (h, group_at(&edges, e)) balance += edge_start(mesh, *h) < edge_end(mesh, *h) ? 1 : -1;
        if (balance == 0) continue;
        EACH (h, group_at(&edges, e)) PUSH(scratch, open, *h);
    }
    EACH (h, open) sets_join(rim_of, edge_start(mesh, *h), edge_end(mesh, *h));
    Vec3 *spanned = NEW(scratch, Vec3, mesh->points.count);
    double *length = NEW(scratch, double, mesh->points.count), area = 0;
    EACH (h, open) {
        const int rim = sets_root(rim_of, edge_start(mesh, *h));
        const Vec3 spoke = sub(corner_point(mesh, *h), mesh->points.at[rim]);
        spanned[rim] = add_scaled(spanned[rim], cross(spoke, edge_vector(mesh, *h)), 0.5);
        length[rim] += edge_length(mesh, *h);
    }
    for (int rim = 0; rim < mesh->points.count; rim++)
        if (norm(spanned[rim]) > crack * length[rim]) area += norm(spanned[rim]);
    arena_rewind(scratch, mark);
    return area;
}

// `set_of` joins vertices.
static void add_sets(Arena *arena, const Mesh *mesh, int *set_of, Meshes *meshes) {
    int *number = COPY(arena, set_of, mesh->points.count), *keys = NEW(arena, int, triangle_count(mesh));
    const int count = sets_number(number, mesh->points.count);
    for (int t = 0; t < triangle_count(mesh); t++) keys[t] = number[edge_start(mesh, 3 * t)];
    const Groups groups = groups_by_key(arena, keys, triangle_count(mesh), count);
    for (int g = 0; g < count; g++) {
        Soup soup = {0};
        EACH (t, group_at(&groups, g))
            for (int k = 0; k < 3; k++) soup_add_corner(arena, &soup, corner_point(mesh, 3 * *t + k));
        PUSH(arena, *meshes, soup_mesh(&soup));
    }
}

// The smallest shell that lies around a cavity, or else the cavity itself.
static int shell_around(Meshes shells, const double *volumes, int cavity) {
    int around = cavity;
    for (int s = 0; s < shells.count; s++)
        if (volumes[s] > -volumes[cavity] && (around == cavity || volumes[s] < volumes[around]) &&
            mesh_encloses(&shells.at[s], triangle_centre(&shells.at[cavity], 0)))
            around = s;
    return around;
}

void add_solids(Arena *arena, const Mesh *mesh, Meshes *solids) {
    int *set_of = sets_new(arena, mesh->points.count);
    for (int h = 0; h < mesh->corners.count; h++) sets_join(set_of, edge_start(mesh, h), edge_end(mesh, h));
    Meshes shells = {0};
    add_sets(arena, mesh, set_of, &shells);
    Ints roots = {0};
    for (int v = 0; v < mesh->points.count; v++)
        if (sets_root(set_of, v) == v) PUSH(arena, roots, v);
    const double side = mesh_volume(mesh) < 0 ? -1 : 1;
    double *volumes = NEW(arena, double, shells.count);
    for (int s = 0; s < shells.count; s++) volumes[s] = side * mesh_volume(&shells.at[s]);
    for (int s = 0; s < shells.count; s++) {
        const Box box = mesh_box(&shells.at[s]);
        // The holes of an open shell leave its volume in doubt by up to their area times its size.
        if (volumes[s] < 0 && -volumes[s] > leaking_area(arena, &shells.at[s], 0) * box_diagonal(&box))
            sets_join(set_of, roots.at[s], roots.at[shell_around(shells, volumes, s)]);
    }
    add_sets(arena, mesh, set_of, solids);
}
