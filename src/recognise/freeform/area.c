#include "recognise/freeform/area.h"

// A surface bulges from an edge by about its length times the bend beside it over eight, and this much more at most.
static const double BULGE_SLACK = 2.5;

double bend_at(const Mesh *mesh, int h) {
    return mesh->twin[h] < 0 ? 0
                             : angle_between(triangle_vector(mesh, h / 3), triangle_vector(mesh, mesh->twin[h] / 3));
}

// A triangle is as far from the surface as the normals around it lead one to expect.
static double *leeway_of(Arena *arena, const Mesh *mesh) {
    Vec3 *normals = NEW(arena, Vec3, mesh->points.count);
    double *leeway = NEW(arena, double, triangle_count(mesh)), *turn = NEW(arena, double, mesh->points.count);
    for (int h = 0; h < mesh->corners.count; h++) {
        const double corner = angle_between(edge_vector(mesh, h), scale(edge_vector(mesh, previous_edge(h)), -1));
        normals[edge_start(mesh, h)] =
            add_scaled(normals[edge_start(mesh, h)], unit(triangle_vector(mesh, h / 3)), corner);
    }
    for (int h = 0; h < mesh->corners.count; h++) {
        const int v = edge_start(mesh, h);
        turn[v] = greater(turn[v], angle_between(normals[v], triangle_vector(mesh, h / 3)));
    }
    for (int h = 0; h < mesh->corners.count; h++) {
        const int a = edge_start(mesh, h), b = edge_end(mesh, h);
        const Vec3 edge = edge_vector(mesh, h);
        const double rise = fabs(dot(edge, unit(normals[a]))) + fabs(dot(edge, unit(normals[b])));
        const double across = triangle_height(mesh, h / 3) * 2 * greater(turn[a], turn[b]);
        leeway[h / 3] = greater(leeway[h / 3], BULGE_SLACK * greater(rise, across) / 8);
    }
    return leeway;
}

Area area_of(Arena *arena, const Mesh *body, Ints triangles, int own, int *local) {
    const Mesh mesh = mesh_extract(arena, body, triangles, local);
    return (Area){.mesh = mesh, .source = triangles, .own = own, .leeway = leeway_of(arena, &mesh)};
}
