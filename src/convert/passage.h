#pragma once

#include "convert/pipeline.h"
#include "recognise/scan/scan.h"

// One body on its way.
typedef struct {
    Run *run;
    const Body *body;
    const Order *order;
    Survey survey;
    Regions regions;
    int *now;         // if the mesh was sharpened: for each of its triangles, one of the survey's mesh in its place
    bool reworked;    // it is no scan, and so can be converted as it is too
    bool broken;      // sharpening it has failed, or its labels have changed
    Labeller *labels; // of a scan, while they may still be mended
    Product *product;
    double since;
} Passage;

static inline void finish_stage(Passage *p, Stage stage) {
    charge(p->run, p->product->seconds, stage, (double)p->order->done / p->order->triangles, &p->since);
}

// checked_shell.c
// Builds the shell of the regions, and lets its faces step down until it passes, unless the passage is `broken`.
Status build_checked_shell(Passage *p);
// Where the shell passes through itself.
Flaws own_crossings(Passage *p);
