// From a soup to welded, oriented, manifold bodies.
#pragma once

#include "base/config.h"
#include "mesh/noise.h"
#include "mesh/repair.h"

// The two lengths that every stage measures by.
typedef struct {
    double tolerance; // how far a vertex may lie from its true surface
    double size;      // the diagonal of the whole mesh, or of its largest lot
} Scale;

typedef struct {
    Mesh mesh; // connected
    bool closed;
    int cavity_of;    // the body that this one is a cavity in, or -1
    const char *name; // that the file gives it, or NULL
    int *source;      // for each triangle, the one in the soup that it comes from or lies next to
    double precision; // how far its file may have moved a vertex
    double tolerance; // that, or what it was rounded by before, or the user's
    bool deformed;    // its faces are known from before the deformation, however coarse it is
    bool shapeless;   // it has no design, and stays as facets
    Grain grain;
    // Of a scan. Its measured vertices come first, then those of a base that it stood on, then those that span the
    // patches that it missed.
    int measured, placed;
    const bool *hidden; // for each of its triangles, whether the faces were continued over it unseen; NULL if none were
} Body;

typedef LIST(Box) Boxes;

typedef struct {
    LIST(Body) list;
    Scale scale; // with the widest tolerance of a body
    Grain grain; // of the noisiest scan
    int repairs[REPAIR_KINDS];
    Ints left_out; // the triangles of the soup that were in flakes, in a table, and in bodies without thickness
    Boxes flat;    // around each of those bodies
} Bodies;

// A scan's tolerance is this many times its noise.
static const double NOISES_PER_TOLERANCE = 3;

static inline bool is_scan(const Body *body) { return body->grain.noise > 0; }

// For each vertex, whether it is a measured one of a hidden triangle.
bool *hidden_vertices(Arena *arena, const Body *body);

// A valve is not measured by the size of its plant.
Scale body_scale(const Body *body, Scale whole);

// The word for a kind of repair in a report.
const char *repair_name(RepairKind kind);

Status build_bodies(Run *run, const Soup *soup, const Config *config, Bodies *bodies);
