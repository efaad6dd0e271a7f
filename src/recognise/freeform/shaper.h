// Covers one smooth area with faces.
#pragma once

#include "recognise/freeform/face.h"
#include "recognise/freeform/pipe.h"

enum { MOST_LEFT_OVER = 4 }; // so few triangles between creases may belong to the face beside them

typedef struct {
    Run *run;
    const Survey *survey;
    Regions *regions; // their list is only read; the faces being made are numbered on from its end
    LIST(Region) made;
    const int *family;   // for each triangle, the smooth area that it began in, or -1
    int own_family;      // while others are shaped at the same time; else -1
    bool *open;          // for each triangle, whether it is still to be covered
    const double *areas; // of the regions that were there
    bool second_try;
    bool organic;       // the area at hand is part of a closed shape that shows no edge
    bool primitives;    // may be found
    double widest_step; // the most radians that one of their facets may span
    int *local;         // as for mesh_extract
    Station *stations;  // for each vertex, on the blend at hand
    Marks vertices, taken;
} Shaper;

// shaper.c
// The face that a triangle belongs to. There is none while it is open, or if another thread may be shaping it.
Beyond face_at(const Shaper *s, int t);
// In scratch memory.
Area survey_area(const Shaper *s, Ints triangles);
void give_to(Shaper *s, Ints triangles, int region);
// Whether the triangle's corners lie on the face, and the rest of it no farther away than a facet may.
bool lies_on(const Shaper *s, const Region *face, int t);
void add_face(Shaper *s, Ints triangles, Region region);
// The connected parts of those of the triangles that are open, in scratch memory.
Groups open_parts(const Shaper *s, Ints triangles);
// Covers them, and splits them as often as that needs. `splits` is how often that was done already.
void shape(Shaper *s, Ints triangles, int splits);
// Splits a face that has failed. Without the `old` one, its parts are shaped anew.
void shape_in_parts(Shaper *s, Ints triangles, const Region *old);

// blend.c
// Covers what it can of the open triangles with the tracks of balls that roll on the faces around them.
void roll_blends(Shaper *s, Ints triangles);

// doubts.c
// Closes the doubtful cylinders of an open part that have a designer's border, so that blends can roll on them.
void keep_marked_cylinders(Shaper *s, Ints part);
// Closes the triangles of the doubtful primitives in an open part that are faces of the design after all.
void keep_doubtful(Shaper *s, Ints part);

// merge.c
// Of the triangles that one call of `shape` has covered. Faces before the one with this number stay.
void merge_faces(Shaper *s, Ints triangles, int first_face);

// crumbs.c
// Gives the smallest regions to the faces that they lie on. The faces that were made must be among the regions.
void absorb_crumbs(Shaper *s);

// join.c
// Fits the general sheets among the new faces of these triangles again, together, so that they meet smoothly.
void join_faces(Shaper *s, Ints triangles, int first_face);
