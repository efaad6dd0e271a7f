// What the files that move the borders of a mesh share.
#pragma once

#include "regions/adjacency/graph.h"

// In spacings: how far a border may move, and how short a chain is that may vanish.
static const double REACH = 8, SHORT = 10;

// The curve that a chain stands for.
typedef struct {
    const Surface *surfaces[2];
    int count; // fewer than two beside a free-form area or an opening
    bool touch, gone, held;
    double length;
    Vec3 run;          // from its first vertex to its last, as it was
    double spacing;    // of the mesh across it
    Surface beside[2]; // if it is `held` by a free-form side that is not rounded: its tangent planes at the ends
} Course;

typedef struct {
    Arena *scratch;
    Mesh *mesh;
    Regions *regions;
    Graph graph;
    Grain grain;
    bool rounded; // it is a scan
    double slack; // of a scan: how far a border may be from its surfaces
    Course *courses;
    bool *creased; // for each vertex, whether a free-form area meets a primitive there at a sharp edge
    int *same;     // sets of the junctions that are one
} Sharpener;

// courses.c
// The nearest point of the course. `along` is its direction, or zero where it is only known to lie on one surface.
Vec3 onto_course(const Course *course, Vec3 point, Vec3 *along);
// Builds the graph, and a course for each chain. Where two surfaces do not meet, the smaller of the curved ones becomes
// free-form: false if any has. On a scan, such a border is only a flaw.
bool find_courses(Run *run, Sharpener *s, Ints *flaws);
// Moves the vertices of a chain onto its course, between its junctions.
void lay_chain(Sharpener *s, const Chain *chain, const Course *course);

// junctions.c
// Moves each to where its surfaces meet, and joins those that are one.
void move_junctions(Sharpener *s);
