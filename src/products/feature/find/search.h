// The search for a history. Holes and blends are read from the faces. The rest is a decision list (Rivest 1987),
// learnt on points that are known to be inside or outside: the last feature that holds a point decides which it is.
#pragma once

#include "products/feature/find/chart.h"
#include "products/feature/replay/trial.h"

// Where one face of a fillet or a chamfer has taken material away, or has added it.
typedef struct {
    int face, chain;
    int supports[2]; // the faces that met there; -1 for the patch at a corner
    bool convex;
    double width; // how far it reaches along each support
    double reach; // how far from the face it may lie
    const Tiling *tiling;
} Wedge;

// A feature that was read from faces as a whole: a sweep, a loft or a drafted extrusion.
typedef struct {
    Feature feature;
    const Tiling *tiling;
    double slack;      // how far it may be from its faces
    LIST(bool) within; // for each sample
} Tool;

typedef LIST(Tool) Tools;

typedef struct {
    Vec3 point;
    bool inside;
    int face; // that it lies beside, with its twin on the other side; otherwise -1
    int twin;
} Sample;

typedef LIST(Sample) Samples;

typedef struct {
    Run *run;
    const Builder *builder; // for its clock
    const Part *part;
    bool *settled;          // the faces that holes and blends make
    Features holes, blends; // each with its faces, by their place in the part
    LIST(Wedge) wedges;
    Charts charts;
    Tools tools;
    Samples samples;
    Samples probes; // each becomes a sample once some moves get it wrong
} Search;

static inline Search search_new(Run *run, const Builder *builder, const Part *part) {
    return (Search){run, builder, part, .settled = NEW(run->arena, bool, part->faces.count)};
}
static inline bool must_stop(const Search *search) {
    return out_of_time(search->run) || is_spent(search->run, search->builder);
}

// One entry of the list: some cells of a chart over some slabs, a tool, or all that lies beyond a face's surface.
typedef struct {
    bool adds;
    const Chart *chart;
    bool *cells;
    int first, last; // slabs
    bool downwards;  // an extrusion starts at its last slab
    bool through;    // and it could go on for ever
    const Tool *tool;
    const PartFace *trim;
} Move;

typedef LIST(Move) Moves;
