#include "products/feature/replay/pairs.h"

typedef struct {
    const Face *face;
    Coedge *coedge;
} Use;

typedef LIST(Use) Uses;

// The angle through the material from a face that has the edge on its way to one that runs against it.
static double wedge_angle(const Edge *edge, const Use *along, const Use *against) {
    const double middle = edge_parameter(edge, 0.5);
    const Vec3 point = curve_point(&edge->curve, middle), heading = unit(curve_derivative(&edge->curve, middle));
    const Vec3 normal = face_foot(along->face, point).normal;
    const Vec3 other = cross(heading, face_foot(against->face, point).normal);
    return fmod(atan2(-dot(other, normal), dot(other, cross(normal, heading))) + TURN, TURN);
}

bool pair_edges(Arena *arena, Shell *shell) {
    const int count = shell->edges.count;
    Uses *uses = NEW(arena, Uses, 2 * count);
    EACH (face, shell->faces)
        EACH (wire, face->wires)
            EACH (coedge, *wire)
                PUSH(arena, uses[2 * coedge->edge + (coedge->forward == face->reversed)], (Use){face, coedge});
    for (int e = 0; e < count; e++) {
        const Edge edge = shell->edges.at[e];
        Uses along = uses[2 * e], against = uses[2 * e + 1];
        if (!edge.degenerate && along.count != against.count) return false;
        for (; !edge.degenerate && along.count > 1; along.count--) {
            const Use *own = &along.at[along.count - 1];
            Use *partner = against.at;
            EACH (other, against)
                if (wedge_angle(&edge, own, other) < wedge_angle(&edge, own, partner)) partner = other;
            own->coedge->edge = partner->coedge->edge = shell->edges.count;
            PUSH(arena, shell->edges, edge);
            *partner = against.at[--against.count];
        }
    }
    return true;
}
