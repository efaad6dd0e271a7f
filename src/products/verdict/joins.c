#include "products/verdict/joins.h"

enum { PROBES = 5 }; // along an edge

Joins find_joins(Arena *arena, const Shell *shell) {
    EdgeSides *sides = edge_sides(arena, shell);
    Joins joins = {0};
    EACH (edge, shell->edges) {
        const int *faces = sides[edge - shell->edges.at];
        if (faces[0] == faces[1] || edge->degenerate) continue;
        const Face *a = &shell->faces.at[faces[0]], *b = &shell->faces.at[faces[1]];
        Join join = {edge, {faces[0], faces[1]}, .least = PI};
        const int probes = a->surface.kind == SURFACE_PLANE && b->surface.kind == SURFACE_PLANE ? 1 : PROBES;
        for (int i = 0; i < probes; i++) {
            const Vec3 point = curve_point(&edge->curve, edge_parameter(edge, (i + 0.5) / probes));
            const double bend = angle_between(face_foot(a, point).normal, face_foot(b, point).normal);
            join.least = lesser(join.least, bend);
            join.most = greater(join.most, bend);
        }
        PUSH(arena, joins, join);
    }
    return joins;
}
