// The shim over OpenCASCADE. It translates, and decides nothing about geometry.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include "base/config.h"
#include "base/text.h"
#include "model/model.h"

typedef enum { FORMAT_STEP, FORMAT_IGES, FORMAT_BREP } CadFormat;

// Each of the calls below does this first. It tells a missing OpenCASCADE from a failure of the work.
Status kernel_load(Run *run);

// Runs OpenCASCADE's check on each face alone.
Status kernel_check_faces(Run *run, const Shell *shell, bool *invalid);

// IGES or BREP. The same model always gives the same bytes.
Status kernel_write(Run *run, const Model *model, CadFormat format, const OutputConfig *config, Bytes *file);

typedef struct {
    bool valid, analytic;
    Surface surface; // if it is
    double area;
    double tiled; // the area of its tessellation, if it was read alone
    int edges;
    LIST(Vec3) points; // some inside it, if it was read alone, or is not analytic and was read as a reference
} ReadFace;

// What another program finds in a file.
typedef struct {
    bool valid, closed;
    int untessellated; // free-form faces that no viewer could show; only kernel_read counts them
    int solids;
    int shells;                   // only kernel_read_faults counts them
    int curves[CURVE_SPLINE + 1]; // edges by CurveKind, without seams
    double volume, gap;
    LIST(ReadFace) faces;
} ReadBack;

Status kernel_read(Run *run, Bytes file, CadFormat format, ReadBack *found);
// Slower than kernel_read, whose volume can be a hundredth out on splines with many knots.
Status kernel_read_volume(Run *run, Bytes file, CadFormat format, double *volume);
// Whether a STEP file is valid, and its faces if it is not. Unless `deflection` is 0, each must tessellate too.
Status kernel_read_faults(Run *run, Bytes file, double deflection, ReadBack *found);
// Reads a STEP file of `count` products of one face each. Gives each face the points of a tessellation: none if it
// cannot be tessellated.
Status kernel_read_faces(Run *run, Bytes file, int count, double deflection, ReadBack *found);
// The solids and faces of a STEP file, without a check of their validity.
Status kernel_read_reference(Run *run, Bytes file, ReadBack *found);

// How near a spline stays to what it stands in for, as a share of the size of that: about a float's last digit.
static const double IMPORT_ACCURACY = 1e-7;

// The solids and open shells of a STEP file, in millimetres, without names. What is not analytic becomes a spline.
Status kernel_import(Run *run, Bytes step, Model *model);

// Each face has points of its own.
typedef struct {
    int point_count, triangle_count;
    Vec3 *points, *normals; // the normals point outwards
    int *corners;           // three for each triangle, anticlockwise from outside
    int *face_of;           // for each triangle; rising
} Tessellation;

// A face that cannot be tessellated has no triangles.
Status kernel_tessellate(Run *run, const Shell *shell, double deflection, Tessellation *out);

#ifdef __cplusplus
}
#endif
