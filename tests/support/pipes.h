// Pipe runs as plant software meshes them: ring after ring, with open ends. Angles are degrees.
#pragma once

#include "support/solid.h"

typedef struct {
    Arena *arena;
    Triangles *mesh;
    int sides;
    double radius;
    Frame frame; // of the last ring: the pipe goes on along z, and bends towards x
    Vec3 *ring;
} Pipe;

Pipe pipe_start(Arena *arena, Triangles *mesh, Frame frame, double radius, int sides);
void pipe_straight(Pipe *pipe, double length);
// A straight that ends in a mitre.
void pipe_mitre(Pipe *pipe, double length, double degrees);
// The new ring lies `offset` along x. With no length it is a flange, and with no radius the end.
void pipe_reducer(Pipe *pipe, double length, double radius, double offset);
void pipe_elbow(Pipe *pipe, double bend_radius, double degrees, int steps);
void pipe_dome(Pipe *pipe, int steps);
// Turns the direction of the next bend about the pipe, by so many sides.
void pipe_roll(Pipe *pipe, int sides);

// From the frame's origin along its axes.
void add_box(Arena *arena, Triangles *mesh, Frame frame, Vec3 size);
