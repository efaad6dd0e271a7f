// The surface that a rolling ball sweeps: all points at one distance from a spine.
#pragma once

#include "recognise/freeform/area.h"
#include "recognise/freeform/net.h"

typedef struct {
    Sheet spine;
    double radius;
    double convex;       // 1 if the ball rolls inside the material, else -1
    const Region *guide; // a face that it rolls on
    double level;        // most of its vertices lie nearer than this
} Pipe;

// Where a point stands to a pipe.
typedef struct {
    double t;     // of its foot on the spine
    double angle; // round the spine, from where the ball touches the guide
    double miss;
    Vec3 outward, along;
} Station;

// Sought from a station nearby.
Station station_of(const Pipe *pipe, Vec3 point, const Station *near);

typedef enum {
    HOLD_VERTEX,  // the pipe passes through it
    HOLD_TANGENT, // and has the normal of the face there
    HOLD_ROLLING, // the ball touches the face, wherever that is
} HoldKind;

typedef struct {
    HoldKind kind;
    Vec3 point;
    const Region *face;
    Station station;
    double step; // between the vertices around it, along the spine
    int vertex;
} Hold;

typedef LIST(Hold) Holds;

// The pipe of this radius that touches a side's neighbour along its edges from `first` up to `last`. Gives the
// parameter of each of their points. Its spine is in scratch memory, as is that of a fit.
bool pipe_along(Arena *scratch, const Side *side, int first, int last, Pipe *pipe, double *parameters);
// Improves the spine and the radius, and lengthens the spine to its holds. Knots are added where it misses the goal.
bool fit_pipe(Run *run, Holds holds, double goal, int steps, Pipe *pipe);
// The part of it that the holds lie on, with t and the length round the spine as its parameters. NULL if it has a fold.
const Sheet *pipe_sheet(Arena *scratch, const Pipe *pipe, Holds holds, double accuracy);
