// What the files of the deformation stage share.
#pragma once

#include "convert/deform/deform.h"
#include "model/model.h"
#include "recognise/freeform/net.h"

// The nodes of the mesh, and the part that they lay on.
typedef struct {
    Soup before;
    const Vec3 *after;
    Model model;
    const char *mesh_path, *step_path; // the second may be NULL
    double size;
    double accuracy; // how near the result should pass to the nodes; what moves less has not moved
} Undeformed;

// undeformed.c
Status read_undeformed(Run *run, const Soup *deformed, const Config *config, Outcome *outcome, Undeformed *part);

// nodes.c
typedef struct {
    Ints *of_face;
    int body;
} ShellNodes;

// Fills an entry for each shell, in scratch memory. Fails if the nodes and the faces are not of one part.
Status place_nodes(Run *run, const Undeformed *part, const Bodies *bodies, ShellNodes *nodes);

// motion.c
// The rigid motion that takes some nodes nearest to where they went, and the farthest that it leaves one from there.
Frame best_motion(const Undeformed *part, Ints nodes, double *miss);

// field.c
// The rectangle of parameters around a face.
typedef struct {
    double low[2], high[2];
    bool closed[2];       // the two ends of this parameter meet
    bool collapsed[2][2]; // at this end of this parameter the surface shrinks to a point
} Extent;

// How a face is deformed: a displacement over its parameters, and then a rigid motion.
typedef struct {
    const Surface *surface;
    Frame motion;
    bool rigid; // there is no displacement
    Extent extent;
    Net displacement;
} Field;

// The field lives in scratch memory.
Field field_of_nodes(Arena *scratch, const Undeformed *part, const Shell *shell, const Face *face, Ints nodes);
// Asks that the point `from`, which has these parameters, go to `to`.
void field_pin(Arena *scratch, Field *field, Vec2 at, Vec3 from, Vec3 to);
void field_fit(Arena *scratch, Field *field, double accuracy);
Vec3 field_carry(const Field *field, Vec2 at, Vec3 point);
// The deformed surface, on the same parameters.
Surface field_surface(Run *run, const Field *field, double accuracy);

// bend.c
// Leaves scratch memory taken.
Shell bend_shell(Run *run, const Undeformed *part, const Shell *shell, const Ints *nodes_of_face);
