#pragma once

#include "convert/pipeline.h"
#include "recognise/scan/scan.h"

// The vertices of a sharpened mesh lie on their surfaces to within this share of the size.
static const double SHARPENED = 1e-7;

// One body on its way.
typedef struct {
    Run *run;
    const Body *body;
    const Order *order;
    Survey survey;
    Arena *survey_memory;
    Regions regions;
    int *now;         // if the mesh was sharpened: for each of its triangles, one of the survey's mesh in its place
    bool reworked;    // it is no scan, and so can be converted as it is too
    bool broken;      // sharpening it has failed, or its labels have changed
    bool carvable;    // it is a scan that can be carved instead
    bool lost;        // it is broken, since a face that is needed would step down
    Labeller *labels; // of a scan, while they may still be mended
    Carver *carver;   // or the pieces of its solid
    Product *product;
    double since;
} BodyState;

static inline void finish_stage(BodyState *state, Stage stage) {
    charge(state->run, state->product->seconds, stage, (double)state->order->done / state->order->triangles,
           &state->since);
}

// pipeline.c
// The survey has a new mesh, in which each old triangle is `now` another.
void follow_triangles(BodyState *state, const int *now);
// From here on the survey is of a mesh whose vertices lie on its regions' surfaces.
void survey_ideal(BodyState *state, const Mesh *ideal);
// Moves a mesh there, and surveys it.
void sharpen(BodyState *state, Grain grain, Mesh *ideal);
// From the regions to the product.
Status convert_regions(BodyState *state);
// Back to an earlier state, which had so many warnings.
void start_again(BodyState *state, BodyState earlier, int warnings);

// scan.c
Status convert_scan(BodyState *state);
static inline bool may_mend_scan(const BodyState *state) { return state->labels || state->carver; }
// Changes the faces of a scan at these places. They are `grave` if a face would be lost. False if nothing has changed.
bool mend_scan(BodyState *state, Flaws flaws, bool grave);

// checked_shell.c
// Builds the shell of the regions, and lets its faces step down until it passes, unless the body is `broken`.
Status build_checked_shell(BodyState *state);
// Where the shell passes through itself.
Flaws own_crossings(BodyState *state);
