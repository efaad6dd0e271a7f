// OpenCASCADE's modelling operations. The script that src/products/feature/write/cadquery.c writes has their like.
// They can crash or hang, so only the builder calls them: see products/feature/replay/trial.h.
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

// The faces that the calls from now on make are this feature's.
void workpiece_begin(Workpiece *piece, int feature);
// Applies an extrusion, a revolution, a sweep, a loft or an import, once at each placement. With a `mirror`, it takes
// the images of those in that frame's xy plane.
Status workpiece_combine(Run *run, Workpiece *piece, const Feature *feature, const Frame *placements, int count,
                         const Frame *mirror);
// Applies a fillet, a chamfer or a shell.
Status workpiece_dress(Run *run, Workpiece *piece, const Feature *feature);

// Joins the pieces of curved faces.
Status workpiece_tidy(Run *run, Workpiece *piece);

Status workpiece_box(Run *run, const Workpiece *piece, Box *box);
Status workpiece_check(Run *run, const Workpiece *piece, int *solids, bool *valid);
// Adds the shells to the model, and for each face its feature to `makers`. `accuracy` is in place of IMPORT_ACCURACY.
Status workpiece_model(Run *run, const Workpiece *piece, double accuracy, Model *model, Ints *makers);

// A solid without some of its faces, whose neighbours are extended to close it. Clears `removed` for those that stay.
Status kernel_remove_faces(Run *run, const Model *solid, bool *removed, Model *rest);

#ifdef __cplusplus
}
#endif
