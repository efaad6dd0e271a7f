// A mesh through the public interface into a CAD file, and that file as another program reads it.
#pragma once

#include "exchange/write.h"
#include "mesh2brep.h"
#include "support/mesh_files.h"
#include "support/test.h"

typedef struct {
    M2bFormat format;
    unsigned flags;          // M2B_VERIFY is always added
    const char *key, *value; // one config setting, if the key is not NULL
} Request;

typedef struct {
    M2bStatus status; // of the first call that did not give M2B_OK
    const char *error, *report;
    Bytes file;
    ReadBack found; // empty if no file was written
} Conversion;

// Leaves as facets what no primitive fits.
static const Request WITHOUT_FREEFORM = {.key = "freeform.enabled", .value = "false"};

Conversion convert_file(const char *path, Request request);
// By way of a binary STL.
Conversion convert_triangles(Triangles triangles, Request request);
Conversion convert_solid(const Solid *solid, Request request);

// From its usual mesh, without a file.
Model model_of(const Solid *part);

// As CAD programs export by default: a chord error of 0.05 mm, and at least 24 facets to a circle.
Triangles usual_mesh(const Solid *solid);
// Appends to `all`.
Triangles joined(Triangles all, Triangles more, bool inside_out);
// A half ellipsoid on a flat base. No primitive fits its curved side.
Triangles lumpy_mesh(void);
// A box of 30 x 20 x 10 without its top.
Triangles open_mesh(void);

// The model of a solid, by way of STEP and not of a mesh.
Model imported(const Solid *solid);

ReadBack read_cad(const char *path, M2bFormat format);
int faces_of(const ReadBack *found, SurfaceKind kind);
// Counts the faces of a kind whose `radius` is this one, within `slack`.
int faces_with_radius(const ReadBack *found, SurfaceKind kind, double radius, double slack);
// Fails the test unless there is exactly one.
Surface only_surface(const ReadBack *found, SurfaceKind kind);

// A number in a JSON text, by a path such as "faces.plane" or "face_list.0.area". Fails the test if there is none.
double json_number(const char *json, const char *path);

// The conversion succeeded, and its file holds so many valid, closed solids.
void assert_sound(const Conversion *conversion, int solids);
// Also, the file has the volume of the original and as many faces of each kind.
void assert_recovered(const Conversion *conversion, const Solid *original, int solids);
// It is the `bored_plate` of scanner.h.
void assert_bored_plate(const Conversion *c);
