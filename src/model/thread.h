// A screw thread of a shell.
#pragma once

#include "base/arena.h"
#include "base/vec.h"

typedef struct {
    Frame frame; // its origin is on the axis at one end, and z runs to the other
    double length;
    double major, minor; // radii
    double lead;         // negative if it is left-handed
    int starts;
    bool internal;
    bool plain; // the shell has a cylinder in its place
} Thread;

typedef LIST(Thread) Threads;

static inline double thread_pitch(const Thread *thread) { return fabs(thread->lead) / thread->starts; }

// Whether a point lies between its crests and its roots, or within `slack` of that.
bool thread_holds(const Thread *thread, Vec3 point, double slack);
// The name of the metric or unified size that it is near, or NULL.
const char *thread_standard(Arena *arena, const Thread *thread);
