// OpenCASCADE's modelling operations. The script that src/products/feature/script.c writes has their like.
// They can crash or hang, so only the builder calls them: see products/feature/trial.h.
#pragma once

#include "exchange/kernel/kernel.h"

#ifdef __cplusplus
extern "C" {
#endif

#include "model/feature.h"

typedef struct Workpiece Workpiece;

// An empty one. Faces that lie within `fuzz` of each other will count as one.
Workpiece *workpiece_new(double fuzz);
void workpiece_free(Workpiece *piece);

// Applies an extrusion, a revolution, a sweep or a loft, once at each placement.
Status workpiece_combine(Run *run, Workpiece *piece, const Feature *feature, const Frame *placements, int count);
// Applies a fillet or a chamfer.
Status workpiece_blend(Run *run, Workpiece *piece, const Feature *feature);

// Joins the pieces of curved faces.
Status workpiece_tidy(Run *run, Workpiece *piece);

Status workpiece_box(Run *run, const Workpiece *piece, Box *box);
Status workpiece_check(Run *run, const Workpiece *piece, int *solids, bool *valid);
// Sets the shells of the model. `accuracy` is in place of IMPORT_ACCURACY.
Status workpiece_model(Run *run, const Workpiece *piece, const Frame *placement, double accuracy, Model *model);

#ifdef __cplusplus
}
#endif
