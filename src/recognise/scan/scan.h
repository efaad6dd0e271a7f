// Regions of a scan. No vertex lies on its surface, and often none on an edge. So the fitting stage labels cells of
// many triangles, the vertices take their labels from those, and the mesh is cut between them.
#pragma once

#include "recognise/carve/carve.h"

enum { FREE_ZONE = FREE_REGION };

// A scan in the even triangles that it is labelled on.
typedef struct {
    Mesh mesh;
    int measured; // the vertices from this one on span the patches that it missed
    Grain grain;
    const int *now; // for each triangle of the body, one of these in its place
} Scan;

// A simplified scan is refined, and a very large one reduced.
Scan even_scan(Run *run, const Body *body, Scale scale, const Config *config);

// By how much the planes and cylinders are bent, if they are fitted as loosely as the scan's grain says.
double measure_warp(Run *run, const Scan *scan, Scale scale, const Config *config);

typedef struct Labeller Labeller;

// Gives each vertex to a surface. The labeller lives in `arena`, and refers to the scan.
Labeller *label_scan(Run *run, Arena *arena, const Scan *scan, const Survey *survey, const Config *config);

// Cuts each edge between two zones at its middle, and each triangle between three at its centre. `ideal` has the
// scan's vertices and triangles first. It is denoised, and each region's noise says how well its surface is known. What
// no primitive fits is in FREE_REGION.
void cut_between_zones(Run *run, const Labeller *l, Mesh *ideal, Regions *regions);

typedef enum {
    MEND_GAPS,    // where the surfaces do not meet as the borders say. A face may be added.
    MEND_BORDERS, // the same, but none is added
    MEND_DOUBTS,  // where a face has failed its check
    MEND_FAULTS,  // and would be lost
} MendAim;

// The faces make no solid at these places. Makes the cheapest change at each that has not been tried there. False if
// there is none that keeps to the scan.
bool mend_zones(Labeller *l, Flaws flaws, MendAim aim);
// After a run of mends at gaps and borders, takes back the last ones if they have done more harm than good.
void keep_best_mends(Labeller *l);

// For each triangle of the body, whether the scanner saw too little of it to have a say. NULL if it saw enough of all.
const bool *hidden_triangles(Arena *arena, const Labeller *l, const Scan *scan, const Body *body);

// Whether the scanner's software has made up whole faces, where it saw little.
bool is_made_up(const Labeller *l);
// Whether primitives can stand for all of the scan.
bool may_carve(const Labeller *l);
// They refer to the labeller, and their labels are the regions of cut_between_zones.
ScanPoints scan_points_of(const Labeller *l);
