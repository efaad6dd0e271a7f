// How much of the bend at a mesh's edge is the surface's own.
#include "mesh/pleats.h"
#include "recognise/freeform/split.h"

// A crease bends by more than this many times what the surface beside it does.
static const double ABOVE_SMOOTH = 2.5;

bool is_sharp(const Survey *survey, int h) {
    const Facets *facets = &survey->patches.facets;
    const Vec3 own = facets->at[facets->of_triangle[h / 3]].normal,
               other = facets->at[facets->of_triangle[survey->mesh->twin[h] / 3]].normal;
    return angle_between(own, other) > survey->patches.sharp_angle && !is_pleat(survey->mesh, h);
}

// The most that the surface bends the same way as `h` does, over the next two triangles.
static double bend_behind(const Mesh *mesh, int h, Vec3 along, int depth) {
    double most = 0;
    for (int next = next_edge(h); next != h; next = next_edge(next)) {
        if (mesh->twin[next] < 0) continue;
        const double parallel = squared(dot(unit(edge_vector(mesh, next)), along));
        most = greater(most, parallel * fabs(signed_bend(mesh, next)));
        if (depth > 1) most = greater(most, parallel * bend_behind(mesh, mesh->twin[next], along, depth - 1));
    }
    return most;
}

double *crease_angles(Arena *scratch, const Mesh *mesh) {
    double *angles = NEW(scratch, double, mesh->corners.count);
    for (int h = 0; h < mesh->corners.count; h++) {
        if (mesh->twin[h] < h) continue;
        const Vec3 along = unit(edge_vector(mesh, h));
        const double beside = (bend_behind(mesh, h, along, 2) + bend_behind(mesh, mesh->twin[h], along, 2)) / 2;
        angles[h] = angles[mesh->twin[h]] = greater(fabs(signed_bend(mesh, h)) - ABOVE_SMOOTH * beside, 0);
    }
    return angles;
}
