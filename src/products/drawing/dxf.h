// DXF files of AutoCAD 2000, the first version that has units and that every program reads.
#pragma once

#include "base/config.h"
#include "base/text.h"
#include "model/model.h"

typedef enum {
    LAYER_SHARP,
    LAYER_TANGENT,
    LAYER_FACET,
    LAYER_OPEN,
    LAYER_OUTLINE,
    LAYER_HOLES,
    LAYER_POCKET,
    LAYER_BACK,
    LAYER_COUNT
} Layer;

// Pockets have a layer for each depth, which is in the drawing's unit. For the others it is 0.
typedef struct {
    Layer layer;
    double depth;
} Level;

// Every length is given in millimetres.
typedef struct {
    Text entities;
    Unit unit;
    int count;
    LIST(Level) levels;
    Box box;
} Dxf;

// A corner of a contour in the xy plane. `bulge` is the tangent of a quarter of the angle of the arc that starts here,
// positive if that runs anticlockwise.
typedef struct {
    Vec3 point;
    double bulge;
} Bend;

typedef struct {
    LIST(Bend) bends; // none for a circle
    Vec3 centre;
    double radius;
    bool closed;
} Contour;

Dxf dxf_new(Arena *arena, Unit unit);
void dxf_edge(Dxf *dxf, Layer layer, const Edge *edge);
void dxf_contour(Dxf *dxf, Level level, Contour contour);
Bytes dxf_file(const Dxf *dxf);

// The handles below this one are those of the tables, blocks and objects.
enum { FIRST_ENTITY_HANDLE = 0x100, MODEL_SPACE_HANDLE = 0x10 };

const char *layer_name(Layer layer);
// Adds the name of its layer.
void add_level(Text *text, Level level);
