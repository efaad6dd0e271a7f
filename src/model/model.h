// The model: a boundary representation in plain arrays. Each edge and vertex is stored once, and shared by index.
#pragma once

#include "geometry/curve.h"
#include "geometry/surface.h"
#include "model/thread.h"

typedef struct {
    Vec3 point;
    double tolerance; // every edge that ends here does so within this distance
    double reach;     // where two edges leave in one direction, how far they stay too close to tell apart
} Vertex;

typedef struct {
    Curve curve;
    double first, last; // parameters, rising
    int start, end;     // vertices
    double tolerance;   // both faces pass within this distance
    bool degenerate;    // the side of a face's parameter rectangle that shrinks to a pole; it has no curve
} Edge;

// One use of an edge by a face. A seam is an edge that one face uses twice.
typedef struct {
    int edge;
    bool forward;
    Spline pcurve; // the edge in the surface's parameters (x = u, y = v), at the edge's own parameter; not on a plane
} Coedge;

typedef LIST(Coedge) Wire;

typedef struct {
    Surface surface;
    bool reversed;    // the outside is against the surface's normal
    LIST(Wire) wires; // the outer one first; seen against the surface's normal, the face is on their left
    int region;
    const char *reason; // why this is a facet, which stands in for a curved area; NULL for any other face
    double area;
    double gap;         // the largest distance of one of its edges
    double deviation;   // the largest distance of one of its mesh vertices
    double uncertainty; // of a primitive of a scan: how far the true surface may be from it
    bool mended;        // it has lost or gained an edge where edges overlapped
    bool invalid;       // a reader finds it so, and there is no simpler face to put in its place
} Face;

typedef struct {
    LIST(Vertex) vertices;
    LIST(Edge) edges;
    LIST(Face) faces;
    bool closed;
    int cavity_of;    // the shell around this one, or -1
    double volume;    // negative for a cavity
    const char *name; // UTF-8; no other shell of the model has it; NULL for a cavity
    bool repeats;     // it is an earlier shell over again, in another place
    int original;     // that shell
    Frame placement;  // where the coordinate frame goes, as that shell moves here
    Ints swallowed;   // the regions that have no face, since they are narrower than the gaps around them
    Threads threads;
} Shell;

typedef struct {
    const char *name;
    LIST(Shell) shells;
} Model;

static inline FaceType face_type(const Face *face) {
    return face->reason ? TYPE_FACET : surface_type(face->surface.kind);
}

// Its distance is positive, and its normal points, away from the material.
static inline Foot face_foot(const Face *face, Vec3 point) {
    const Foot foot = surface_foot(&face->surface, point), opposite = {-foot.distance, scale(foot.normal, -1)};
    return face->reversed ? opposite : foot;
}

static inline int coedge_start(const Shell *shell, const Coedge *use) {
    return use->forward ? shell->edges.at[use->edge].start : shell->edges.at[use->edge].end;
}
static inline int coedge_end(const Shell *shell, const Coedge *use) {
    return use->forward ? shell->edges.at[use->edge].end : shell->edges.at[use->edge].start;
}
static inline double edge_parameter(const Edge *edge, double share) {
    return edge->first + share * (edge->last - edge->first);
}

// The derivative with which an edge leaves one of its ends.
static inline Vec3 edge_leaving(const Edge *edge, bool at_first) {
    return scale(curve_derivative(&edge->curve, at_first ? edge->first : edge->last), at_first ? 1 : -1);
}

// Where a coedge is in its surface's parameters, a share of the way along it.
Vec2 coedge_parameters(const Shell *shell, const Surface *surface, const Coedge *use, double share);

// The least (u) and the greatest (v) value of one of its parameters at the ends and middles of a face's edges.
Vec2 face_range(const Shell *shell, const Face *face, int direction);

// Whether it is straight, and its parameter is its length.
bool pcurve_is_line(const Spline *pcurve);

bool model_has_instances(const Model *model);

// The two faces of each edge. Along a seam or an opening they are the same.
typedef int EdgeSides[2];
EdgeSides *edge_sides(Arena *arena, const Shell *shell);

// Into how many steps an edge must be cut for each to be nearly straight.
int edge_steps(const Edge *edge);
// Widens a box to hold the ends of those steps.
void edge_include(Box *box, const Edge *edge);

// The gap that a reader finds at the ends of an edge, and the widest of all.
double edge_read_gap(const Shell *shell, const Edge *edge);
double shell_read_gap(const Shell *shell);

// The mean of its vertices.
Vec3 shell_centre(const Shell *shell);
// Sets the area of a face, and gives the volume of the cone over it from a centre.
double face_measure(const Shell *shell, Vec3 centre, Face *face);
// Sets the area of each face and the volume of the shell.
void shell_measure(Shell *shell);
