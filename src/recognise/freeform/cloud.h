// What sheets are fitted to, and the fitting.
#pragma once

#include "recognise/freeform/area.h"
#include "recognise/freeform/net.h"

// A place that a sheet should pass.
typedef struct {
    Vec3 point;
    Vec2 at;
    int edge;             // a half-edge of its triangle,
    double share, inward; // how far along that it lies, and from there towards the third corner
    double leeway;        // by how much it may be wrong
    double weight;        // against a vertex
    Vec3 normal, along;   // on a smooth border: the neighbour's normal, and the border's direction. Else zero.
} SheetSample;

typedef struct {
    const Area *area;
    LIST(SheetSample) samples; // one for each vertex, in their order, and then those between them
    int inner;                 // those before this one are not on a border
    Vec2 *steps;               // for each triangle, its extent in the parameters
    double girth;              // if u goes round, the length of that; else 0, and u is a length
    Net net;
} Cloud;

// A place on the border of two clouds' sheets, where they must meet smoothly.
typedef struct {
    int clouds[2];
    SheetSample samples[2];
} Joint;

typedef LIST(Joint) Joints;

// cloud.c
// It has no parameters yet.
Cloud cloud_of(Arena *scratch, const Area *area);
// A copy, with these parameters for its vertices.
Cloud cloud_laid_out(Arena *scratch, const Cloud *cloud, const Vec2 *at, double girth);
// Between those of its triangle's corners.
Vec2 mean_parameters(const Cloud *cloud, const SheetSample *sample);
// Into how many steps edge i of a side is divided for its samples.
int border_steps(const Area *area, const Side *side, int i);

// approximate.c
// How far sheets are from their samples, and the angle by which a tenth of their smooth borders bend.
typedef struct {
    double off, kink;
} Misfit;

// Gives a cloud its first sheet. `degree` is that along v: 0 for a profile, 1 for a ruled surface. `spans` are along u.
bool begin_sheet(Arena *scratch, Cloud *cloud, int degree, int spans);
// Of the cloud's sheet as it is. The samples get the parameters of their nearest points.
Misfit misfit_of_cloud(Run *run, Cloud *cloud);
// Adds knots until the sheets are within the accuracy, or gain no more. They are in scratch memory, and the samples
// have the parameters of their nearest points. `off` is infinite if all that were tried had folds, or a lone one stays
// far off.
Misfit approximate(Run *run, Cloud *clouds, int count, Joints joints);
